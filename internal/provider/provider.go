// Package provider declares the provider's settings and registers its types.
package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/provider"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"github.com/rateplan/terraform-provider-rateplan/internal/datasources"
	"github.com/rateplan/terraform-provider-rateplan/internal/vendors"
	"github.com/rateplan/terraform-provider-rateplan/internal/version"
)

// Address is the provider's source address.
const Address = "registry.terraform.io/rateplan/rateplan"

type rateplan struct{}

// New returns the provider.
func New() provider.Provider { return rateplan{} }

func (rateplan) Metadata(_ context.Context, _ provider.MetadataRequest, resp *provider.MetadataResponse) {
	resp.TypeName = "rateplan"
	resp.Version = version.Number
}

func (rateplan) Configure(ctx context.Context, req provider.ConfigureRequest, resp *provider.ConfigureResponse) {
	settings := readSettings(ctx, req.Config, &resp.Diagnostics)
	if resp.Diagnostics.HasError() {
		return
	}
	clients := vendors.New(settings)
	resp.DataSourceData = clients
	resp.ResourceData = clients
	resp.ListResourceData = clients
}

func (rateplan) Resources(context.Context) []func() resource.Resource { return nil }

func (rateplan) DataSources(context.Context) []func() datasource.DataSource { return datasources.All() }
