package sandbox_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/rateplan/terraform-provider-rateplan/internal/sandbox"
)

func TestProductLifecycle(t *testing.T) {
	r := start(t, sandbox.Options{})
	id := r.post(productPath, productBody("Edge", `"Description":"d","Seats__c":5,"Flag__c":"True"`)).id()
	path := productPath + "/" + id
	before := r.get(path).want(200, "SKU", "SKU-00000001", "ProductNumber", "PC-00000001", "AllowFeatureChanges", "false",
		"Category", absent, "UpdatedById", sandbox.APIUserID).at("UpdatedDate")
	equal(t, "custom values", r.object(id).Fields["Seats__c"]+r.object(id).Fields["Flag__c"], `5"True"`)

	r.put(path, `{"Name":"Edge 2","Description":null}`).id()
	after := r.get(path).want(200, "Name", "Edge 2", "Description", "d").at("UpdatedDate")
	equal(t, "UpdatedDate rose on a stopped clock", after > before, true)
	r.get(path+"?fields=Name").want(200, "Name", "Edge 2", "SKU", absent)

	r.do(http.MethodDelete, path, "").want(200, "success", "true", "id", id)
	r.get(path).want(404, "size", "0", "done", "true")
	r.put(path, `{"Name":"x"}`).want(200, "Success", "false", "Errors.0.Code", "INVALID_ID")
	r.do(http.MethodDelete, path, "").want(400, "errors.0.Code", "INVALID_ID")
}

func TestProductAndPlanRules(t *testing.T) {
	r := start(t, sandbox.Options{})
	product, plan := r.plan("")
	for _, tc := range []struct{ path, body, code, mention string }{
		{productPath, `{"Name":"x"}`, "MISSING_REQUIRED_VALUE", "EffectiveStartDate"},
		{productPath, productBody("Product 0", ""), "DUPLICATE_VALUE", "Name"},
		{productPath, productBody("x", `"SKU":"SKU-00000001"`), "DUPLICATE_VALUE", "SKU"},
		{productPath, productBody(strings.Repeat("界", 101), ""), "INVALID_VALUE", "100"},
		{productPath, productBody("x", `"EffectiveEndDate":"2026-1-5"`), "INVALID_VALUE", "yyyy-mm-dd"},
		{productPath, productBody("x", `"EffectiveEndDate":"2025-01-01"`), "INVALID_VALUE", "before"},
		{productPath, productBody("x", `"List__c":[1]`), "INVALID_VALUE", "List__c"},
		{productPath, `{`, "INVALID_VALUE", "JSON"},
		{planPath, planBody(product, "Plan", ""), "DUPLICATE_VALUE", "Name"},
		{planPath, planBody(plan, "x", ""), "INVALID_ID", "ProductId"},
		{planPath, planBody(product, "x", `"EffectiveEndDate":"2036-01-02"`), "INVALID_VALUE", "product's"},
		{planPath, planBody(product, "x", `"Grade":0`), "INVALID_VALUE", "Grade"},
		{planPath, planBody(product, "x", `"Grade":"1"`), "INVALID_VALUE", "unquoted"},
	} {
		r.post(tc.path, tc.body).refused(tc.code, tc.mention)
	}
	equal(t, "objects", len(r.Objects(sandbox.Product))+len(r.Objects(sandbox.RatePlan)), 2)

	other := r.post(productPath, productBody(strings.Repeat("界", 100), "")).id()
	r.post(planPath, planBody(other, "Plan", `"EffectiveEndDate":"2026-01-01"`)).id()
	r.put(planPath+"/"+plan, `{"ProductId":"`+other+`"}`).refused("INVALID_VALUE", "cannot be changed")
	r.put(planPath+"/"+plan, `{"ProductRatePlanNumber":"N"}`).refused("INVALID_VALUE", "cannot be changed")
	r.put(productPath+"/"+product, `{"EffectiveEndDate":"2030-01-01"}`).refused("INVALID_VALUE", "rate plan")
}

func TestUnknownAndNewerFields(t *testing.T) {
	r := start(t, sandbox.Options{})
	_, plan := r.plan(`"Grade":2,"Colour":"red","Class__NS":"A"`)
	equal(t, "dropped field", r.object(plan).Text("Colour"), "")
	path := planPath + "/" + plan
	for _, body := range []string{`{"Colour":"red"}`, `{"Colour__NS":"red"}`, `{"UpdatedDate":"x"}`} {
		r.put(path+"?rejectUnknownFields=true", body).want(400, "message", "Error - unrecognised fields")
	}
	r.put(path, `{"Grade":3}`, "X-Zuora-WSDL-Version", "").refused("INVALID_FIELD", "116")
	r.get(path, "X-Zuora-WSDL-Version", "115").want(200, "Grade", absent, "Class__NS", "A")
	r.get(path, "X-Zuora-WSDL-Version", "116").want(200, "Grade", "2")
}

func TestActionUpdateClears(t *testing.T) {
	r := start(t, sandbox.Options{})
	_, plan := r.plan(`"Grade":2,"A__c":true,"Class__NS":"A","ExternalRatePlanIds":"a,b","Description":"d"`)
	r.get(planPath+"/"+plan).want(200, "ExternalRatePlanIds", absent, "ActiveCurrencies", absent)
	r.get("/v1/product-rate-plans/"+plan).want(200, "externallyManagedPlanIds", "[a b]", "status", "Active")

	r.post("/v1/action/update?rejectUnknownFields=true", fmt.Sprintf(`{"type":"ProductRatePlan","objects":[
		{"Id":%q,"Description":null,"fieldsToNull":["Grade","A__c","Class__NS","ExternalRatePlanIds"]},
		{"Id":%[1]q,"fieldsToNull":["Name"]}, {"Id":%[1]q,"fieldsToNull":["Nope"]}, {"Id":"gone"}]}`, plan)).
		want(200, "0.Success", "true", "1.Errors.0.Code", "MISSING_REQUIRED_VALUE",
			"2.Errors.0.Code", "INVALID_FIELD", "3.Errors.0.Code", "INVALID_ID")
	r.get("/v1/product-rate-plans/"+plan).want(200, "grade", absent, "A__c", "null", "Class__NS", "null",
		"externallyManagedPlanIds.#", "0", "description", "d")
	r.post("/v1/action/update", `{"type":"Account","objects":[{}]}`).want(400, "code", "ClientError")
}

func TestActiveCurrencies(t *testing.T) {
	r := start(t, sandbox.Options{})
	product, plan := r.plan(`"ActiveCurrencies":"USD,EUR,GBP,JPY,CHF"`)
	r.post(planPath, planBody(product, "x", `"ActiveCurrencies":"AUD,EUR,GBP,JPY,CHF"`)).refused("INVALID_VALUE", "at most 4")
	charge := r.post(chargePath, chargeBody(plan, usd5+`,{"Currency":"EUR","Price":4},{"Currency":"SEK","Price":50}`, "")).id()
	equal(t, "after a charge", r.object(plan).Text("ActiveCurrencies"), "USD,EUR,GBP,JPY,CHF")

	path, read := planPath+"/"+plan, "/v1/product-rate-plan-charges/"+charge
	r.put(path, `{"ActiveCurrencies":"USD,AUD"}`).refused("INVALID_VALUE", "not 5")
	r.put(path, `{"ActiveCurrencies":"USD"}`).id()
	r.get(read).want(200, "pricing.#", "2", "pricing.1.currency", "SEK")
	r.get("/object-query/product-rate-plan-charges/"+charge+"?expand[]=productrateplanchargetiers").
		want(200, "productRatePlanChargeTiers.1.active", "false")
	r.put(path, `{"ActiveCurrencies":"USD,EUR,NOK"}`).id()
	r.get(read).want(200, "pricing.#", "3", "pricing.1.price", "4")
	r.put(path, `{"ActiveCurrencies":""}`).refused("INVALID_VALUE", "at least one")
}

func TestDeleteCascadesUnlessSubscribed(t *testing.T) {
	r := start(t, sandbox.Options{})
	product, plan := r.plan("")
	charge := r.post(chargePath, chargeBody(plan, usd5, "")).id()
	must(t, r.Subscribe(plan))
	for _, path := range []string{productPath + "/" + product, planPath + "/" + plan, chargePath + "/" + charge} {
		r.do(http.MethodDelete, path, "").want(400, "errors.0.Code", "CANNOT_DELETE")
	}
	r.put(chargePath+"/"+charge, `{"BillingTiming":"In Arrears"}`).refused("INVALID_VALUE", "subscription")
	r.put(chargePath+"/"+charge, `{"ChargeModel":"Volume Pricing"}`).refused("INVALID_VALUE", "subscription")

	unused, plan := r.plan("")
	tier := r.TierIDs(r.post(chargePath, chargeBody(plan, usd5, "")).id())[0]
	r.do(http.MethodDelete, productPath+"/"+unused, "").want(200)
	equal(t, "charges", len(r.Objects(sandbox.Charge)), 1)
	r.get(tierPath + "/" + tier).want(404)
	r.post(productPath, productBody("Product 1", "")).id() // the name is free again
}

func TestAnotherUsersEdits(t *testing.T) {
	r := start(t, sandbox.Options{})
	id, err := r.Create(sandbox.Product, productBody("Edge", `"Description":"d"`))
	must(t, err)
	must(t, r.Edit(id, `{"Description":null}`))
	if err := r.Edit(id, `{"Name":null}`); err == nil {
		t.Error("a required field was cleared")
	}
	if err := r.Edit(id, `{"Title":"x"}`); err == nil || !strings.Contains(err.Error(), "Title") {
		t.Errorf("a misspelt field gave %v", err)
	}
	o := r.object(id)
	equal(t, "fields", o.Text("Description")+o.Text("UpdatedById"), sandbox.UIUserID)
	o.Fields["Name"] = `"changed"`
	equal(t, "name after changing a copy", r.object(id).Text("Name"), "Edge")
	must(t, r.Remove(id))
	equal(t, "objects and requests", len(r.Objects(sandbox.Product))+r.RequestCount(), 0)
}
