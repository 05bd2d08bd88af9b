package catalog

import (
	"fmt"
	"testing"
)

func TestSeenBy(t *testing.T) {
	live := charge(t, Tiered, `{"tiers":[{"starting_unit":0,"price":1,"price_format":"Per Unit"}]}`, `
		"billing":{"period":"Month","trigger":"ContractEffective","alignment":"AlignToTermEnd","up_to_periods_type":"Billing Periods"},
		"quantity":{"included_units":0},"tax":{"taxable":false,"mode":"TaxInclusive"},"custom_fields":{"A__c":1,"B__c":"x"}`)
	for name, c := range map[string]struct {
		seen *Object
		want string
	}{
		"an import drops defaults and what does not apply": {
			live.Imported(),
			`{ alignment = "AlignToTermEnd", period = "Month" } null null { A__c = 1, B__c = "x" } null`,
		},
		"a state keeps what it sets, and follows only its custom fields": {
			live.SeenBy(charge(t, Tiered, `{"tiers":[{"price_format":"Flat Fee"}]}`,
				`"billing":{"trigger":"ServiceActivation","cycle":"DefaultFromCustomer"},"tax":{"taxable":false},"custom_fields":{"A__c":2,"C__c":3}`)),
			`{ alignment = "AlignToTermEnd", cycle = "DefaultFromCustomer", period = "Month", trigger = "ContractEffective" } ` +
				`null { taxable = false } { A__c = 1, C__c = null } "Per Unit"`,
		},
	} {
		tree := c.seen.Tree()
		got := fmt.Sprint(tree.Get("billing"), tree.Get("quantity"), tree.Get("tax"), c.seen.Custom, c.seen.Prices["USD"].Tiers[0].Format)
		if got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", name, got, c.want)
		}
	}
}

func TestDiffGoesDownToOneTiersPrice(t *testing.T) {
	before := charge(t, Tiered, twoTiers, `"custom_fields":{"N__c":"12"},"description":"caf\u00e9"`)
	after := charge(t, Tiered, `{}`, `"custom_fields":{"N__c":12},"description":"cafe\u0301",
		"billing":{"period":"Month","trigger":"ContractEffective","alignment":"AlignToTermEnd"},
		"prices":{"EUR":{"tiers":[{"starting_unit":0,"price":1}]},
			"USD":{"tiers":[{"starting_unit":0,"ending_unit":100.0,"price":0,"price_format":"Per Unit"},{"starting_unit":101,"price":2.5}]}}`)
	const want = `[{billing.alignment "AlignToCharge" "AlignToTermEnd"} {custom_fields.N__c "12" 12} ` +
		`{prices.EUR null { tiers = [{ price = 1, price_format = "Per Unit", starting_unit = 0 }] }} {prices.USD.tiers[1].price 2 2.5}]`
	if got := fmt.Sprint(Diff(before, after)); got != want {
		t.Errorf("\n got %s\nwant %s", got, want)
	}
}
