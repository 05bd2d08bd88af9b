package resources_test

import (
	"errors"
	"fmt"
	"net/http"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"

	"github.com/rateplan/terraform-provider-rateplan/internal/acctest"
	"github.com/rateplan/terraform-provider-rateplan/internal/sandbox"
)

func TestAccCreateAndImport(t *testing.T) {
	s := newTenant(t, sandbox.Switches{})
	custom := attrs{"custom_fields": `{ Segment__c = "12", Seats__c = 5, On__c = false }`}
	acctest.Run(t,
		resource.TestStep{
			Config: product("parent", custom) + charge("c", custom) +
				plan("parent", custom, attrs{"active_currencies": `["USD", "EUR"]`, "external_rate_plan_ids": `["x"]`, "netsuite": `{ class = "A" }`}),
			Check: all(
				s.has(sandbox.RatePlan, "parent", "EffectiveStartDate=2026-01-01", "EffectiveEndDate=2136-01-01", "ActiveCurrencies=EUR,USD"),
				s.has(sandbox.Charge, "c", "TriggerEvent=ContractEffective", "BillCycleType=DefaultFromCustomer"),
				acctest.Verify(func() error {
					if f := s.named(sandbox.Product, "parent").Fields; f["Segment__c"]+f["Seats__c"]+f["On__c"] != `"12"5false` {
						return fmt.Errorf("custom fields lost their types: %v", f)
					}
					return nil
				}),
				acctest.Attributes(productType+".parent", "sku=SKU-00000001", "product_number=PC-00000001", "allow_feature_changes", "description"),
				acctest.Attributes(planType+".parent", "product_rate_plan_number=PRP-00000001", "effective_end_date=2136-01-01"),
				acctest.Attributes(chargeType+".c", "billing.trigger", "quantity.included_units", "tax.taxable"),
			),
		},
		importBy(productType+".parent", "sku"), importBy(productType+".parent", "product_number"),
		importBy(planType+".parent", "product_rate_plan_number"), importBy(chargeType+".c", "charge_number"),
		importAndPlan(productType+".parent"), importAndPlan(planType+".parent"), importAndPlan(chargeType+".c"),
		resource.TestStep{
			ResourceName: productType + ".parent", ImportState: true, ImportStateId: "SKU-404",
			ExpectError: acctest.Says(`Cannot import Zuora product "SKU-404"`, "No product has this id or sku or product_number"),
		},
	)
	s.must(s.counts(0, 0, 0)(nil))
}

func TestAccChangesInZuoraShowInThePlan(t *testing.T) {
	s := newTenant(t, sandbox.Switches{})
	config := product("parent", attrs{"description": `""`, "custom_fields": `tomap({ Mine__c = "a" })`}) +
		plan("parent", attrs{"active_currencies": `["USD"]`, "netsuite": `{ class = "A" }`}) + charge("c")
	edit := func(kind sandbox.Kind, name, fields string) error { return s.Edit(s.named(kind, name).ID, fields) }
	disappears := func(kind sandbox.Kind, name, address string) resource.TestStep {
		return resource.TestStep{
			PreConfig: func() { s.must(s.Remove(s.named(kind, name).ID)) },
			Config:    config, ConfigPlanChecks: expect(address, plancheck.ResourceActionCreate), Check: s.counts(1, 1, 1),
		}
	}
	acctest.Run(t,
		resource.TestStep{Config: config},
		resource.TestStep{
			PreConfig: func() {
				s.must(errors.Join(edit(sandbox.Product, "parent", `{"Theirs__c":"x"}`), edit(sandbox.RatePlan, "parent", `{"SyncDate__NS":"today"}`)))
			},
			Config: config, ConfigPlanChecks: noChanges,
		},
		resource.TestStep{
			PreConfig: func() {
				s.must(errors.Join(
					edit(sandbox.Product, "parent", `{"Description":"edited","Mine__c":null}`),
					edit(sandbox.RatePlan, "parent", `{"ActiveCurrencies":"USD,EUR","Class__NS":"B","Grade":3}`),
					edit(sandbox.Charge, "c", `{"TriggerEvent":"CustomerAcceptance"}`),
					s.Edit(s.TierIDs(s.named(sandbox.Charge, "c").ID)[0], `{"Price":9}`),
				))
			},
			Config: config, ConfigPlanChecks: expect(chargeType+".c", plancheck.ResourceActionUpdate),
			Check: all(
				s.has(sandbox.Product, "parent", "Description=", "Mine__c=a", "Theirs__c=x"),
				s.has(sandbox.RatePlan, "parent", "ActiveCurrencies=USD", "Class__NS=A", "Grade=", "SyncDate__NS=today"),
				s.has(sandbox.Charge, "c", "TriggerEvent=ContractEffective"), s.prices("c", "USD 10"),
			),
		},
		disappears(sandbox.Charge, "c", chargeType+".c"),
		disappears(sandbox.RatePlan, "parent", planType+".parent"),
		disappears(sandbox.Product, "parent", productType+".parent"),
		resource.TestStep{
			PreConfig: func() {
				s.Inject(sandbox.Fault{Path: "/v1/object/", Status: 404, Body: "<html>Not Found</html>", Times: -1})
			},
			Config: config, ExpectError: acctest.Says(`Cannot read Zuora product "parent"`, "HTTP 404", "any proxy in between"),
		},
		resource.TestStep{PreConfig: s.ClearFaults, Config: config, ConfigPlanChecks: noChanges},
	)
}

func TestAccOnlyWhatZuoraCannotChangeReplaces(t *testing.T) {
	s := newTenant(t, sandbox.Switches{})
	fixed := parents + product("other") + plan("other")
	replaced := resource.ConfigPlanChecks{}
	for _, address := range []string{productType + ".number", planType + ".number", planType + ".moved", chargeType + ".number", chargeType + ".moved", chargeType + ".type"} {
		replaced.PreApply = append(replaced.PreApply, plancheck.ExpectResourceAction(address, plancheck.ResourceActionReplace))
	}
	config := func(number, parent, typ string) string {
		return fixed + product("number", attrs{"product_number": number}) +
			plan("number", attrs{"product_rate_plan_number": number}) + plan("moved", attrs{"product_id": productType + "." + parent + ".id"}) +
			charge("number", attrs{"charge_number": number}) + charge("moved", attrs{"product_rate_plan_id": planType + "." + parent + ".id"}) +
			charge("type", attrs{"charge_type": typ})
	}
	acctest.Run(t,
		resource.TestStep{Config: config(`"N-1"`, "parent", `"Recurring"`)},
		resource.TestStep{Config: config(`"N-2"`, "other", `"Usage"`), ConfigPlanChecks: replaced, Check: all(
			s.counts(3, 4, 3), s.has(sandbox.Product, "number", "ProductNumber=N-2"), s.has(sandbox.RatePlan, "number", "ProductRatePlanNumber=N-2"),
			s.has(sandbox.Charge, "number", "ProductRatePlanChargeNumber=N-2"), s.has(sandbox.Charge, "type", "ChargeType=Usage"),
		)},
	)
}

func TestAccAnIDReachesTheStateWhateverFailsNext(t *testing.T) {
	s := newTenant(t, sandbox.Switches{})
	many := plan("many", attrs{"active_currencies": `["AUD", "CAD", "EUR", "GBP", "JPY", "USD"]`})
	acctest.Run(t,
		// The read-back fails. A tainted product would show in the plan that follows the apply.
		resource.TestStep{
			PreConfig: func() { s.Inject(sandbox.Fault{Method: http.MethodGet, Path: "/v1/object/product/", Status: 403}) },
			Config:    product("parent"), Check: all(s.counts(1, 0, 0), acctest.Attributes(productType+".parent", "sku")),
		},
		resource.TestStep{
			PreConfig: func() { s.Inject(sandbox.Fault{Method: http.MethodPut, Status: 403}) },
			Config:    product("parent") + many, ExpectError: acctest.Says("Cannot finish creating Zuora rate plan", "terraform untaint"),
		},
		resource.TestStep{
			Config: product("parent") + many, ConfigPlanChecks: expect(planType+".many", plancheck.ResourceActionReplace),
			Check: all(s.counts(1, 1, 0), acctest.Attributes(productType+".parent", "sku=SKU-00000001")),
		},
	)
}

func TestAccAWriteThatDoesNotTakeEffectIsAnError(t *testing.T) {
	s := newTenant(t, sandbox.Switches{KeepOmittedCurrencies: true})
	full := attrs{"custom_fields": `{ A__c = "x" }`, "netsuite": `{ class = "A" }`}
	both := attrs{"prices": `{ USD = { price = 10 }, EUR = { price = 9 } }`}
	acctest.Run(t,
		resource.TestStep{Config: product("parent") + plan("parent", full) + charge("c", both)},
		resource.TestStep{
			PreConfig: func() {
				s.Inject(sandbox.Fault{Path: "/v1/action/update", Status: 200, Body: `[{"Success":true,"Id":"x"}]`})
			},
			Config:      parents + charge("c", both),
			ExpectError: acctest.Says("Cannot confirm the update", `netsuite.class: configured null, Zuora has "A"`, `custom_fields.A__c: configured null, Zuora has "x"`),
		},
		resource.TestStep{Config: parents + charge("c"), ExpectError: acctest.Says("prices.EUR: configured null", "active_currencies")},
	)
}

func TestAccNoDuplicates(t *testing.T) {
	s := newTenant(t, sandbox.Switches{})
	adopt := zuoraSettings("adopt_existing = true")
	twin := attrs{"name": `"c"`}
	var existing string
	acctest.Run(t,
		resource.TestStep{
			PreConfig: func() {
				var err error
				existing, err = s.Create(sandbox.Product, `{"Name":"parent","Description":"theirs","EffectiveStartDate":"2026-01-01","EffectiveEndDate":"2136-01-01"}`)
				s.must(err)
			},
			Config: parents, ExpectError: acctest.Says(`Zuora product "parent" already exists`, `import { to = rateplan_zuora_product.parent id = "`),
		},
		resource.TestStep{Config: adopt + parents, ExpectError: acctest.Says("It was not adopted", `description: configured null, Zuora has "theirs"`)},
		resource.TestStep{
			PreConfig: func() { s.must(s.Edit(existing, `{"Description":null}`)) },
			Config:    adopt + parents + charge("c") + charge("twin", twin), ExpectError: acctest.Says("Name declared twice", "allow_duplicate_name"),
		},
		// One of the two is now in the state, where an apply could not see it.
		resource.TestStep{Config: adopt + parents + charge("c") + charge("twin", twin), PlanOnly: true, ExpectError: acctest.Says("Name declared twice")},
		resource.TestStep{
			PreConfig: func() { s.must(s.counts(1, 1, 1)(nil)) },
			Config:    adopt + parents + charge("c", attrs{"allow_duplicate_name": "true"}) + charge("twin", twin, attrs{"allow_duplicate_name": "true"}),
			Check:     all(s.counts(1, 1, 2), resource.TestCheckResourceAttrPtr(productType+".parent", "id", &existing)),
		},
	)
}

func TestAccShorteningAProductExplainsTheOrder(t *testing.T) {
	s := newTenant(t, sandbox.Switches{ProductDatesUnchecked: true})
	sooner := attrs{"effective_end_date": `"2030-01-01"`}
	acctest.Run(t,
		resource.TestStep{Config: parents},
		resource.TestStep{
			Config: product("parent", sooner) + plan("parent", sooner), PlanOnly: true,
			ExpectError: acctest.Says("Shorten the rate plans first", `rate plan "parent"`, "two applies"),
		},
		resource.TestStep{Config: product("parent") + plan("parent", sooner)},
		resource.TestStep{Config: product("parent", sooner) + plan("parent", sooner), Check: s.has(sandbox.Product, "parent", "EffectiveEndDate=2030-01-01")},
	)
}
