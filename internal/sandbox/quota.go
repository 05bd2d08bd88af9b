package sandbox

import (
	"fmt"
	"net/http"
	"strconv"
	"time"
)

// quota counts one vendor's requests in a window that opens with the first.
type quota struct {
	used     int
	resetsAt time.Time
}

// meter charges a call to its vendor's quota, prepares the rate-limit headers,
// and refuses the call if the quota is spent.
func (s *Server) meter(c *call) {
	limit, window := s.opts.Quota, s.opts.QuotaWindow
	if limit <= 0 || c.URL.Path == tokenPath {
		return
	}
	q, now := &s.quotas[c.vendor], s.opts.Now()
	if !now.Before(q.resetsAt) {
		*q = quota{resetsAt: now.Add(window)}
	}
	q.used++
	remaining, left := max(limit-q.used, 0), q.resetsAt.Sub(now)

	h := c.limitHeader
	switch c.vendor {
	case vendorZuora:
		h.Set("RateLimit-Limit", fmt.Sprintf("%d, %[1]d;w=%d", limit, ceil(window, time.Second)))
		h.Set("RateLimit-Remaining", strconv.Itoa(remaining))
		h.Set("RateLimit-Reset", fmt.Sprint(ceil(left, time.Second)))
	case vendorCloudflare:
		h.Set("Ratelimit", fmt.Sprintf(`"default";r=%d;t=%d`, remaining, ceil(left, time.Second)))
		h.Set("Ratelimit-Policy", fmt.Sprintf(`"default";q=%d;w=%d`, limit, ceil(window, time.Second)))
	default:
		h.Set("X-Ratelimit-User-Api", fmt.Sprintf("Remain:%d,Limit:%d,Time:%d,TimeLeft:%d",
			remaining, limit, window.Milliseconds(), ceil(left, time.Millisecond)))
	}
	if q.used > limit {
		c.verdict = new(throttled(c, ceil(left, time.Second)))
	}
}

// throttled is the vendor's 429.
func throttled(c *call, seconds int64) reply {
	retry := http.Header{"Retry-After": {strconv.FormatInt(seconds, 10)}}
	switch c.vendor {
	case vendorZuora:
		return fromZuora(c, zuoraMessage(http.StatusTooManyRequests, "request exceeded limit")).with(retry)
	case vendorCloudflare:
		return cloudflareError(http.StatusTooManyRequests, 971, "Please wait and consider throttling your request speed").with(retry)
	default:
		return alibabaError("Throttling.User", "") // Alibaba's hint is TimeLeft, not Retry-After
	}
}

func ceil(d, unit time.Duration) int64 { return int64((d + unit - 1) / unit) }
