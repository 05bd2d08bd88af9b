package datasources

import "github.com/hashicorp/terraform-plugin-framework/datasource"

func zuoraSources() []func() datasource.DataSource { return nil }
