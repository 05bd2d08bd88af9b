package datasources

import (
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"
	"github.com/hashicorp/terraform-plugin-go/tftypes"
)

// longListAttribute is a computed list of objects that may be long and wide. The framework looks
// up the type of every value it sends, and a plain ListNestedAttribute builds the whole object
// type anew for each lookup, which takes minutes for 50,000 records.
type longListAttribute struct{ schema.ListNestedAttribute }

func newLongListAttribute(description string, attributes map[string]schema.Attribute) schema.Attribute {
	object := schema.NestedAttributeObject{Attributes: attributes}
	return longListAttribute{schema.ListNestedAttribute{
		Computed:            true,
		MarkdownDescription: description,
		NestedObject:        object,
		CustomType:          types.ListType{ElemType: object.Type()},
	}}
}

// ApplyTerraform5AttributePathStep walks the ready-made type instead of the nested attributes.
func (a longListAttribute) ApplyTerraform5AttributePathStep(step tftypes.AttributePathStep) (any, error) {
	return a.CustomType.ApplyTerraform5AttributePathStep(step)
}
