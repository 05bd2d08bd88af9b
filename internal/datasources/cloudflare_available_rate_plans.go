package datasources

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"
)

type cloudflareAvailableRatePlans struct{ base }

func newCloudflareAvailableRatePlans() datasource.DataSource {
	return &cloudflareAvailableRatePlans{base{name: "cloudflare_available_rate_plans"}}
}

type cloudflareAvailableRatePlansModel struct {
	ZoneID    types.String `tfsdk:"zone_id"`
	RatePlans types.List   `tfsdk:"rate_plans"`
}

func (*cloudflareAvailableRatePlans) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Lists a Cloudflare zone's rate plans: what each includes, and the price of more. Base prices are in `rateplan_cloudflare_available_plans`.",
		Attributes: map[string]schema.Attribute{
			"zone_id":    cloudflareIDAttribute("zone"),
			"rate_plans": cloudflareRatePlanFields.listAttribute("The rate plans, in order of `name` and `id`. A field that the reply lacks is null."),
		},
	}
}

func (d *cloudflareAvailableRatePlans) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	var model cloudflareAvailableRatePlansModel
	if resp.Diagnostics.Append(req.Config.Get(ctx, &model)...); resp.Diagnostics.HasError() {
		return
	}
	client, err := d.clients.Cloudflare()
	if err != nil {
		resp.Diagnostics.Append(feedDiagnostic("Cannot use the Cloudflare settings", err))
		return
	}
	plans, err := client.RatePlans(ctx, model.ZoneID.ValueString())
	if err != nil {
		resp.Diagnostics.Append(feedDiagnostic("Cannot read Cloudflare rate plans", err))
		return
	}
	model.RatePlans = cloudflareRatePlanFields.list(plans)
	resp.Diagnostics.Append(resp.State.Set(ctx, &model)...)
}
