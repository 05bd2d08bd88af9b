package datasources

import (
	"github.com/hashicorp/terraform-plugin-framework/datasource"

	"github.com/rateplan/terraform-provider-rateplan/internal/catalog"
)

func zuoraSources() []func() datasource.DataSource {
	sources := []func() datasource.DataSource{
		func() datasource.DataSource { return &zuoraCatalog{base{name: "zuora_catalog"}} },
		func() datasource.DataSource { return &zuoraDrift{base{name: "zuora_catalog_drift"}} },
	}
	for _, kind := range catalog.Kinds {
		sources = append(sources, func() datasource.DataSource { return &zuoraObject{base{name: kind.TypeName()}, kind} })
	}
	return sources
}
