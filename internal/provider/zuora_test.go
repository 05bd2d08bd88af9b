package provider_test

import (
	"fmt"
	"os"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"

	"github.com/rateplan/terraform-provider-rateplan/internal/acctest"
	"github.com/rateplan/terraform-provider-rateplan/internal/sandbox"
)

const oneProduct = `
resource "rateplan_zuora_product" "p" {
	name                 = "P"
	effective_start_date = "2026-01-01"
	effective_end_date   = "2036-01-01"
}
`

func TestAccZuoraSettingsThatAreUnknownDuringPlan(t *testing.T) {
	server := acctest.Sandbox(t, sandbox.Options{})
	endpoint := os.Getenv("ZUORA_ENDPOINT")
	t.Setenv("ZUORA_CLIENT_SECRET", "wrong, and beaten by the attribute")
	config := func(trackID string) string {
		return fmt.Sprintf(`
			resource "terraform_data" "later" {
				input = { endpoint = %q, client_secret = %q, track_id = %q, org_ids = ["a", "b"] }
			}
			provider "rateplan" {
				zuora       = terraform_data.later.output
				max_retries = length(terraform_data.later.output.org_ids)
			}`, endpoint, sandbox.ZuoraClientSecret, trackID) + oneProduct
	}
	acctest.Run(t,
		resource.TestStep{Config: config("one") + `data "rateplan_zuora_catalog" "all" {}`, PlanOnly: true, ExpectError: acctest.Says("zuora setting is not known until apply")},
		resource.TestStep{Config: config("one"), Check: acctest.Verify(func() error {
			requests := server.Requests()
			if header := requests[len(requests)-1].Header; header.Get("Zuora-Track-Id")+header.Get("Zuora-Org-Ids") != "onea,b" {
				return fmt.Errorf("the last request had the headers %v", header)
			}
			return nil
		})},
		// The settings are unknown again, now with a product in the state.
		resource.TestStep{Config: config("two"), Check: acctest.Attributes("rateplan_zuora_product.p", "sku=SKU-00000001")},
	)
}

func TestAccWrongZuoraSettingsSayWhatToChange(t *testing.T) {
	server := acctest.Sandbox(t, sandbox.Options{})
	t.Setenv("ZUORA_CLIENT_SECRET", "")
	fails := func(settings string, says ...string) resource.TestStep {
		return resource.TestStep{Config: "provider \"rateplan\" {\n" + settings + "\n}" + oneProduct, ExpectError: acctest.Says(says...)}
	}
	acctest.Run(t,
		resource.TestStep{Config: oneProduct, PlanOnly: true, ExpectNonEmptyPlan: true},
		fails(``, `Cannot create Zuora product "P"`, "set ZUORA_CLIENT_SECRET"),
		fails(`request_timeout = "30"`, "Invalid request timeout", `"30s"`),
		fails(`zuora = { max_price_change_percent = -1 }`, "Invalid price guard"),
		resource.TestStep{
			PreConfig: func() {
				if server.RequestCount() > 0 {
					t.Errorf("%d requests without credentials", server.RequestCount())
				}
			},
			Config: `provider "rateplan" { zuora = { client_secret = "wrong" } }` + "\n" + oneProduct, ExpectError: acctest.Says("OAuth token", "Check zuora.client_id"),
		},
	)
}
