package datasources

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"
)

type cloudflareAvailablePlans struct{ base }

func newCloudflareAvailablePlans() datasource.DataSource {
	return &cloudflareAvailablePlans{base{name: "cloudflare_available_plans"}}
}

type cloudflareAvailablePlansModel struct {
	ZoneID types.String `tfsdk:"zone_id"`
	Plans  types.List   `tfsdk:"plans"`
}

func (*cloudflareAvailablePlans) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Lists the plans that a Cloudflare zone can subscribe to, with their prices.",
		Attributes: map[string]schema.Attribute{
			"zone_id": cloudflareIDAttribute("zone"),
			"plans":   cloudflarePlanFields.listAttribute("The plans, in order of `name` and `id`. A field that the reply lacks is null."),
		},
	}
}

func (d *cloudflareAvailablePlans) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	var model cloudflareAvailablePlansModel
	if resp.Diagnostics.Append(req.Config.Get(ctx, &model)...); resp.Diagnostics.HasError() {
		return
	}
	client, err := d.clients.Cloudflare()
	if err != nil {
		resp.Diagnostics.Append(feedDiagnostic("Cannot use the Cloudflare settings", err))
		return
	}
	plans, err := client.Plans(ctx, model.ZoneID.ValueString())
	if err != nil {
		resp.Diagnostics.Append(feedDiagnostic("Cannot read Cloudflare plans", err))
		return
	}
	model.Plans = cloudflarePlanFields.list(plans)
	resp.Diagnostics.Append(resp.State.Set(ctx, &model)...)
}
