package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/provider/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"github.com/rateplan/terraform-provider-rateplan/internal/vendors"
)

type cloudflareModel struct {
	APIToken types.String `tfsdk:"api_token"`
	Email    types.String `tfsdk:"email"`
	APIKey   types.String `tfsdk:"api_key"`
	Endpoint types.String `tfsdk:"endpoint"`
}

func cloudflareSchema() schema.Attribute {
	return schema.SingleNestedAttribute{
		MarkdownDescription: "How to reach Cloudflare: with `api_token`, or with `email` and `api_key`. Either kind set here " +
			"beats both kinds in the environment, where the token wins. Only the Cloudflare data sources need it.",
		Optional: true,
		Attributes: map[string]schema.Attribute{
			"api_token": secret("An API token with the Billing Read permission. Conflicts with `email` and `api_key`. " +
				"Environment: `CLOUDFLARE_API_TOKEN`."),
			"email":   text("The address of the user who owns `api_key`. Environment: `CLOUDFLARE_EMAIL`."),
			"api_key": secret("A Global API Key, which needs `email`. Prefer `api_token`. Environment: `CLOUDFLARE_API_KEY`."),
			"endpoint": text("The API's base URL; plain `http` is accepted for loopback only. " +
				"Default: `https://api.cloudflare.com/client/v4`. Environment: `CLOUDFLARE_BASE_URL`."),
		},
	}
}

func cloudflareSettings(ctx context.Context, object types.Object, diags *diag.Diagnostics) vendors.CloudflareSettings {
	var model cloudflareModel
	unknown := readVendor(ctx, "cloudflare", object, &model, diags)
	return vendors.CloudflareSettings{
		APIToken: model.APIToken.ValueString(),
		Email:    model.Email.ValueString(),
		APIKey:   model.APIKey.ValueString(),
		Endpoint: model.Endpoint.ValueString(),
		Unknown:  unknown,
	}
}
