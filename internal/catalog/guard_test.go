package catalog

import (
	"fmt"
	"strings"
	"testing"
)

func TestMoves(t *testing.T) {
	flat := func(price string) *Object { return charge(t, FlatFee, `{"price":`+price+`}`, "") }
	tiers := func(prices ...string) *Object {
		var list []string
		for i, price := range prices {
			list = append(list, fmt.Sprintf(`{"starting_unit":%d,"ending_unit":%d,"price":%s}`, 100*i, 100*(i+1), price))
		}
		return charge(t, Tiered, `{"tiers":[`+strings.Join(list, ",")+`]}`, "")
	}
	for name, c := range map[string]struct {
		before, after *Object
		want          string
		undecided     bool
	}{
		"at the limit":     {flat("100"), flat("110"), "", false},
		"just past it":     {flat("100"), flat("89.999999999"), "prices.USD.price 100 89.999999999 by -10%", false},
		"a negative price": {flat("-100"), flat("-120"), "prices.USD.price -100 -120 by -20%", false},
		"to zero":          {flat("100"), flat("0"), "prices.USD.price 100 0 to zero", false},
		"from zero":        {flat("0"), flat("0.000000001"), "prices.USD.price 0 0.000000001 from zero", false},
		"zero stays":       {flat("0"), flat("0"), "", false},
		"another currency": {flat("100"), charge(t, FlatFee, `{}`, `"prices":{"EUR":{"price":1}}`), "", false},
		"one tier":         {tiers("5", "4"), tiers("5", "8"), "prices.USD.tiers[1].price 4 8 by 100%", false},
		"a further tier":   {tiers("5", "4"), tiers("5", "4", "1"), "", false},
		"a new model":      {flat("5"), tiers("5", "0"), "prices.USD.tiers[1].price 5 0 to zero", false},
		"an overage price": {charge(t, Overage, `{"overage_price":1}`, ""), charge(t, Overage, `{"overage_price":2}`, ""), "prices.USD.overage_price 1 2 by 100%", false},
		"a price becomes a discount": {
			flat("100"), charge(t, DiscountPercentage, `{"discount_percentage":100}`, ""),
			"prices.USD.discount_percentage 100 100 from a price to a discount percentage", false,
		},
		"a flat tier becomes per unit": {
			charge(t, Tiered, `{"tiers":[{"starting_unit":0,"price":50,"price_format":"Flat Fee"}]}`, ""), tiers("50"),
			"prices.USD.tiers[0].price 50 50 from a Flat Fee price to a Per Unit price", false,
		},
		"an unknown price":  {flat("100"), flat(`"?"`), "", true},
		"unknown tiers":     {tiers("5"), charge(t, Tiered, `{"tiers":"?"}`, ""), "", true},
		"unknown, and past": {tiers("5", "4"), tiers(`"?"`, "8"), "prices.USD.tiers[1].price 4 8 by 100%", true},
	} {
		moves, undecided := Moves(c.before, c.after, num("10"))
		var got []string
		for _, m := range moves {
			got = append(got, fmt.Sprint(m.Location, m.Old, m.New, " ", m.Size()))
		}
		if strings.Join(got, "; ") != c.want || undecided != c.undecided {
			t.Errorf("%s: %q, undecided %v; want %q, %v", name, got, undecided, c.want, c.undecided)
		}
	}
}
