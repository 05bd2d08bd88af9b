package datasources

import "github.com/hashicorp/terraform-plugin-framework/datasource"

func focusSources() []func() datasource.DataSource {
	return []func() datasource.DataSource{newFocusUsage}
}
