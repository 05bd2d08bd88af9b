package datasources

import (
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"github.com/rateplan/terraform-provider-rateplan/internal/catalog"
)

// zuoraAttributes returns a kind's attributes, all computed.
func zuoraAttributes(kind catalog.Kind) map[string]schema.Attribute {
	attributes := computedAttributes(kind.Layout())
	attributes["id"] = schema.StringAttribute{MarkdownDescription: "Zuora's id.", Computed: true}
	return attributes
}

func computedAttributes(layout []catalog.Attribute) map[string]schema.Attribute {
	attributes := make(map[string]schema.Attribute, len(layout))
	for _, a := range layout {
		attributes[a.Name] = computedAttribute(a)
	}
	return attributes
}

func computedAttribute(a catalog.Attribute) schema.Attribute {
	nested := schema.NestedAttributeObject{Attributes: computedAttributes(a.Children)}
	switch {
	case a.Nesting == catalog.Group:
		return schema.SingleNestedAttribute{MarkdownDescription: a.Doc, Computed: true, Attributes: nested.Attributes}
	case a.Nesting == catalog.ByCurrency:
		return schema.MapNestedAttribute{MarkdownDescription: a.Doc, Computed: true, NestedObject: nested}
	case a.Nesting == catalog.InOrder:
		return schema.ListNestedAttribute{MarkdownDescription: a.Doc, Computed: true, NestedObject: nested}
	case a.Nesting == catalog.Free:
		return schema.DynamicAttribute{MarkdownDescription: a.Doc, Computed: true}
	case a.Field.Type == catalog.NumberType:
		return schema.NumberAttribute{MarkdownDescription: a.Doc, Computed: true}
	case a.Field.Type == catalog.BoolType:
		return schema.BoolAttribute{MarkdownDescription: a.Doc, Computed: true}
	case a.Field.Type == catalog.SetType:
		return schema.SetAttribute{MarkdownDescription: a.Doc, Computed: true, ElementType: types.StringType}
	}
	return schema.StringAttribute{MarkdownDescription: a.Doc, Computed: true}
}
