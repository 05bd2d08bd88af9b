package e2e

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/rateplan/terraform-provider-rateplan/internal/sandbox"
	"github.com/rateplan/terraform-provider-rateplan/internal/transport"
)

func TestAccParallelismStaysWithinZuorasLimits(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t, sandbox.Options{Latency: 30 * time.Millisecond, Switches: sandbox.Switches{SiblingWritesLock: true}})
	w.write("main.tf", requirements+`
		resource "rateplan_zuora_product" "p" {
			count                = 30
			name                 = "P${count.index}"
			effective_start_date = "2026-01-01"
			effective_end_date   = "2036-01-01"
		}
		resource "rateplan_zuora_product_rate_plan" "p" {
			count      = 60
			product_id = rateplan_zuora_product.p[count.index % 20].id
			name       = "Plan ${count.index}"
		}`)
	w.Inject(sandbox.Fault{Path: "/v1/object/", Skip: 70, Hook: w.ExpireTokens})
	w.apply("-parallelism=100").exits(0, "90 added")
	tokens := 0
	for _, r := range w.Requests() {
		if r.Path == "/oauth/token" {
			tokens++
		}
	}
	if w.PeakConcurrency() > transport.MaxConcurrency || w.WriteOverlaps() > 0 || tokens != 2 {
		t.Errorf("%d requests at once, %d overlapping writes, %d token calls", w.PeakConcurrency(), w.WriteOverlaps(), tokens)
	}
}

func TestAccAQuotaPastTheTimeoutSaysWhenItResets(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t, sandbox.Options{Quota: 1, QuotaWindow: time.Hour})
	w.write("main.tf", productConfig("P"))
	w.apply().exits(1, `Cannot create Zuora product "P"`, "rate limit is used up and resets at 20")
}

func TestAccThePlanSaysWhatADestroyWillDo(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t, sandbox.Options{})
	config := strings.Replace(readFile(t, repoRoot+"/examples/guides/retiring/main.tf"), `"Managed Edge"`, "\"Managed Edge\"\nforce_destroy = true", 1)
	w.write("main.tf", requirements+config)
	w.apply().exits(0)
	destroy := w.terraform("plan", "-destroy")
	for _, says := range []string{"stays in Zuora as it is", "Its end date becomes today", "together with all its rate plans, managed or not"} {
		destroy.exits(0, "Warning: Zuora", says)
	}
	w.write("main.tf", requirements+strings.Replace(config, `"Recurring"`, `"Usage"`, 1))
	w.terraform("plan").exits(0, "forces replacement", "Zuora charge will be replaced", "cannot change charge_type", "give the new one another")
}

func TestAccReplacingOnRequestIsNotADuplicateAndIsGuarded(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t, sandbox.Options{})
	config := readFile(t, repoRoot+"/examples/guides/getting-started/main.tf") +
		"provider \"rateplan\" {\n  zuora = { adopt_existing = true, max_price_change_percent = 10 }\n}\n"
	const replace = "-replace=rateplan_zuora_product_rate_plan_charge.fee"
	w.write("main.tf", config)
	w.apply().exits(0)
	w.apply(replace).exits(0, "1 added, 0 changed, 1 destroyed")
	w.write("main.tf", strings.Replace(config, "* 1.3", "* terraform_data.markup.output", 1)+"resource \"terraform_data\" \"markup\" {\n  input = 0\n}\n")
	w.apply(replace, "-refresh=false").exits(1, "Price change cannot be checked")
}

func TestAccNoSecretIsLoggedShownOrStored(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t, sandbox.Options{})
	secrets := []string{
		sandbox.ZuoraClientSecret, sandbox.ZuoraTokenPrefix, sandbox.CloudflareToken, sandbox.CloudflareKey,
		sandbox.AlibabaKeySecret, sandbox.AlibabaSTSKeySecret, sandbox.AlibabaSecurityToken,
	}
	w.env = append(w.env, "TF_LOG=TRACE")
	demo := readFile(t, repoRoot+"/examples/demo/main.tf")
	inBlock := strings.Replace(demo, "zuora = {", fmt.Sprintf(`
		cloudflare = { email = %q, api_key = %q }
		alibaba    = { access_key_id = %q, access_key_secret = %q, security_token = %q }
		zuora      = { client_secret = %q,`,
		sandbox.CloudflareEmail, sandbox.CloudflareKey, sandbox.AlibabaSTSKeyID, sandbox.AlibabaSTSKeySecret, sandbox.AlibabaSecurityToken, sandbox.ZuoraClientSecret), 1)

	var seen strings.Builder
	record := func(r result) { seen.WriteString(r.stdout + r.stderr + w.read("terraform.tfstate")) }
	for config, echoed := range map[string][3]string{
		demo:    {sandbox.ZuoraClientSecret, sandbox.CloudflareToken, sandbox.AlibabaKeySecret},
		inBlock: {sandbox.ZuoraClientSecret, sandbox.CloudflareKey, sandbox.AlibabaSecurityToken},
	} {
		w.write("main.tf", config)
		record(w.apply().exits(0, "vendor request"))
		// Each vendor now refuses, and quotes the credential that it was sent.
		for i, path := range []string{"/oauth/token", "/client/v4/", ""} {
			body := fmt.Sprintf(`{"message":%[1]q,"errors":[{"code":1000,"message":%[1]q}],"Code":"SignatureDoesNotMatch","Message":%[1]q}`, "bad "+echoed[i])
			w.Inject(sandbox.Fault{Path: path, Status: http.StatusBadRequest, Body: body, Times: -1})
		}
		record(w.terraform("plan").exits(1, "bad ***"))
		w.ClearFaults()
	}
	for _, secret := range secrets {
		if before, after, found := strings.Cut(seen.String(), secret); found {
			t.Errorf("%s appears here: %s[…]%s", secret, before[max(0, len(before)-300):], after[:min(len(after), 100)])
		}
	}
}
