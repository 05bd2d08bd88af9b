package sandbox

import (
	"fmt"
	"net/http"
	"strings"
	"time"
)

// FaultHeader marks a reply that a fault made up, so that a check of the
// traffic can tell it from the sandbox's own.
const FaultHeader = "X-Sandbox-Fault"

// Fault spoils the vendor requests that it matches. With none of Status, Drop
// and Truncate, the real reply is sent.
type Fault struct {
	// Method, Path and BodyContains select requests. Path is a substring of
	// the path. Empty matches all.
	Method, Path string
	BodyContains string
	// Skip lets that many matches pass first. Times is how many are then
	// spoiled: once for 0, always if negative.
	Skip, Times int
	// AfterCommit runs the real handler first, then spoils its reply.
	AfterCommit bool
	// Stored keeps the failure under the request's Idempotency-Key, so that it
	// is replayed. It comes from Zuora itself, and so has a Zuora-Request-Id.
	Stored bool
	// Status, Header and Body replace the reply. Without a Status, Header is
	// added to the real one.
	Status int
	Header http.Header
	Body   string
	// Drop closes the connection with no reply.
	Drop bool
	// Truncate cuts the body short. Without a Status that is the real body, so
	// the handler does run.
	Truncate bool
	// Delay holds the reply back. It ends early if the client goes away, and a
	// request that was not yet committed then never is.
	Delay time.Duration
	// Hook is called when the fault fires: after the commit if AfterCommit,
	// and before the delay. It may call the Server.
	Hook func()
}

type armedFault struct {
	Fault
	seen int
}

// Inject arms a fault. Of several that could fire, the oldest does.
func (s *Server) Inject(f Fault) {
	s.locked(func() { s.faults = append(s.faults, &armedFault{Fault: f}) })
}

// ClearFaults disarms every injected fault. The fault rate stays.
func (s *Server) ClearFaults() {
	s.locked(func() { s.faults = nil })
}

// SetFaultRate changes the share of requests that get a random fault.
func (s *Server) SetFaultRate(rate float64) {
	s.locked(func() { s.opts.FaultRate = rate })
}

func (s *Server) pickFault(c *call) *Fault {
	for _, f := range s.faults {
		if f.Method != "" && f.Method != c.Method ||
			!strings.Contains(c.URL.Path, f.Path) || !strings.Contains(c.body, f.BodyContains) {
			continue
		}
		f.seen++
		if f.seen > f.Skip && (f.Times < 0 || f.seen-f.Skip <= max(f.Times, 1)) {
			return &f.Fault
		}
	}
	if s.opts.FaultRate <= 0 || s.dice.Float64() >= s.opts.FaultRate {
		return nil
	}
	menu := s.faultMenu(c)
	return &menu[s.dice.IntN(len(menu))]
}

// faultMenu lists what can plausibly go wrong with a call.
func (s *Server) faultMenu(c *call) []Fault {
	menu := []Fault{
		faultOf(throttled(c, 0)),
		gatewayFault(http.StatusBadGateway, false),
		{Status: http.StatusServiceUnavailable},
		gatewayFault(http.StatusGatewayTimeout, false),
		{Drop: true},
		{AfterCommit: true, Drop: true},
		{AfterCommit: true, Truncate: true},
		gatewayFault(http.StatusBadGateway, true),
		{AfterCommit: true, Status: http.StatusGatewayTimeout},
	}
	switch c.vendor {
	case vendorCloudflare:
		return append(menu, faultOf(cloudflareError(http.StatusInternalServerError, 500, "Internal Server Error")))
	case vendorAlibaba:
		return append(menu, AlibabaFault("InternalError"))
	}
	before := faultOf(jsonReply(http.StatusInternalServerError, reasons(50000099, "An internal error occurred.").json()))
	before.Stored = true
	after := before
	after.AfterCommit = true
	menu = append(menu, before, after)
	if c.under(crudBase) && c.Method != http.MethodGet {
		lock := faultOf(s.zuora.crudFailure(c, errLocked))
		lock.Stored = true
		menu = append(menu, lock)
	}
	return menu
}

func faultOf(r reply) Fault { return Fault{Status: r.status, Header: r.header, Body: r.body} }

func gatewayFault(status int, afterCommit bool) Fault {
	page := fmt.Sprintf("<html><body><h1>%d %s</h1></body></html>", status, http.StatusText(status))
	return Fault{AfterCommit: afterCommit, Status: status, Body: page}
}

// spoil plays a fault out on a call.
func (s *Server) spoil(c *call, f *Fault) reply {
	header := http.Header{}
	for name, list := range f.Header {
		header[http.CanonicalHeaderKey(name)] = list
	}
	madeUp := reply{status: f.Status, header: header, body: f.Body}.with(http.Header{
		"Content-Type": {guessContentType(f.Body)},
		FaultHeader:    {"injected"},
	})
	var stored *reply
	if f.Stored && f.Status != 0 && c.vendor == vendorZuora {
		madeUp = fromZuora(c, madeUp)
		stored = &madeUp
	}

	var rep reply
	if f.AfterCommit {
		rep = s.commit(c, stored)
	} else if stored != nil {
		s.locked(func() { s.zuora.settle(c, madeUp) })
	}
	if f.Hook != nil {
		f.Hook()
	}
	if !pause(c.Context(), f.Delay) || f.Drop {
		return reply{}
	}
	if f.Status != 0 {
		rep = madeUp
	} else if !f.AfterCommit {
		rep = s.commit(c, nil)
	}
	rep.truncate = f.Truncate
	return rep.with(header)
}

func guessContentType(body string) string {
	if isStructured(strings.TrimSpace(body)) {
		return jsonType
	}
	return "text/html"
}
