package functions_test

import (
	"fmt"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/knownvalue"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"

	"github.com/rateplan/terraform-provider-rateplan/internal/acctest"
	"github.com/rateplan/terraform-provider-rateplan/internal/sandbox"
)

const tiered = `{ charge_model = "Tiered Pricing", prices = { USD = { tiers = [
	{ starting_unit = 0, ending_unit = 100, price = 0 }, { starting_unit = 101, ending_unit = 200, price = 2 }] } } }`

func output(name, call string) string {
	return fmt.Sprintf("output %q {\n  value = tostring(provider::rateplan::%s)\n}\n", name, call)
}

func TestAccFunctions(t *testing.T) {
	acctest.Isolate(t)
	var steps []resource.TestStep
	for call, says := range map[string]string{
		`round_currency(1, "usd")`: `write "USD"`,
		`round_decimal(1, -1)`:     "must be from 0 to 30",
		`rate({ charge_model = "Overage Pricing", included_units = 1, prices = {} }, "USD", 1)`: `"included_units" is not an attribute of a charge`,
		`margin(0, 1)`:                     "revenue must be above 0",
		`rate(` + tiered + `, "USD", 201)`: "beyond the last tier",
		`rate({ charge_model = "Overage Pricing", prices = { USD = { overage_price = 1 } }, quantity = { included = 1 } }, "USD", 1)`: "quantity.included is not an attribute",
	} {
		steps = append(steps, resource.TestStep{Config: output("x", call), PlanOnly: true, ExpectError: acctest.Says(says)})
	}

	var config string
	var checks []resource.TestCheckFunc
	for call, want := range map[string]string{
		`round_currency(2.675, "USD")`: "2.68", `round_currency(-2.675, "USD")`: "-2.68", `round_currency(1234.5, "JPY")`: "1235",
		`round_currency(10 / 3, "KWD")`: "3.333", `round_decimal(1.15 * 3, 1)`: "3.5", `round_decimal(2 / 3, 9)`: "0.666666667",
		`margin(19.99 - 5, 14.99)`: "0", `margin(200, 50)`: "75", `rate(` + tiered + `, "USD", 130)`: "60",
		`rate({ charge_model = "Overage Pricing", prices = tomap({ USD = { overage_price = "0.1" } }), quantity = { included_units = 20 } }, "USD", 23)`: "0.3",
	} {
		name := fmt.Sprint("o", len(checks))
		config, checks = config+output(name, call), append(checks, resource.TestCheckOutput(name, want))
	}
	acctest.Run(t, append(steps, resource.TestStep{Config: config, Check: resource.ComposeAggregateTestCheckFunc(checks...)})...)
}

func TestAccRateAChargeBeforeItExists(t *testing.T) {
	acctest.Sandbox(t, sandbox.Options{})
	acctest.Run(t, resource.TestStep{
		Config: `
			resource "terraform_data" "later" { input = 3 }
			resource "rateplan_zuora_product_rate_plan_charge" "c" {
				product_rate_plan_id = terraform_data.later.id
				name                 = "Seats"
				charge_type          = "Recurring"
				charge_model         = "Per Unit Pricing"
				uom                  = "Seat"
				billing              = { period = "Month" }
				prices               = { USD = { price = 19.99 - 5 }, EUR = { price = terraform_data.later.output } }
			}
		` + output("usd", `rate(rateplan_zuora_product_rate_plan_charge.c, "USD", 2)`) + output("eur", `rate(rateplan_zuora_product_rate_plan_charge.c, "EUR", 2)`),
		PlanOnly: true, ExpectNonEmptyPlan: true,
		ConfigPlanChecks: resource.ConfigPlanChecks{PostApplyPostRefresh: []plancheck.PlanCheck{
			plancheck.ExpectKnownOutputValue("usd", knownvalue.StringExact("29.98")), plancheck.ExpectUnknownOutputValue("eur"),
		}},
	})
}
