package sandbox_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/rateplan/terraform-provider-rateplan/internal/sandbox"
)

const key = "Idempotency-Key"

func TestTokens(t *testing.T) {
	r := start(t, sandbox.Options{TokenTTL: time.Minute})
	login := func(id, secret string, header ...string) answer {
		return r.post("/oauth/token", "grant_type=client_credentials&client_id="+id+"&client_secret="+secret,
			append([]string{"Content-Type", "application/x-www-form-urlencoded", "Authorization", ""}, header...)...)
	}
	id, secret := sandbox.ZuoraClientID, sandbox.ZuoraClientSecret
	login("x", secret).want(400, "path", "/oauth/token")
	login(id, "x").want(401)
	login(id, secret, "Authorization", "Basic eDp5").want(400)
	login(id, secret, "Zuora-Entity-Ids", sandbox.ZoneID).want(400)

	r.token = login(id, secret).want(200, "expires_in", "60", "token_type", "bearer").at("access_token")
	r.get("/v1/catalog/products").want(200)
	r.advance(time.Minute)
	r.get("/v1/catalog/products").want(401, "reasons.0.code", "90000011")
	r.token = r.IssueToken()
	r.ExpireTokens()
	r.get(productPath+"/x").want(401, "message", "Authentication error")
}

func TestHeadersAndGzip(t *testing.T) {
	r := start(t, sandbox.Options{})
	var zipped bytes.Buffer
	zw := gzip.NewWriter(&zipped)
	body := productBody("Edge", `"Notes__c":"`+strings.Repeat("x", 1000)+`"`)
	_, err := zw.Write([]byte(body))
	must(t, err)
	must(t, zw.Close())

	created := r.post(productPath, zipped.String(), "Content-Encoding", "gzip", "Accept-Encoding", "gzip", "Zuora-Track-Id", "run-1")
	equal(t, "small reply's encoding and track id", created.header.Get("Content-Encoding")+created.header.Get("Zuora-Track-Id"), "run-1")
	equal(t, "logged request", r.Requests()[0].Body+fmt.Sprint(r.Requests()[0].Status), body+"200")
	path := productPath + "/" + created.id()
	equal(t, "large reply's encoding", r.get(path, "Accept-Encoding", "gzip").header.Get("Content-Encoding"), "gzip")
	r.get(path).want(200, "Name", "Edge")

	r.get(path, "Zuora-Track-Id", "a:b").want(400)
	r.put(path, "{}", "Content-Encoding", "gzip").want(400)
	r.put(path, "{}", "Content-Type", "text/plain").want(400)
	r.put(path, "{}", key, "k").want(400)
}

func TestIdempotencyKeys(t *testing.T) {
	r := start(t, sandbox.Options{TokenTTL: 48 * time.Hour})
	_, plan := r.plan("")
	body := chargeBody(plan, usd5, "")
	duplicate := make(chan answer, 1)
	r.Inject(sandbox.Fault{Hook: func() { duplicate <- r.post(chargePath, body, key, "a") }})
	id := r.post(chargePath, body, key, "a").id()
	(<-duplicate).want(409)
	equal(t, "replayed id", r.post(chargePath, body, key, "a").id(), id)
	r.post(productPath, body, key, "a").want(422)

	r.post(chargePath, "{}", key, "b").want(400)
	r.post(chargePath, body, key, "b").want(400)
	equal(t, "charges and overlaps", len(r.Objects(sandbox.Charge))+r.WriteOverlaps(), 1)
	r.advance(24 * time.Hour)
	r.post(chargePath, body, key, "b").id()
}

func TestFaultsBeforeAndAfterTheCommit(t *testing.T) {
	for name, tc := range map[string]struct {
		fault                   sandbox.Fault
		broken                  bool
		committed, resendStatus int
	}{
		"gateway before": {sandbox.Fault{Status: 502}, false, 0, 200},
		"gateway after":  {sandbox.Fault{Status: 502, AfterCommit: true}, false, 1, 200},
		"dropped before": {sandbox.Fault{Drop: true}, true, 0, 200},
		"dropped after":  {sandbox.Fault{Drop: true, AfterCommit: true}, true, 1, 200},
		"truncated":      {sandbox.Fault{Truncate: true, AfterCommit: true}, true, 1, 200},
		"stored before":  {sandbox.Fault{Status: 500, Stored: true}, false, 0, 500},
		"stored after":   {sandbox.Fault{Status: 500, Stored: true, AfterCommit: true}, false, 1, 500},
	} {
		t.Run(name, func(t *testing.T) {
			r := start(t, sandbox.Options{})
			r.Inject(tc.fault)
			a := r.post(productPath, productBody("Edge", ""), key, "k")
			equal(t, "transport error", a.err != nil, tc.broken)
			if !tc.broken {
				equal(t, "has a request id", a.want(tc.fault.Status).header.Get("Zuora-Request-Id") != "", tc.fault.Stored)
			}
			equal(t, "products", len(r.Objects(sandbox.Product)), tc.committed)
			r.post(productPath, productBody("Edge", ""), key, "k").want(tc.resendStatus)
		})
	}
}

func TestFaultSelection(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.Inject(sandbox.Fault{Method: http.MethodPost, Path: "query", BodyContains: "Name", Skip: 1, Times: 2, Status: 503})
	r.get("/object-query/products").want(200)
	r.zoql("select Id from Product").want(200)
	for _, status := range []int{200, 503, 503, 200} {
		r.zoql("select Name from Product").want(status)
	}
	r.Inject(sandbox.Fault{Times: -1, Header: http.Header{"retry-after": {"7"}}})
	for range 2 {
		equal(t, "added header", r.get("/object-query/products").want(200).header.Get("Retry-After"), "7")
	}
	r.ClearFaults()
	equal(t, "header after clearing", r.get("/object-query/products").header.Get("Retry-After"), "")
}

func TestDelayEndsWhenTheClientLeaves(t *testing.T) {
	r := start(t, sandbox.Options{})
	r.Inject(sandbox.Fault{Delay: time.Hour, Hook: r.http.CloseClientConnections})
	equal(t, "transport error", r.post(productPath, productBody("Edge", "")).err != nil, true)
	r.http.Close() // waits for the handler
	equal(t, "products", len(r.Objects(sandbox.Product)), 0)
}

func TestFaultRateRepeatsForASeed(t *testing.T) {
	run := func(seed uint64) (outcomes string, spoiled int) {
		r := start(t, sandbox.Options{FaultRate: 0.3, FaultSeed: seed})
		for i := range 200 {
			a := r.post(productPath, productBody(fmt.Sprint(i), ""))
			outcomes += fmt.Sprint(a.status, a.err != nil)
			if a.status != 200 || a.err != nil {
				spoiled++
			}
		}
		committed := len(r.Objects(sandbox.Product))
		equal(t, "faults on both sides of the commit", committed > 200-spoiled && committed < 200, true)
		return outcomes, spoiled
	}
	first, spoiled := run(1)
	again, _ := run(1)
	other, _ := run(2)
	equal(t, "same seed, same faults", first == again && first != other, true)
	equal(t, "about 30% spoiled", spoiled > 40 && spoiled < 80, true)
}

func TestQuota(t *testing.T) {
	r := start(t, sandbox.Options{Quota: 1})
	equal(t, "remaining", r.get("/v1/catalog/products").want(200).header.Get("RateLimit-Remaining"), "0")
	r.advance(20 * time.Second)
	equal(t, "reset", r.get("/v1/catalog/products").want(429).header.Get("RateLimit-Reset"), "40")

	equal(t, "Cloudflare's header", r.get(plans).want(200).header.Get("Ratelimit"), `"default";r=0;t=60`)
	equal(t, "Cloudflare's wait", r.get(plans).want(429, "errors.0.code", "971").header.Get("Retry-After"), "60")
	r.alibaba("").want(200)
	hint := r.alibaba("").want(429, "Code", "Throttling.User").header.Get("X-Ratelimit-User-Api")
	equal(t, "Alibaba's wait", strings.HasSuffix(hint, "TimeLeft:60000"), true)

	r.advance(40 * time.Second)
	r.get("/v1/catalog/products").want(200)
}

func TestConcurrencyLimit(t *testing.T) {
	r := start(t, sandbox.Options{})
	var arrived, finished sync.WaitGroup
	release := make(chan struct{})
	arrived.Add(40)
	r.Inject(sandbox.Fault{Times: 40, Hook: func() { arrived.Done(); <-release }})
	for range 40 {
		finished.Go(func() { r.get("/v1/catalog/products") })
	}
	arrived.Wait()
	refused, query := r.get("/v1/catalog/products"), r.get("/object-query/products")
	close(release)
	finished.Wait()
	equal(t, "remaining", refused.want(429).header.Get("Concurrency-Limit-Remaining"), "0")
	query.want(200)
	equal(t, "peak", r.PeakConcurrency(), 41)
	r.get("/v1/catalog/products").want(200)
}

func TestControlRoutes(t *testing.T) {
	r := start(t, sandbox.Options{DiscardRequests: true})
	product, plan := r.plan("")
	r.post("/sandbox/fault-rate?value=1", "").want(204)
	r.post("/sandbox/latency?value=1h", "").want(204)
	equal(t, "count", r.get("/sandbox/requests").want(200).body, "2\n")
	equal(t, "kept requests", len(r.Requests()), 0)
	r.do(http.MethodDelete, "/sandbox/requests", "").want(204)
	equal(t, "count after a reset", r.RequestCount(), 0)
	r.post("/sandbox/fault-rate", "value=0").want(204)
	r.post("/sandbox/latency", "value=0").want(204)

	r.post("/sandbox/cloudflare/plans/pro?price=30.50", "").want(204)
	r.get(plans).want(200, "result.0.price", "30.50")
	r.post("/sandbox/alibaba/plans/basic?price=12.5", "").want(204)
	r.alibaba("Period=3&PlanName=basic").want(200, firstPlan+"Price", "37.5")
	r.post("/sandbox/zuora/rate-plans/"+plan+"/subscribe", "").want(204)
	equal(t, "undeletable", r.Remove(product) != nil, true)
	r.post("/sandbox/zuora/expire-tokens", "").want(204)
	r.get("/v1/catalog/products").want(401)

	for _, bad := range []string{"latency?value=5", "fault-rate?value=30", "cloudflare/plans/pro?price=1,5", "alibaba/plans/x?price=1"} {
		r.post("/sandbox/"+bad, "").want(400)
	}
	r.get("/sandbox/nope").want(404)
}
