package apispec

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"testing"

	"github.com/rateplan/terraform-provider-rateplan/internal/sandbox"
)

// spy collects what would fail a test.
type spy struct {
	testing.TB
	reports []string
}

func (s *spy) Errorf(format string, args ...any) {
	s.reports = append(s.reports, fmt.Sprintf(format, args...))
}

func sharedDir(t *testing.T) string {
	t.Helper()
	dir := os.Getenv(sharedDirEnv)
	if dir == "" {
		t.Skip(sharedDirEnv + " is not set")
	}
	return dir
}

// request makes one from a line such as "GET /path body".
func request(line string) *http.Request {
	method, rest, _ := strings.Cut(line, " ")
	target, body, _ := strings.Cut(rest, " ")
	r := httptest.NewRequest(method, target, strings.NewReader(body))
	r.Header.Set("Content-Type", "application/json")
	return r
}

func canned(status int, body string, header ...string) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		for i := 0; i < len(header); i += 2 {
			w.Header().Set(header[i], header[i+1])
		}
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
	})
}

func reportsOf(t *testing.T, r *http.Request, next http.Handler) string {
	t.Helper()
	s := &spy{TB: t}
	Check(s, next).ServeHTTP(httptest.NewRecorder(), r)
	return strings.Join(s.reports, "\n")
}

func TestCheckCatches(t *testing.T) {
	sharedDir(t)
	const charge = "PUT /v1/object/product-rate-plan-charge/c "
	saved := canned(200, `{"Success":true,"Id":"x"}`)
	for _, tc := range []struct {
		request string
		next    http.Handler
		mention string
	}{
		{`POST /v1/object/product {"Name":"x"}`, saved, "EffectiveEndDate"},
		{`PUT /v1/object/product/p {"EffectiveEndDate":"1/5/2026"}`, saved, "EffectiveEndDate"},
		{`PUT /v1/object/product/p {"Description":null}`, saved, "Description"},
		{`PUT /v1/object/product-rate-plan/r {"ActiveCurrencies":["USD"]}`, saved, "ActiveCurrencies"},
		{charge + `{"ChargeModel":"FlatFee"}`, saved, `spells it "Flat Fee Pricing"`},
		{charge + `{"ApplyDiscountTo":"USAGE (4)"}`, saved, `spells it "USAGE"`},
		{charge + `{"ProductRatePlanChargeTierData":{"ProductRatePlanChargeTier":[{"Price":"5"}]}}`, saved, "0/Price"},
		{`POST /v1/action/update {"type":"Product","objects":[{"Name":"x"}]}`, canned(200, `[]`), "request"},
		{"GET /object-query/products?pageSize=100", canned(200, `{}`), "pageSize"},
		{"GET /object-query/products?limit=5", canned(200, `{}`), `"limit"`},
		{"GET /v1/nope", saved, "no matching operation"},
		{"GET /client/v4/accounts/a/billable/usage?metric=x", canned(500, ""), `"metric"`},

		{"GET /v1/object/product/p", canned(200, `{"Name":5}`), "reply 200"},
		{"GET /v1/object/product/p", canned(418, `{}`), "reply 418"},
		{"GET /v1/product-rate-plan-charges/c", canned(200, `{"model":"Flat Fee Pricing"}`), `spells it "FlatFee"`},
		{"GET /client/v4/zones/z/available_plans", canned(200, `{"success":true,"errors":[],"messages":[],"result":[{"price":"5"}]}`), "price"},
	} {
		if got := reportsOf(t, request(tc.request), tc.next); !strings.Contains(got, tc.mention) || len(got) > 600 {
			t.Errorf("%s: want a short report that mentions %s, got %q", tc.request, tc.mention, got)
		}
	}
}

func TestCheckLetsPass(t *testing.T) {
	sharedDir(t)
	const product = "GET /v1/object/product/p"
	for _, tc := range []struct {
		request string
		next    http.Handler
	}{
		{"POST /?PlanName=basic", canned(200, "?")},
		{"GET /sandbox/requests", canned(200, "?")},
		{"GET /client/v4/accounts/a/billable/usage", canned(200, `{"success":true,"errors":null,"messages":null,"result":[{
			"ChargeCategory":"Usage","ChargeDescription":"","ChargeFrequency":"Usage-Based","ConsumedUnit":"","x_BillableMetricId":"m",
			"ChargePeriodStart":"2026-01-01T00:00:00Z","ChargePeriodEnd":"2026-01-02T00:00:00Z",
			"HostProviderName":"","InvoiceIssuerName":"","ServiceProviderName":""}]}`)},
		{product, canned(429, "?")},
		{product, canned(502, "<html>")},
		{product, canned(200, `{"Na`, "Content-Length", "9")},
		{product, canned(404, "<html>", sandbox.FaultHeader, "injected")},
	} {
		if got := reportsOf(t, request(tc.request), tc.next); got != "" {
			t.Errorf("%s: %s", tc.request, got)
		}
	}
}

func TestCheckReadsGzipAndPassesItOn(t *testing.T) {
	sharedDir(t)
	var zipped bytes.Buffer
	zw := gzip.NewWriter(&zipped)
	_, _ = io.WriteString(zw, `{"Name":5,"Id":5}`)
	zw.Close()
	r := request("PUT /v1/object/product/p " + zipped.String())
	r.Header.Set("Content-Encoding", "gzip")
	got := reportsOf(t, r, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		canned(200, string(body), "Content-Encoding", "gzip").ServeHTTP(w, r)
	}))
	if !strings.Contains(got, "/Name") || !strings.Contains(got, "/Id") {
		t.Errorf("want the request's Name and the reply's Id reported, got %q", got)
	}
}

func TestCheckIsOffWithoutTheDescriptions(t *testing.T) {
	t.Setenv(sharedDirEnv, "")
	next := http.NewServeMux()
	if Check(t, next) != http.Handler(next) {
		t.Error("the handler was wrapped")
	}
}
