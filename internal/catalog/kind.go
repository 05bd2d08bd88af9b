// Package catalog is the Zuora product catalog without Terraform or HTTP: its fields, their
// rules, rating and comparison. One table of fields per kind drives the resources, the data
// sources, the client, export and drift.
package catalog

import (
	"slices"
	"strings"
)

// Kind is a level of the catalog.
type Kind string

// The kinds, spelt as in drift reports.
const (
	Product  Kind = "product"
	RatePlan Kind = "rate_plan"
	Charge   Kind = "charge"
)

// Kinds lists parents before children.
var Kinds = []Kind{Product, RatePlan, Charge}

type kindInfo struct {
	typeName      string
	parent, child Kind
	parentPath    string
	keys          []string
	fields        []*Field
}

var kinds = map[Kind]kindInfo{
	Product: {
		typeName: "zuora_product", child: RatePlan,
		keys: []string{SKU, ProductNumber}, fields: productFields,
	},
	RatePlan: {
		typeName: "zuora_product_rate_plan", parent: Product, child: Charge, parentPath: ProductID,
		keys: []string{RatePlanNumber}, fields: ratePlanFields,
	},
	Charge: {
		typeName: "zuora_product_rate_plan_charge", parent: RatePlan, parentPath: RatePlanID,
		keys: []string{ChargeNumber}, fields: chargeFields,
	},
}

// Label names the kind in a sentence.
func (k Kind) Label() string { return strings.ReplaceAll(string(k), "_", " ") }

// Plural names a list of the kind in nested data.
func (k Kind) Plural() string { return string(k) + "s" }

// TypeName is the kind's resource and data source type, without the provider's prefix.
func (k Kind) TypeName() string { return kinds[k].typeName }

// ResourceType is the kind's resource type as written in a configuration.
func (k Kind) ResourceType() string { return "rateplan_" + k.TypeName() }

// Parent is the kind above, or "" for a product.
func (k Kind) Parent() Kind { return kinds[k].parent }

// Child is the kind below, or "" for a charge.
func (k Kind) Child() Kind { return kinds[k].child }

// ParentPath is the field that holds the parent's id, or "" for a product.
func (k Kind) ParentPath() string { return kinds[k].parentPath }

// Keys are the fields besides the id that identify an object in its tenant.
func (k Kind) Keys() []string { return kinds[k].keys }

// Fields lists the kind's Zuora fields, apart from custom fields and prices.
func (k Kind) Fields() []*Field { return kinds[k].fields }

// Field returns the field at path, or nil.
func (k Kind) Field(path string) *Field {
	if i := slices.IndexFunc(k.Fields(), func(f *Field) bool { return f.Path == path }); i >= 0 {
		return k.Fields()[i]
	}
	return nil
}
