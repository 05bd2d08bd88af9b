package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/provider/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"github.com/rateplan/terraform-provider-rateplan/internal/vendors"
)

type zuoraModel struct {
	Endpoint types.String `tfsdk:"endpoint"`
}

func zuoraSchema() schema.Attribute {
	return schema.SingleNestedAttribute{
		MarkdownDescription: "How to reach Zuora.",
		Optional:            true,
		Attributes:          map[string]schema.Attribute{"endpoint": text("The API's base URL.")},
	}
}

func zuoraSettings(ctx context.Context, object types.Object, diags *diag.Diagnostics) vendors.ZuoraSettings {
	var model zuoraModel
	return vendors.ZuoraSettings{Unknown: readVendor(ctx, "zuora", object, &model, diags)}
}
