package vendors_test

import (
	"cmp"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/rateplan/terraform-provider-rateplan/internal/acctest"
	"github.com/rateplan/terraform-provider-rateplan/internal/vendors"
)

// serveHeaders answers one request with body, and passes on its headers.
func serveHeaders(t *testing.T, body string) (url string, headers chan http.Header) {
	t.Helper()
	headers = make(chan http.Header, 1)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		headers <- r.Header
		_, _ = io.WriteString(w, body)
	}))
	t.Cleanup(server.Close)
	return server.URL, headers
}

func inherit(t *testing.T, variables ...map[string]string) {
	t.Helper()
	acctest.Isolate(t)
	for _, set := range variables {
		for name, value := range set {
			t.Setenv(name, value)
		}
	}
}

func TestCloudflareCredentials(t *testing.T) {
	type settings = vendors.CloudflareSettings
	all := map[string]string{"CLOUDFLARE_API_TOKEN": " env-token\n", "CLOUDFLARE_EMAIL": "env@example.com", "CLOUDFLARE_API_KEY": "env-key"}
	for name, c := range map[string]struct {
		settings      settings
		env           map[string]string
		sends, refuse string
	}{
		"inherited token beats inherited key":  {env: all, sends: "Bearer env-token||"},
		"inherited key":                        {env: map[string]string{"CLOUDFLARE_EMAIL": "env@example.com\n", "CLOUDFLARE_API_KEY": "\tenv-key"}, sends: "|env@example.com|env-key"},
		"configured token":                     {settings: settings{APIToken: "own-token\n"}, env: all, sends: "Bearer own-token||"},
		"configured key beats inherited token": {settings: settings{Email: "own@example.com", APIKey: "own-key"}, env: all, sends: "|own@example.com|own-key"},
		"configured email with inherited key":  {settings: settings{Email: "own@example.com"}, env: all, sends: "|own@example.com|env-key"},
		"blank attributes are unset":           {settings: settings{APIToken: " ", APIKey: "\n"}, env: all, sends: "Bearer env-token||"},
		"nothing":                              {refuse: "Set CLOUDFLARE_API_TOKEN"},
		"email alone":                          {settings: settings{Email: "own@example.com"}, refuse: "set cloudflare.api_key"},
		"key alone":                            {env: map[string]string{"CLOUDFLARE_API_KEY": "env-key"}, refuse: "set cloudflare.email"},
		"both kinds":                           {settings: settings{APIToken: "own-token", APIKey: "own-key"}, refuse: "remove one"},
		"a whole header":                       {settings: settings{APIToken: "Bearer own-token"}, refuse: `without "Bearer"`},
		"plain http":                           {settings: settings{Endpoint: "http://api.example"}, env: all, refuse: "loopback only"},
	} {
		t.Run(name, func(t *testing.T) {
			inherit(t, c.env)
			url, headers := serveHeaders(t, `{"success": true, "result": []}`)
			c.settings.Endpoint = cmp.Or(c.settings.Endpoint, url)
			client, err := vendors.New(vendors.Settings{Cloudflare: c.settings}).Cloudflare()
			if c.refuse != "" {
				if err == nil || !strings.Contains(err.Error(), c.refuse) {
					t.Errorf("got %v, want an error that says %q", err, c.refuse)
				}
				return
			}
			if err != nil || len(headers) != 0 {
				t.Fatalf("building the client gave %v and made %d requests", err, len(headers))
			}
			if _, err := client.Plans(t.Context(), strings.Repeat("a", 32)); err != nil {
				t.Fatal(err)
			}
			h := <-headers
			if got := h.Get("Authorization") + "|" + h.Get("X-Auth-Email") + "|" + h.Get("X-Auth-Key"); got != c.sends {
				t.Errorf("sent %q, want %q", got, c.sends)
			}
		})
	}
}

func TestCloudflareAndAlibabaWaitForUnknownSettings(t *testing.T) {
	inherit(t, map[string]string{"CLOUDFLARE_API_TOKEN": "env-token", "ALICLOUD_ACCESS_KEY": "id", "ALICLOUD_SECRET_KEY": "secret"})
	clients := vendors.New(vendors.Settings{
		Cloudflare: vendors.CloudflareSettings{Unknown: "cloudflare.api_token"},
		Alibaba:    vendors.AlibabaSettings{Unknown: "alibaba.site"},
	})
	_, cloudflareErr := clients.Cloudflare()
	_, alibabaErr := clients.Alibaba()
	for want, err := range map[string]error{"cloudflare.api_token": cloudflareErr, "alibaba.site": alibabaErr} {
		if unknown, ok := errors.AsType[*vendors.UnknownError](err); !ok || unknown.Attribute != want {
			t.Errorf("got %v, want an UnknownError for %s", err, want)
		}
	}
}
