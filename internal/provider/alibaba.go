package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/provider/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"github.com/rateplan/terraform-provider-rateplan/internal/vendors"
)

type alibabaModel struct {
	Endpoint types.String `tfsdk:"endpoint"`
}

func alibabaSchema() schema.Attribute {
	return schema.SingleNestedAttribute{
		MarkdownDescription: "How to reach Alibaba.",
		Optional:            true,
		Attributes:          map[string]schema.Attribute{"endpoint": text("The API's base URL.")},
	}
}

func alibabaSettings(ctx context.Context, object types.Object, diags *diag.Diagnostics) vendors.AlibabaSettings {
	var model alibabaModel
	return vendors.AlibabaSettings{Unknown: readVendor(ctx, "alibaba", object, &model, diags)}
}
