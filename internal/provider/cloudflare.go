package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/provider/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"github.com/rateplan/terraform-provider-rateplan/internal/vendors"
)

type cloudflareModel struct {
	Endpoint types.String `tfsdk:"endpoint"`
}

func cloudflareSchema() schema.Attribute {
	return schema.SingleNestedAttribute{
		MarkdownDescription: "How to reach Cloudflare.",
		Optional:            true,
		Attributes:          map[string]schema.Attribute{"endpoint": text("The API's base URL.")},
	}
}

func cloudflareSettings(ctx context.Context, object types.Object, diags *diag.Diagnostics) vendors.CloudflareSettings {
	var model cloudflareModel
	return vendors.CloudflareSettings{Unknown: readVendor(ctx, "cloudflare", object, &model, diags)}
}
