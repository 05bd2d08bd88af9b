package datasources_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"

	"github.com/rateplan/terraform-provider-rateplan/internal/acctest"
	"github.com/rateplan/terraform-provider-rateplan/internal/sandbox"
)

const alibabaAllPlans = `data "rateplan_alibaba_plan_prices" "all" {}`

func TestAccAlibabaPlanPrices(t *testing.T) {
	server := acctest.Sandbox(t, sandbox.Options{})
	server.Inject(sandbox.AlibabaFault("InternalError"))

	// Each text field holds its own name, so that no two can be swapped unseen.
	var members, wantTexts string
	for _, attribute := range strings.Fields(`plan_name plan_type plan_status charge_type currency plan_traffic layer4_traffic
		layer4_traffic_intl crossborder_traffic accelerate_type dcdn_plan edge_compute edge_waf edge_waf_instance edge_ddos7_layer
		edge_ddos4_layer edge_ddos4_layer_intl edge_ddos_instance_cn edge_ddos_instance_intl edge_lb7_layer edge_lb4_layer edge_lb4_layer_intl`) {
		var member string
		for word := range strings.SplitSeq(attribute, "_") {
			member += strings.ToUpper(word[:1]) + word[1:]
		}
		members += fmt.Sprintf("%q: %[1]q, ", member)
		wantTexts += fmt.Sprintf("plans.0.%s = %s\n", attribute, member)
	}

	acctest.Run(t, resource.TestStep{
		Config: fmt.Sprintf(`
			provider "rateplan" {
			  alibaba = { site = "china", access_key_id = %q, access_key_secret = %q, security_token = %q }
			}
			data "rateplan_alibaba_plan_prices" "basic" {
			  plan_name = "basic"
			  period    = 12
			  amount    = 3
			}
			output "exact" { value = data.rateplan_alibaba_plan_prices.basic.plans[0].price == 302.94 }`,
			sandbox.AlibabaSTSKeyID, sandbox.AlibabaSTSKeySecret, sandbox.AlibabaSecurityToken),
		Check: resource.ComposeAggregateTestCheckFunc(
			feedHas("alibaba_plan_prices.basic", `
				plans.# = 1
				plans.0.currency = CNY
				plans.0.total_price = 356.4
				plans.0.discount_price = 53.46
				rules.0.rule_desc_id = 2000010`),
			resource.TestCheckOutput("exact", "true"),
			feedAsked(server, "400 POST / Amount=3&Period=12&PlanName=basic", "200 POST / Amount=3&Period=12&PlanName=basic"),
		),
	}, resource.TestStep{
		PreConfig: func() {
			feedSetup(t, server.SetAlibabaRules(`[{"RuleDescId": 9007199254740993}, {"Name": "策略", "RuleDescId": 0}]`),
				server.SetAlibabaPlans(`[{"PlanName": "bare"}, {`+members+`"Position": 0, "Coverages": "overseas,global",
					"TotalPrice": 131072.01, "DiscountPrice": 0, "Price": 9.9}]`))
		},
		Config: alibabaAllPlans,
		Check: feedHas("alibaba_plan_prices.all", wantTexts+`plans.0.% = 27
			plans.0.position = 0
			plans.0.coverages.# = 2
			plans.0.coverages.0 = global
			plans.0.total_price = 131072.01
			plans.0.discount_price = 0
			plans.0.price = 9.9
			plans.1.plan_name = bare
			plans.1.price = null
			plans.1.position = null
			plans.1.currency = null
			plans.1.coverages.# = null
			rules.0.name = 策略
			rules.1.name = null
			rules.1.rule_desc_id = 9007199254740993`),
	}, resource.TestStep{
		Config: `
			data "rateplan_alibaba_plan_prices" "plan" { plan_name = "gold" }
			data "rateplan_alibaba_plan_prices" "term" { period = 7 }`,
		ExpectError: acctest.Says(`plan_name = "gold"`, "CheckPlanFailed", "request id", "The plans are: PlanName, bare", "period = 7", "Set period"),
	}, resource.TestStep{
		PreConfig: func() { server.Inject(sandbox.Fault{Times: -1, Status: http.StatusOK, Body: `{"RequestId": "R-1"}`}) },
		Config: alibabaAllPlans + `
			output "lists" { value = jsonencode([data.rateplan_alibaba_plan_prices.all.plans, data.rateplan_alibaba_plan_prices.all.rules]) }`,
		Check: resource.TestCheckOutput("lists", "[[],[]]"),
	})
}

func TestAccAlibabaDocumentedExample(t *testing.T) {
	example := feedFile(t, acctest.SharedFile(t, "alibaba/DescribeRatePlanPrice.doc-example.json"))
	acctest.Sandbox(t, sandbox.Options{}).Inject(sandbox.Fault{Times: -1, Status: http.StatusOK, Body: example})
	acctest.Run(t, resource.TestStep{
		Config: alibabaAllPlans + `
			output "filled" { value = length([for value in data.rateplan_alibaba_plan_prices.all.plans[0] : 1 if value != null]) }`,
		Check: resource.ComposeAggregateTestCheckFunc(
			resource.TestCheckOutput("filled", "27"),
			feedHas("alibaba_plan_prices.all", `
				plans.0.total_price = 2
				plans.0.plan_traffic = 1000
				plans.0.coverages.# = 3
				rules.0.name = 策略A`),
		),
	})
}
