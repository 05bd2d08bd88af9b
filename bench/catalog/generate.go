package main

import (
	"encoding/json"
	"fmt"
)

const (
	plansPerProduct = 6
	// objectsPerProduct counts a product, its plans, and two charges in each.
	objectsPerProduct = 1 + plansPerProduct*3
)

type object = map[string]any

// generate returns a nested catalog reply. Every object has custom fields, and every plan has
// external ids and three currencies.
func generate(products int) ([]byte, error) {
	serial := 0
	identify := func(name string, members object) object {
		serial++
		// Multiplying scatters the ids, so that their order says nothing about the tree.
		members["id"], members["name"] = fmt.Sprintf("%032x", uint64(serial)*0x9e3779b97f4a7c15), name
		members["Segment__c"], members["Rank__c"] = "smb", serial
		return members
	}
	dated := func(members object) object {
		members["effectiveStartDate"], members["effectiveEndDate"] = "2026-01-01", "2036-01-01"
		return members
	}
	charge := func(name, chargeType, model string, price object) object {
		var pricing []object
		for _, currency := range []string{"USD", "EUR", "GBP"} {
			pricing = append(pricing, object{"currency": currency, "price": price["price"], "tiers": price["tiers"]})
		}
		return identify(name, object{
			"type": chargeType, "model": model, "uom": "Each", "billingPeriod": "Month", "triggerEvent": "ContractEffective",
			"billingDay": "DefaultFromCustomer", "pricing": pricing,
		})
	}
	tiers := []object{
		{"tier": 1, "startingUnit": 0, "endingUnit": 100, "price": 0, "priceFormat": "PerUnit"},
		{"tier": 2, "startingUnit": 101, "endingUnit": 10000, "price": json.Number("0.005"), "priceFormat": "PerUnit"},
		{"tier": 3, "startingUnit": 10001, "price": json.Number("0.0035"), "priceFormat": "PerUnit"},
	}

	var list []object
	for p := range products {
		var plans []object
		for r := range plansPerProduct {
			plans = append(plans, identify(fmt.Sprint("Plan ", r), dated(object{
				"externalIdSourceSystem": "store", "externallyManagedPlanIds": []string{fmt.Sprintf("sku.%d.%d", p, r)},
				"productRatePlanCharges": []object{
					charge("Fee", "Recurring", "FlatFee", object{"price": json.Number(fmt.Sprintf("%d.99", 9+r))}),
					charge("Requests", "Usage", "Tiered", object{"tiers": tiers}),
				},
			})))
		}
		list = append(list, identify(fmt.Sprint("Product ", p), dated(object{"sku": fmt.Sprint("P-", p), "productRatePlans": plans})))
	}
	return json.Marshal(object{"success": true, "products": list})
}
