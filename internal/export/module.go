// Package export turns a live catalog into a Terraform root module.
package export

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rateplan/terraform-provider-rateplan/internal/catalog"
	"github.com/rateplan/terraform-provider-rateplan/internal/hclgen"
)

const (
	providerFile  = "provider.tf"
	importsFile   = "imports.tf"
	productPrefix = "product-"
)

const providerConfig = `terraform {
  required_version = ">= 1.5"

  required_providers {
    rateplan = {
      source = "rateplan/rateplan"
    }
  }
}

# The tenant and credentials come from ZUORA_ENVIRONMENT, ZUORA_CLIENT_ID and ZUORA_CLIENT_SECRET.
provider "rateplan" {}
`

// Module is a root module that describes a catalog.
type Module struct {
	// Files maps a file's name to its text.
	Files map[string]string
	// Warnings say what the module does not express. Each is also a comment in it.
	Warnings []string
	// Counts has the number of resources of each kind.
	Counts map[catalog.Kind]int
}

type builder struct {
	Module
	live    *catalog.Catalog
	labels  map[string]string
	imports bool
	// exported has the objects that get a resource.
	exported map[string]bool
}

// Build describes products of a live catalog. Without imports, the module is for another tenant:
// it has no generated keys and no ids.
func Build(live *catalog.Catalog, products []*catalog.Object, imports bool) *Module {
	b := &builder{
		Module: Module{Files: map[string]string{providerFile: providerConfig}, Counts: map[catalog.Kind]int{}},
		live:   live, labels: hclgen.Labels(live), imports: imports, exported: map[string]bool{},
	}
	objects := live.Walk(products...)
	for _, o := range objects {
		b.exported[o.ID] = o.Kind != catalog.Charge || o.Model().IsSupported()
	}
	// A discount that lost a target would reach further than it should, so it stays out whole.
	for _, o := range objects {
		if !imports && b.looseTarget(o) != "" {
			b.exported[o.ID] = false
		}
	}

	var importBlocks []string
	for _, product := range products {
		var blocks []string
		for _, o := range live.Walk(product) {
			blocks = append(blocks, b.describe(o))
			if b.exported[o.ID] {
				b.Counts[o.Kind]++
				importBlocks = append(importBlocks, hclgen.ImportBlock(o.Kind, b.labels[o.ID], o.ID))
			}
		}
		// The prefix and hyphens rule out the names that Terraform or Windows treat specially.
		b.Files[productPrefix+strings.ReplaceAll(b.labels[product.ID], "_", "-")+".tf"] = strings.Join(blocks, "\n")
	}
	if imports && importBlocks != nil {
		b.Files[importsFile] = "# Delete this file once the imports are applied.\n\n" + strings.Join(importBlocks, "\n")
	}
	return &b.Module
}

// reference returns the address of the resource that stands for an id, or "".
func (b *builder) reference(id string) string {
	target := b.live.Get(id)
	// Discounts that are limited to each other would make a cycle.
	if !b.exported[id] || target.Targets() != nil {
		return ""
	}
	return hclgen.Address(target.Kind, b.labels[id])
}

// looseTarget returns the name of something that o is limited to and cannot refer to, or "".
func (b *builder) looseTarget(o *catalog.Object) string {
	for _, id := range o.Imported().Targets() {
		if b.reference(id) == "" {
			return b.live.NameOf(id)
		}
	}
	return ""
}

// describe returns an object's resource, under comments on what that leaves out.
func (b *builder) describe(live *catalog.Object) string {
	var comments strings.Builder
	warn := func(format string, args ...any) {
		text := fmt.Sprintf("%s %q (%s) ", live.Kind.Label(), b.live.FullName(live), live.ID) + fmt.Sprintf(format, args...)
		b.Warnings = append(b.Warnings, text)
		comments.WriteString(hclgen.Comment("The " + text + "."))
	}
	if !b.exported[live.ID] {
		if live.Model().IsSupported() {
			warn("is not exported: it is limited to %q, which this export cannot refer to", b.looseTarget(live))
		} else {
			warn("is not exported: the provider cannot express its charge model, %q", live.Model())
		}
		return comments.String()
	}
	if live.Unsupported != nil {
		warn("has settings that the provider does not manage: %s", strings.Join(live.Unsupported, ", "))
	}

	resource := hclgen.Resource{Object: live.Imported(), Label: b.labels[live.ID], Reference: b.reference}
	if !b.imports {
		b.prepareCopy(&resource)
		for _, problem := range catalog.Check(resource.Object) {
			if problem.Severity > catalog.Doubtful {
				warn("needs a change before it can be created: %s", strings.TrimSuffix(problem.Detail, "."))
			}
		}
	}
	return comments.String() + resource.String()
}

// prepareCopy makes a resource fit to create in another tenant.
func (b *builder) prepareCopy(resource *hclgen.Resource) {
	o := resource.Object
	for _, path := range o.Kind.Keys() {
		if o.Kind.IsGeneratedKey(path, o.Get(path)) {
			o.Set(path, catalog.Value{})
		}
	}
	if o.Kind == catalog.Charge && slices.ContainsFunc(b.live.Children(b.live.Get(o.ParentID())), func(sibling *catalog.Object) bool {
		return sibling.ID != o.ID && sibling.Name() == o.Name()
	}) {
		resource.Flags = []string{"allow_duplicate_name"}
	}
}
