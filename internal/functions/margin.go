package functions

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/function"

	"github.com/rateplan/terraform-provider-rateplan/internal/catalog"
)

type margin struct{}

func (margin) Metadata(_ context.Context, _ function.MetadataRequest, resp *function.MetadataResponse) {
	resp.Name = "margin"
}

func (margin) Definition(_ context.Context, _ function.DefinitionRequest, resp *function.DefinitionResponse) {
	resp.Definition = function.Definition{
		Summary:             "Returns the margin, in percent of revenue",
		MarkdownDescription: "Returns `(revenue - cost) / revenue * 100`, unrounded. A loss is negative.",
		Parameters: []function.Parameter{
			function.NumberParameter{Name: "revenue", MarkdownDescription: "What customers pay. It must be above 0."},
			function.NumberParameter{Name: "cost", MarkdownDescription: "What you pay, in the same currency."},
		},
		Return: function.NumberReturn{},
	}
}

func (margin) Run(ctx context.Context, req function.RunRequest, resp *function.RunResponse) {
	revenue, badRevenue := number(ctx, req.Arguments, 0)
	cost, badCost := number(ctx, req.Arguments, 1)
	if resp.Error = function.ConcatFuncErrors(badRevenue, badCost); resp.Error != nil {
		return
	}
	percent, err := catalog.Margin(revenue, cost)
	if resp.Error = blame(0, err); resp.Error == nil {
		resp.Error = resp.Result.Set(ctx, percent.Float())
	}
}
