package sandbox_test

import (
	"fmt"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rateplan/terraform-provider-rateplan/internal/sandbox"
)

func (r *rig) createMany(kind sandbox.Kind, n int, body func(name string) string) []string {
	r.t.Helper()
	ids := make([]string, n)
	for i := range ids {
		var err error
		ids[i], err = r.Create(kind, body(fmt.Sprint("Item ", i)))
		must(r.t, err)
	}
	return ids
}

func TestZOQL(t *testing.T) {
	r := start(t, sandbox.Options{})
	product, plan := r.plan(`"ActiveCurrencies":"USD,EUR","Seats__c":5`)
	odd := r.post(planPath, planBody(product, "it's \\ a, [b] and ${c}\n界", "")).id()
	once := r.post(chargePath, chargeBody(plan, usd5, `"ChargeType":"OneTime"`)).id()

	r.zoql(`select Id from ProductRatePlan where ProductId = '`+product+`' and Name = 'it\'s \\ a, [b] and ${c}\n界'`).
		want(200, "size", "1", "records.0.Id", odd, "done", "true")
	r.zoql(`select name, Seats__c from ProductRatePlan`).want(200, "records.0.Seats__c", "5", "records.0.Name", "Plan", "records.1.Seats__c", absent)
	r.zoql(`select Id from ProductRatePlan where Name = 'Plan' or Id = '`+odd+`' or Seats__c >= 5`).want(200, "size", "2")
	r.zoql(`select Id from Product where SKU = 'nope'`).want(200, "records.#", "0")
	r.zoql(`select Id from ProductRatePlanCharge where ChargeType = 'One-Time'`).want(200, "records.0.Id", once)
	r.zoql(`select Id, ActiveCurrencies from ProductRatePlan where Id = '`+plan+`'`).want(200, "records.0.ActiveCurrencies", "USD,EUR")

	for query, code := range map[string]string{
		`SELECT Id FROM Product`:                                                           "MALFORMED_QUERY",
		`select Id from Product where Name = 'it's'`:                                       "MALFORMED_QUERY",
		`select Id from Product where (Name = 'x')`:                                        "MALFORMED_QUERY",
		`select Id from Product order by Name`:                                             "MALFORMED_QUERY",
		`select Id, ActiveCurrencies from ProductRatePlan`:                                 "MALFORMED_QUERY",
		`select Name, ActiveCurrencies from ProductRatePlan where Id = 'x'`:                "MALFORMED_QUERY",
		`select Price, DiscountAmount from ProductRatePlanChargeTier`:                      "MALFORMED_QUERY",
		`select Active from ProductRatePlanChargeTier`:                                     "INVALID_FIELD",
		`select ProductDiscountApplyDetailData from ProductRatePlanCharge`:                 "INVALID_FIELD",
		`select Id from Account`:                                                           "INVALID_TYPE",
		`select Id from Product where ` + strings.Repeat("Id = 'x' or ", 200) + "Id = 'y'": "MALFORMED_QUERY",
	} {
		r.zoql(query).want(400, "FaultCode", code)
	}
}

func TestQueryMore(t *testing.T) {
	r := start(t, sandbox.Options{})
	ids := r.createMany(sandbox.Product, 2001, func(name string) string { return productBody(name, "") })
	locator := r.zoql("select Id from Product").want(200, "records.#", "2000", "size", "2001", "done", "false").at("queryLocator")
	more := `{"queryLocator":"` + locator + `"}`
	r.post("/v1/action/queryMore", more).want(200, "records.0.Id", ids[2000], "done", "true", "queryLocator", absent)
	r.advance(15 * time.Minute)
	r.post("/v1/action/queryMore", more).want(400, "FaultCode", "INVALID_VALUE")
}

func TestObjectQueryPages(t *testing.T) {
	r := start(t, sandbox.Options{})
	ids := r.createMany(sandbox.Product, 6, func(name string) string { return productBody(name, "") })
	const list = "/object-query/products?pageSize=3&sort[]=id.ASC"
	first := r.get(list).want(200, "data.#", "3")
	sorted := slices.Sorted(slices.Values(ids))
	must(t, r.Remove(sorted[0])) // a cursor is a place, so nothing shifts
	next := "&cursor=" + url.QueryEscape(first.at("nextPage"))
	r.get(list+next).want(200, "data.0.id", sorted[3], "data.2.id", sorted[5], "nextPage", absent)

	must(t, r.Edit(sorted[2], `{"Name":"Latest"}`))
	r.get("/object-query/products").want(200, "data.0.name", "Latest")
	r.get("/object-query/products?filter[]=name.EQ:LATEST&includeNullFields=true").want(200, "data.#", "1", "data.0.category", "null")
	r.get("/object-query/products?filter[]=name.SW:item&filter[]=id.IN:["+sorted[1]+","+sorted[2]+"]").want(200, "data.#", "1")
	r.get("/object-query/products/"+sorted[2]+"?fields[]=name").want(200, "name", "Latest", "sKU", absent)

	for _, bad := range []string{"pageSize=100", "filter[]=description.EQ:x", "filter[]=name", "sort[]=id", "expand[]=x", "cursor=x", next} {
		r.get("/object-query/products?"+bad).want(400, "reasons.0.code", "50000020", "success", absent)
	}
	r.get(oqCharges + "?filter[]=name.EQ:x").want(400)
	r.get("/object-query/products/gone").want(404, "reasons.0.code", "50000040")
}

func TestExpansionIsCutSilently(t *testing.T) {
	r := start(t, sandbox.Options{})
	product, plan := r.plan("")
	rows := make([]string, 120)
	for i := range rows {
		rows[i] = fmt.Sprintf(`{"Currency":"USD","StartingUnit":%d,"EndingUnit":%d,"Price":1}`, i, i+1)
	}
	id := r.post(chargePath, chargeBody(plan, strings.Join(rows, ","), tieredModel)).id()
	r.get(oqCharges+withTiers+"&pageSize=99").want(200, "data.0.productRatePlanChargeTiers.#", "99", "nextPage", absent)
	r.get("/object-query/products/"+product+"?expand[]=productrateplans.productrateplancharges.productrateplanchargetiers").
		want(200, "productRatePlans.0.productRatePlanCharges.0.productRatePlanChargeTiers.#", "10")
	r.get(oqCharges+"?expand[]=productrateplan").want(200, "data.0.productRatePlan.id", plan, "data.0.productRatePlanChargeTiers", absent)

	tiers := "/object-query/product-rate-plan-charge-tiers?pageSize=99&filter[]=productrateplanchargeid.EQ:" + id
	cursor := r.get(tiers).want(200, "data.#", "99").at("nextPage")
	r.get(tiers+"&cursor="+url.QueryEscape(cursor)).want(200, "data.#", "21")
	r.get(v1Charges+id).want(200, "pricing.0.tiers.#", "120")
}

func TestCatalogNestingAndCaps(t *testing.T) {
	r := start(t, sandbox.Options{})
	product, plan := r.plan("")
	plans := r.createMany(sandbox.RatePlan, 300, func(name string) string { return planBody(product, name, "") })
	r.createMany(sandbox.Charge, 299, func(string) string { return chargeBody(plan, usd5, "") })
	r.createMany(sandbox.Charge, 2, func(string) string { return chargeBody(plans[0], usd5, "") })

	for _, version := range []string{"", "229.0"} {
		r.get("/v1/catalog/products", "Zuora-Version", version).want(200,
			"products.0.productRatePlans.#", "300", "products.0.productRatePlans.1.productRatePlanCharges.#", "1")
	}
	list := "/v1/products/" + product + "/product-rate-plans"
	r.get("/v1/catalog/products/SKU-00000001", "Zuora-Version", "230.0").want(200, "productRatePlans", r.http.URL+list)
	r.get(list).want(200, "productRatePlans.#", "20", "productRatePlans.1.productRatePlanCharges.#", "2", "nextPage", list+"?page=2&pageSize=20")
	r.get(list+"?page=8&pageSize=40").want(200, "productRatePlans.#", "21", "nextPage", absent)
	r.get(list + "?pageSize=41").want(400)

	r.get("/v1/catalog/products/gone").want(404, "reasons.0.code", "50000040")
	r.get("/v1/catalog/products/gone", "Zuora-Version", "").want(200, "success", "false")
	r.get("/wrong/v1/catalog/products").want(404, "reasons.0.code", "50000040")
}
