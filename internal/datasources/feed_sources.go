package datasources

import "github.com/hashicorp/terraform-plugin-framework/datasource"

func feedSources() []func() datasource.DataSource { return nil }
