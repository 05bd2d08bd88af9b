package resources_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/terraform"

	"github.com/rateplan/terraform-provider-rateplan/internal/acctest"
	"github.com/rateplan/terraform-provider-rateplan/internal/sandbox"
)

const (
	productType = "rateplan_zuora_product"
	planType    = "rateplan_zuora_product_rate_plan"
	chargeType  = "rateplan_zuora_product_rate_plan_charge"
)

// attrs maps an attribute to its HCL. An empty text removes the attribute.
type attrs map[string]string

// block writes a resource that is named after its label. Later attrs replace earlier ones.
func block(resourceType, label string, layers ...attrs) string {
	merged := attrs{"name": `"` + label + `"`}
	for _, layer := range layers {
		maps.Copy(merged, layer)
	}
	var body strings.Builder
	for _, name := range slices.Sorted(maps.Keys(merged)) {
		if merged[name] != "" {
			fmt.Fprintf(&body, "  %s = %s\n", name, merged[name])
		}
	}
	return fmt.Sprintf("resource %q %q {\n%s}\n", resourceType, label, body.String())
}

var (
	productBase = attrs{"effective_start_date": `"2026-01-01"`, "effective_end_date": `"2136-01-01"`}
	planBase    = attrs{"product_id": productType + ".parent.id"}
	chargeBase  = attrs{
		"product_rate_plan_id": planType + ".parent.id", "charge_type": `"Recurring"`, "charge_model": `"Flat Fee Pricing"`,
		"billing": `{ period = "Month" }`, "prices": `{ USD = { price = 10 } }`,
	}
	parents = product("parent") + plan("parent")
)

func product(label string, layers ...attrs) string {
	return block(productType, label, append([]attrs{productBase}, layers...)...)
}

func plan(label string, layers ...attrs) string {
	return block(planType, label, append([]attrs{planBase}, layers...)...)
}

func charge(label string, layers ...attrs) string {
	return block(chargeType, label, append([]attrs{chargeBase}, layers...)...)
}

func zuoraSettings(settings string) string {
	return "provider \"rateplan\" {\n  zuora = { " + settings + " }\n}\n"
}

func expect(address string, action plancheck.ResourceActionType) resource.ConfigPlanChecks {
	return resource.ConfigPlanChecks{PreApply: []plancheck.PlanCheck{plancheck.ExpectResourceAction(address, action)}}
}

var noChanges = resource.ConfigPlanChecks{PreApply: []plancheck.PlanCheck{plancheck.ExpectEmptyPlan()}}

// tenant is a sandbox with checks on its contents.
type tenant struct {
	*sandbox.Server
	t *testing.T
}

func newTenant(t *testing.T, switches sandbox.Switches) tenant {
	t.Helper()
	return tenant{acctest.Sandbox(t, sandbox.Options{Switches: switches}), t}
}

func (s tenant) named(kind sandbox.Kind, name string) sandbox.Object {
	return acctest.Named(s.Server, kind, name)
}

func (s tenant) has(kind sandbox.Kind, name string, fields ...string) resource.TestCheckFunc {
	return acctest.Verify(func() error { return acctest.Fields(s.named(kind, name), append(fields, "Name="+name)...) })
}

func (s tenant) prices(name, want string) resource.TestCheckFunc {
	return acctest.Verify(func() error {
		if got := acctest.Rows(s.named(sandbox.Charge, name)); got != want {
			return fmt.Errorf("%q in Zuora has the prices %q, want %q", name, got, want)
		}
		return nil
	})
}

func (s tenant) counts(products, plans, charges int) resource.TestCheckFunc {
	return acctest.Verify(func() error {
		got := []int{len(s.Objects(sandbox.Product)), len(s.Objects(sandbox.RatePlan)), len(s.Objects(sandbox.Charge))}
		if !slices.Equal(got, []int{products, plans, charges}) {
			return fmt.Errorf("there are %v products, plans and charges; want %d, %d and %d", got, products, plans, charges)
		}
		return nil
	})
}

func (s tenant) must(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}

// importBy imports a resource by the value of one of its attributes, and compares the states.
func importBy(address, attribute string) resource.TestStep {
	return resource.TestStep{
		ResourceName: address, ImportState: true, ImportStateVerify: true,
		ImportStateIdFunc: func(state *terraform.State) (string, error) {
			return state.RootModule().Resources[address].Primary.Attributes[attribute], nil
		},
	}
}

// importAndPlan imports a resource with a block, and fails unless the plan then changes nothing.
func importAndPlan(address string) resource.TestStep {
	return resource.TestStep{ResourceName: address, ImportState: true, ImportStateKind: resource.ImportBlockWithID}
}

var all = resource.ComposeAggregateTestCheckFunc
