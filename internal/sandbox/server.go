// Package sandbox serves the Zuora, Cloudflare and Alibaba Cloud APIs from
// memory. It keeps state and is as strict as the vendors are known to be.
//
// It shares no code with the clients, so that one mistake cannot hide on both
// sides. Values are held as JSON text, so no amount passes through a float.
package sandbox

import (
	"context"
	"math/rand/v2"
	"net/http"
	"strings"
	"sync"
	"time"
)

// The Cloudflare zone and account that exist.
const (
	ZoneID    = "023e105f4ecef8ad9ca31a8372d0c353"
	AccountID = "023e105f4ecef8ad9ca31a8372d0c353"
)

// The credentials that the sandbox accepts. They have the vendors' lengths and
// are distinctive, so that a test can search a log for them.
const (
	ZuoraClientID        = "5a4db0c5-0000-4000-8000-c11e471d0001"
	ZuoraClientSecret    = "sandbox-zuora-client-secret-Zq7Xw2"
	CloudflareToken      = "sandbox-cloudflare-api-token-Kp4Vn8Rt2Yb"
	CloudflareEmail      = "sandbox-user@example.com"
	CloudflareKey        = "5a4db0c5c10adf1a4e0a91ce75a4db0c5c10a"
	AlibabaKeyID         = "SandboxAlibabaKeyId00001"
	AlibabaKeySecret     = "SandboxAlibabaKeySecretHs5Jd9"
	AlibabaSTSKeyID      = "STS.SandboxAlibabaKeyId00002"
	AlibabaSTSKeySecret  = "SandboxAlibabaSTSKeySecretMw3Lc6"
	AlibabaSecurityToken = "SandboxAlibabaSecurityTokenGf8Ue1"

	// ZuoraTokenPrefix starts every access token that the sandbox issues.
	ZuoraTokenPrefix = "sandbox-zuora-token-"
)

// Options configure a Server. The zero value is fast, reliable and unmetered.
type Options struct {
	// Latency delays every vendor request.
	Latency time.Duration
	// FaultRate is the share of vendor requests to spoil, from 0 to 1.
	FaultRate float64
	// FaultSeed picks the sequence of those faults.
	FaultSeed uint64
	// Quota is the number of requests each vendor serves in a QuotaWindow,
	// which is a minute by default. Zero means no limit.
	Quota       int
	QuotaWindow time.Duration
	// TokenTTL is the life of a Zuora token, by default 3599 seconds.
	TokenTTL time.Duration
	// Now is the clock of tokens, quotas, timestamps and Alibaba's date check.
	Now func() time.Time
	// Switches choose the other answer to facts that are unverified.
	Switches Switches
	// DiscardRequests counts requests without keeping them, for long runs.
	DiscardRequests bool
}

// Server is an http.Handler for all three vendors. It is safe for concurrent use.
type Server struct {
	// mu guards everything below. It is never held during a wait or a hook.
	mu         sync.Mutex
	opts       Options
	traffic    traffic
	faults     []*armedFault
	dice       *rand.Rand
	quotas     [vendorCount]quota
	zuora      *zuora
	cloudflare *cloudflare
	alibaba    *alibaba
}

// New returns a sandbox with an empty Zuora catalog and default vendor feeds.
func New(opts Options) *Server {
	if opts.Now == nil {
		opts.Now = time.Now
	}
	if opts.QuotaWindow <= 0 {
		opts.QuotaWindow = time.Minute
	}
	if opts.TokenTTL <= 0 {
		opts.TokenTTL = 3599 * time.Second
	}
	return &Server{
		opts:       opts,
		dice:       rand.New(rand.NewPCG(opts.FaultSeed, 1)),
		zuora:      newZuora(opts),
		cloudflare: newCloudflare(opts),
		alibaba:    newAlibaba(opts),
	}
}

// Env returns the environment that points the provider at a sandbox on baseURL.
func (s *Server) Env(baseURL string) map[string]string {
	baseURL = strings.TrimRight(baseURL, "/")
	return map[string]string{
		"ZUORA_ENDPOINT":                      baseURL,
		"ZUORA_CLIENT_ID":                     ZuoraClientID,
		"ZUORA_CLIENT_SECRET":                 ZuoraClientSecret,
		"CLOUDFLARE_BASE_URL":                 baseURL + cloudflareBase,
		"CLOUDFLARE_API_TOKEN":                CloudflareToken,
		"ALIBABA_CLOUD_ESA_ENDPOINT":          baseURL,
		"ALIBABA_CLOUD_ACCESS_KEY_ID":         AlibabaKeyID,
		"ALIBABA_CLOUD_ACCESS_KEY_SECRET":     AlibabaKeySecret,
		"ALIBABA_CLOUD_ECS_METADATA_DISABLED": "true",
	}
}

// SetLatency changes the delay of requests that arrive from now on.
func (s *Server) SetLatency(latency time.Duration) {
	s.locked(func() { s.opts.Latency = latency })
}

// ServeHTTP answers one request to a vendor or to a /sandbox route.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	c := readCall(w, r)
	if strings.HasPrefix(r.URL.Path, controlBase) {
		s.control(c).send(w, false)
		return
	}
	s.exchange(c).send(w, c.vendor == vendorZuora && c.acceptsGzip())
}

// exchange takes a call through limits, latency, faults and its handler. The
// call is out of flight before the reply leaves, so a client that waits for
// one reply before its next request never appears to overlap with itself.
func (s *Server) exchange(c *call) (rep reply) {
	var (
		fault   *Fault
		latency time.Duration
	)
	s.locked(func() {
		latency = s.opts.Latency
		s.traffic.enter(c, !s.opts.DiscardRequests)
		if s.meter(c); c.verdict != nil {
			return
		}
		fault = s.pickFault(c)
		if c.vendor == vendorZuora {
			s.zuora.admit(c)
		}
	})
	defer s.locked(func() {
		s.zuora.release(c)
		s.traffic.leave(c, rep.status)
	})

	pause(c.Context(), latency)
	if fault != nil {
		rep = s.spoil(c, fault)
	} else {
		rep = s.commit(c, nil)
	}
	return rep.with(c.limitHeader)
}

// commit runs the real handler. An Idempotency-Key keeps the reply, or stored
// in its place if that is set.
func (s *Server) commit(c *call, stored *reply) reply {
	s.mu.Lock()
	defer s.mu.Unlock()
	switch {
	case c.verdict != nil:
		return *c.verdict
	case c.vendor == vendorCloudflare:
		return s.cloudflare.serve(c)
	case c.vendor == vendorAlibaba:
		return s.alibaba.serve(c)
	}
	rep := s.zuora.serve(c)
	if stored == nil {
		stored = &rep
	}
	s.zuora.settle(c, *stored)
	return rep
}

func (s *Server) locked(f func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	f()
}

// pause waits for d and reports whether the client is still there.
func pause(ctx context.Context, d time.Duration) bool {
	if d <= 0 {
		return true
	}
	select {
	case <-time.After(d):
		return true
	case <-ctx.Done():
		return false
	}
}
