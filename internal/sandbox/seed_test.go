package sandbox_test

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/rateplan/terraform-provider-rateplan/internal/sandbox"
)

// legacySeed holds what old tenants do, and a write would refuse.
const legacySeed = `{"products":[{"id":"p1","name":" Café ","sku":"SKU-00000001","productNumber":null,"Region__h":"EU",
 "effectiveStartDate":"2010-01-01","effectiveEndDate":"2099-01-01","productFeatures":[{"code":"F"}],"productRatePlans":[
  {"id":"r1","name":"Twin","effectiveStartDate":"2009-01-01","effectiveEndDate":"2015-01-01","productRatePlanNumber":null,
   "externalIdSourceSystem":"store","externallyManagedPlanIds":["a","b"],"Class__NS":"X","Empty__c":null,"productRatePlanCharges":[
    {"id":"c1","name":"Calls","type":"Usage","model":"TieredWithOverage","billingPeriod":"Two_Years","billingDay":"15th of the month",
     "isPrepaid":true,"financeInformation":{"deferredRevenueAccountingCode":"Deferred","contractAssetAccountingCode":"Asset"},
     "pricingSummary":["as saved"],"pricing":[{"currency":"GBP","overagePrice":0.500000000,"tiers":[
       {"tier":2,"startingUnit":11,"endingUnit":20,"price":1,"priceFormat":"PerUnit"},
       {"tier":1,"startingUnit":1,"endingUnit":10,"price":2,"priceFormat":"FlatFee"}]}]},
    {"id":"c2","name":"Calls","type":"Usage","model":"Overage","billingPeriod":"Semi_Annual",
     "pricing":[{"currency":"EUR","includedUnits":20,"overagePrice":0.1}]},
    {"id":"c3","name":"Off","type":"Recurring","model":"DiscountPercentage","pricing":[{"currency":"GBP","discountPercentage":100}],
     "productDiscountApplyDetails":[{"appliedProductRatePlanId":"r1","appliedProductRatePlanChargeId":"c2"}]},
    {"id":"c4","name":"Odd","type":"OneTime","model":"Unheard","endDateCondition":"One_Time","pricing":[]}]},
  {"id":"r2","name":"Twin","effectiveStartDate":"2010-01-01","effectiveEndDate":"2099-01-01","productRatePlanCharges":[]}]}]}`

// contains reports each value of want that got lacks or has otherwise.
func contains(t *testing.T, path string, got, want any) {
	t.Helper()
	switch want := want.(type) {
	case map[string]any:
		object, _ := got.(map[string]any)
		for name, member := range want {
			if value, found := object[name]; found {
				contains(t, path+"."+name, value, member)
			} else {
				t.Errorf("%s.%s is missing", path, name)
			}
		}
	case []any:
		items, _ := got.([]any)
		equal(t, path+" length", len(items), len(want))
		for i := range min(len(items), len(want)) {
			contains(t, fmt.Sprint(path, ".", i), items[i], want[i])
		}
	default:
		equal(t, path, got, want)
	}
}

func (r *rig) servesBack(seed string) {
	r.t.Helper()
	want, _ := decodeJSON(r.t, seed).(map[string]any)
	delete(want, "nextPage")
	contains(r.t, "reply", decodeJSON(r.t, r.get("/v1/catalog/products", "Zuora-Version", "").want(200).body), want)
}

func TestSeedWithARealCatalog(t *testing.T) {
	seed := sharedFile(t, "zuora/salto-catalog-products-page1.json")
	r := start(t, sandbox.Options{})
	must(t, r.Seed(strings.NewReader(seed)))
	equal(t, "objects", fmt.Sprint(len(r.Objects(sandbox.Product)), len(r.Objects(sandbox.RatePlan)), len(r.Objects(sandbox.Charge))), "10 75 90")
	r.servesBack(seed)

	// With this switch prices are rendered from the stored rows, never echoed.
	shuffled := with(t, sandbox.Switches{ShuffleTiers: true})
	must(t, shuffled.Seed(strings.NewReader(seed)))
	for _, charge := range r.Objects(sandbox.Charge) {
		saved, rendered := r.get(v1Charges+charge.ID), shuffled.get(v1Charges+charge.ID)
		last := fmt.Sprint("pricing.", len(strings.Split(saved.at("pricing"), "currency:"))-2, ".")
		for _, name := range []string{"currency", "price", "overagePrice", "includedUnits", "discountPercentage", "tiers.1.price"} {
			equal(t, charge.ID+" "+name, rendered.at(last+name), saved.at("pricing.0."+name))
		}
	}
}

func TestSeedKeepsLegacyObjects(t *testing.T) {
	r := start(t, sandbox.Options{})
	must(t, r.Seed(strings.NewReader(legacySeed)))
	r.servesBack(legacySeed)
	r.get(productPath+"/p1").want(200, "Name", " Café ", "ProductNumber", absent, "Region__h", "EU")
	r.get(chargePath+"/c1").want(200, "BillingPeriod", "Two_Years", "BillCycleDay", "15", "IsPrepaid", "true", "DeferredRevenueAccount", "Deferred")
	r.get(chargePath+"/c2").want(200, "BillingPeriod", "Semi-Annual", "IncludedUnits", "20")
	r.get("/v1/product-rate-plans/r1").want(200, "status", "Expired")
	equal(t, "currencies", r.object("r1").Text("ActiveCurrencies")+" "+r.object("r2").Text("ActiveCurrencies"), "GBP,EUR USD")
	equal(t, "external ids", r.object("r1").Text("ExternalRatePlanIds"), "a,b")
	equal(t, "first tier", r.object("c1").Tiers[0].PriceFormat, "Flat Fee")
	equal(t, "overage", r.object("c1").Tiers[2], sandbox.Tier{Currency: "GBP", Price: "0.500000000", PriceFormat: "Per Unit", IsOveragePrice: true, Active: true})

	// Rules that an object already breaks do not stop an edit.
	r.put(planPath+"/r1", `{"Description":"d","ProductRatePlanNumber":"N1"}`).id()
	r.put(chargePath+"/c1", `{"Name":"Renamed"}`).id()
	r.get(v1Charges+"c1").want(200, "name", "Renamed", "pricingSummary.0", "as saved", "financeInformation.contractAssetAccountingCode", "Asset")
	must(t, r.Edit(r.TierIDs("c1")[0], `{"Price":9}`))
	r.get(v1Charges+"c1").want(200, "pricing.0.tiers.0.price", "9")
	must(t, r.Remove("c2"))
	r.get(v1Charges+"c3").want(200, "productDiscountApplyDetails.#", "0")
	r.get(productPath+"/"+r.post(productPath, productBody("New", "")).id()).want(200, "SKU", "SKU-00000002")
}

func TestSeedEncodings(t *testing.T) {
	for _, e := range []encoding.Encoding{
		unicode.UTF8BOM,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		text, err := e.NewEncoder().String(legacySeed)
		must(t, err)
		r := start(t, sandbox.Options{})
		must(t, r.Seed(strings.NewReader(text)))
		equal(t, fmt.Sprint("name in ", e), r.object("p1").Text("Name"), " Café ")
	}
}

func TestBadSeedAddsNothing(t *testing.T) {
	codePage, err := charmap.Windows1252.NewEncoder().String(legacySeed)
	must(t, err)
	swap := func(from, to string) string { return strings.Replace(legacySeed, from, to, 1) }
	for seed, mention := range map[string]string{
		"":                  "no JSON",
		"\n<html>":          "invalid JSON on line 2",
		`{"success":false}`: `"products"`,
		codePage:            "UTF-8",
		legacySeed + "{}":   "more follows",
		`{"products":[{"name":"x","productRatePlans":"https://example.com"}]}`: "Zuora-Version",
		swap(`"r2"`, `"r1"`):               "r1 appears twice",
		swap(`0.1}`, `"0,1"}`):             "productRatePlanCharges 2: pricing 1: overagePrice",
		swap(`"2015-01-01"`, `"1/1/2015"`): "yyyy-mm-dd",
	} {
		box := sandbox.New(sandbox.Options{})
		if err := box.Seed(strings.NewReader(seed)); err == nil || !strings.Contains(err.Error(), mention) {
			t.Errorf("got %v, want an error that mentions %s", err, mention)
		}
		equal(t, "products", len(box.Objects(sandbox.Product)), 0)
	}
}

func TestSeedWithAnotherSandboxsCatalog(t *testing.T) {
	source := start(t, sandbox.Options{})
	for range 3 {
		_, plan := source.plan(`"Grade":1,"ExternalRatePlanIds":"a"`)
		source.post(chargePath, chargeBody(plan, overageRows, overageModel)).id()
	}
	target := start(t, sandbox.Options{})
	own, _ := target.plan("")
	for _, page := range []string{"1", "2"} {
		must(t, target.Seed(strings.NewReader(source.get("/v1/catalog/products?pageSize=2&page="+page, "Zuora-Version", "").body)))
	}
	must(t, target.Remove(own))
	target.servesBack(source.get("/v1/catalog/products", "Zuora-Version", "").body)
}
