package functions

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/function"

	"github.com/rateplan/terraform-provider-rateplan/internal/catalog"
)

// maxPlaces is far inside the digits that survive HCL arithmetic.
const maxPlaces = 30

var amountParameter = function.NumberParameter{Name: "amount", MarkdownDescription: "The amount to round."}

type roundCurrency struct{}

func (roundCurrency) Metadata(_ context.Context, _ function.MetadataRequest, resp *function.MetadataResponse) {
	resp.Name = "round_currency"
}

func (roundCurrency) Definition(_ context.Context, _ function.DefinitionRequest, resp *function.DefinitionResponse) {
	resp.Definition = function.Definition{
		Summary:             "Rounds an amount to a currency's minor unit",
		MarkdownDescription: "Rounds half away from zero, to the decimals that ISO 4217 gives the currency: 2 for USD, 0 for JPY, 3 for KWD.",
		Parameters: []function.Parameter{
			amountParameter,
			function.StringParameter{Name: "currency", MarkdownDescription: "An ISO 4217 code, such as `USD`."},
		},
		Return: function.NumberReturn{},
	}
}

func (roundCurrency) Run(ctx context.Context, req function.RunRequest, resp *function.RunResponse) {
	var currency string
	amount, failure := number(ctx, req.Arguments, 0)
	if resp.Error = function.ConcatFuncErrors(failure, req.Arguments.GetArgument(ctx, 1, &currency)); resp.Error != nil {
		return
	}
	places, err := catalog.CurrencyPlaces(currency)
	if resp.Error = blame(1, err); resp.Error == nil {
		resp.Error = resp.Result.Set(ctx, amount.Round(places).Float())
	}
}

type roundDecimal struct{}

func (roundDecimal) Metadata(_ context.Context, _ function.MetadataRequest, resp *function.MetadataResponse) {
	resp.Name = "round_decimal"
}

func (roundDecimal) Definition(_ context.Context, _ function.DefinitionRequest, resp *function.DefinitionResponse) {
	resp.Definition = function.Definition{
		Summary:             "Rounds an amount to a number of decimals",
		MarkdownDescription: fmt.Sprintf("Rounds half away from zero. Zuora keeps at most %d decimals.", catalog.MaxPlaces),
		Parameters: []function.Parameter{
			amountParameter,
			function.Int32Parameter{Name: "places", MarkdownDescription: fmt.Sprintf("The decimals to keep, from 0 to %d.", maxPlaces)},
		},
		Return: function.NumberReturn{},
	}
}

func (roundDecimal) Run(ctx context.Context, req function.RunRequest, resp *function.RunResponse) {
	var places int32
	amount, failure := number(ctx, req.Arguments, 0)
	if resp.Error = function.ConcatFuncErrors(failure, req.Arguments.GetArgument(ctx, 1, &places)); resp.Error != nil {
		return
	}
	if places < 0 || places > maxPlaces {
		resp.Error = blame(1, fmt.Errorf("places is %d, and must be from 0 to %d", places, maxPlaces))
		return
	}
	resp.Error = resp.Result.Set(ctx, amount.Round(places).Float())
}
