package sandbox

import (
	"net/http"
	"net/url"
)

// Request is a vendor request that the sandbox received.
type Request struct {
	Method, Path string
	Query        url.Values
	Header       http.Header
	Body         string // decompressed
	Status       int    // 0 while in flight, and for a dropped connection
}

type traffic struct {
	log                   []*Request
	count, inFlight, peak int
}

func (t *traffic) enter(c *call, keep bool) {
	t.count++
	t.inFlight++
	t.peak = max(t.peak, t.inFlight)
	if keep {
		c.logged = &Request{Method: c.Method, Path: c.URL.Path, Query: c.URL.Query(), Header: c.Header.Clone(), Body: c.body}
		t.log = append(t.log, c.logged)
	}
}

func (t *traffic) leave(c *call, status int) {
	t.inFlight--
	if c.logged != nil {
		c.logged.Status = status
	}
}

// Requests returns the vendor requests since the last reset, in order of arrival.
func (s *Server) Requests() []Request {
	s.mu.Lock()
	defer s.mu.Unlock()
	requests := make([]Request, len(s.traffic.log))
	for i, r := range s.traffic.log {
		requests[i] = *r
	}
	return requests
}

// RequestCount returns the number of vendor requests since the last reset.
func (s *Server) RequestCount() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.traffic.count
}

// PeakConcurrency returns the most requests in flight at once since the last reset.
func (s *Server) PeakConcurrency() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.traffic.peak
}

// WriteOverlaps returns how often, since the last reset, a write arrived while
// another within the same product was in flight.
func (s *Server) WriteOverlaps() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.zuora.overlaps
}

// ResetRequests empties the request log and zeroes the three figures above.
func (s *Server) ResetRequests() {
	s.locked(func() {
		s.traffic = traffic{inFlight: s.traffic.inFlight}
		s.zuora.overlaps = 0
	})
}
