package sandbox

import (
	"cmp"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"time"
)

const controlBase = "/sandbox/"

// ControlHelp describes the routes that steer a running sandbox. They need no
// credentials, are not counted, and meet no latency or faults.
const ControlHelp = `  GET    /sandbox/requests                          print the request count
  DELETE /sandbox/requests                          reset it
  POST   /sandbox/latency?value=150ms               set the latency
  POST   /sandbox/fault-rate?value=0.3              set the fault rate
  POST   /sandbox/cloudflare/plans/pro?price=30     set a plan's price
  POST   /sandbox/alibaba/plans/basic?price=12.5    set a plan's monthly price
  POST   /sandbox/zuora/rate-plans/ID/subscribe     put a rate plan in use
  POST   /sandbox/zuora/expire-tokens               end every access token`

var controlRoutes = []route[*Server]{
	{http.MethodGet, controlBase + "requests", func(s *Server, _ *call) reply {
		return plain(http.StatusOK, strconv.Itoa(s.RequestCount()))
	}},
	{http.MethodDelete, controlBase + "requests", func(s *Server, _ *call) reply {
		s.ResetRequests()
		return done(nil)
	}},
	{http.MethodPost, controlBase + "latency", func(s *Server, c *call) reply {
		latency, err := time.ParseDuration(c.param("value"))
		if err != nil || latency < 0 {
			return done(fmt.Errorf("value must be a duration such as 150ms, not %q", c.param("value")))
		}
		s.SetLatency(latency)
		return done(nil)
	}},
	{http.MethodPost, controlBase + "fault-rate", func(s *Server, c *call) reply {
		if rate, err := strconv.ParseFloat(c.param("value"), 64); err == nil && rate >= 0 && rate <= 1 {
			s.SetFaultRate(rate)
			return done(nil)
		}
		return done(fmt.Errorf("value must be a number from 0 to 1, not %q", c.param("value")))
	}},
	{http.MethodPost, controlBase + "cloudflare/plans/*", func(s *Server, c *call) reply {
		return done(s.SetCloudflarePlanPrice(c.args[0], c.param("price")))
	}},
	{http.MethodPost, controlBase + "alibaba/plans/*", func(s *Server, c *call) reply {
		return done(s.SetAlibabaPlanPrice(c.args[0], c.param("price")))
	}},
	{http.MethodPost, controlBase + "zuora/rate-plans/*/subscribe", func(s *Server, c *call) reply {
		return done(s.Subscribe(c.args[0]))
	}},
	{http.MethodPost, controlBase + "zuora/expire-tokens", func(s *Server, _ *call) reply {
		s.ExpireTokens()
		return done(nil)
	}},
}

func (s *Server) control(c *call) reply {
	return dispatch(s, controlRoutes, c, func(status int) reply {
		return plain(status, "The sandbox's own routes are:\n"+ControlHelp)
	})
}

// param reads a value from the query or, as curl -d sends it, from the body.
func (c *call) param(name string) string {
	return strings.TrimSpace(cmp.Or(c.query.Get(name), c.formValue(name)))
}

func done(err error) reply {
	if err != nil {
		return plain(http.StatusBadRequest, err.Error())
	}
	return reply{status: http.StatusNoContent}
}

func plain(status int, text string) reply {
	return reply{status: status, header: http.Header{"Content-Type": {"text/plain; charset=utf-8"}}, body: text + "\n"}
}
