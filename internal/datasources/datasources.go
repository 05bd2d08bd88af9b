// Package datasources reads vendors' prices and usage, FOCUS files and the Zuora catalog.
package datasources

import (
	"context"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/datasource"

	"github.com/rateplan/terraform-provider-rateplan/internal/vendors"
)

// All returns the constructor of every data source.
func All() []func() datasource.DataSource {
	return slices.Concat(feedSources(), focusSources(), zuoraSources())
}

// base gives a data source its name and the provider's clients.
type base struct {
	name    string
	clients *vendors.Clients
}

func (b *base) Metadata(_ context.Context, req datasource.MetadataRequest, resp *datasource.MetadataResponse) {
	resp.TypeName = req.ProviderTypeName + "_" + b.name
}

func (b *base) Configure(_ context.Context, req datasource.ConfigureRequest, _ *datasource.ConfigureResponse) {
	// There is no provider data while Terraform only validates.
	b.clients, _ = req.ProviderData.(*vendors.Clients)
}
