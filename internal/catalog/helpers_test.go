package catalog

import (
	"testing"

	"github.com/rateplan/terraform-provider-rateplan/internal/decimal"
)

var num = decimal.MustParse

// parse reads an object from JSON in which the string "?" is an unknown value.
func parse(t testing.TB, kind Kind, text string) *Object {
	t.Helper()
	tree, err := ParseJSON([]byte(text))
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	o, err := ParseTree(kind, withUnknowns(tree))
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return o
}

func withUnknowns(v Value) Value {
	if v.text == "?" {
		return Unknown()
	}
	for key, entry := range v.entries() {
		v.entries()[key] = withUnknowns(entry)
	}
	for i, item := range v.Items() {
		v.Items()[i] = withUnknowns(item)
	}
	return v
}

// charge is a valid usage charge with a model and a price in USD. Members in extra replace its own.
func charge(t testing.TB, model Model, usd, extra string) *Object {
	t.Helper()
	if extra != "" {
		extra = "," + extra
	}
	return parse(t, Charge, `{"product_rate_plan_id":"0123456789abcdef0123456789abcdef","name":"C","charge_type":"Usage","uom":"Each",
		"billing":{"period":"Month"},"charge_model":"`+string(model)+`","prices":{"USD":`+usd+`}`+extra+`}`)
}
