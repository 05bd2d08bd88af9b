package vendors

import (
	"strings"
	"testing"
)

// These cases only build a configuration. None makes a request.
func TestZuoraConfig(t *testing.T) {
	client := map[string]string{"ZUORA_CLIENT_ID": " id\n", "ZUORA_CLIENT_SECRET": "secret\r\n", "ZUORA_ENDPOINT": "http://127.0.0.1:1/"}
	for name, c := range map[string]struct {
		settings ZuoraSettings
		env      map[string]string
		want     string
	}{
		"variables, trimmed":          {ZuoraSettings{}, client, "http://127.0.0.1:1 id secret "},
		"attributes beat variables":   {ZuoraSettings{Environment: "eu-sandbox", ClientID: "mine"}, client, "https://rest.sandbox.eu.zuora.com mine secret "},
		"an environment by variable":  {ZuoraSettings{AccessToken: "t"}, map[string]string{"ZUORA_ENVIRONMENT": "us1-production"}, "https://rest.na.zuora.com   t"},
		"no default tenant":           {ZuoraSettings{AccessToken: "t"}, nil, "no Zuora tenant is chosen"},
		"an unknown environment":      {ZuoraSettings{}, map[string]string{"ZUORA_ENVIRONMENT": "prod"}, `"prod" is not a Zuora environment`},
		"no credentials":              {ZuoraSettings{Environment: "ap-test"}, nil, "set ZUORA_CLIENT_ID and ZUORA_CLIENT_SECRET"},
		"half a client":               {ZuoraSettings{Environment: "ap-test", ClientID: "id"}, nil, "has no secret"},
		"plain http":                  {ZuoraSettings{Endpoint: "http://rest.zuora.com"}, client, "loopback only"},
		"a track id with a new line":  {ZuoraSettings{TrackID: "a\nX-Evil 1"}, client, "zuora.track_id must be"},
		"two entities":                {ZuoraSettings{EntityID: "a,b"}, client, "zuora.entity_id must be one id"},
		"a setting that is not known": {ZuoraSettings{Unknown: "zuora.endpoint"}, client, "zuora.endpoint setting is not known until apply"},
	} {
		t.Run(name, func(t *testing.T) {
			for _, suffix := range strings.Fields("ENDPOINT ENVIRONMENT CLIENT_ID CLIENT_SECRET ACCESS_TOKEN ENTITY_ID ORG_IDS TRACK_ID") {
				t.Setenv("ZUORA_"+suffix, c.env["ZUORA_"+suffix])
			}
			config, err := c.settings.Config()
			got := strings.Join([]string{config.Endpoint, config.ClientID, config.ClientSecret, config.AccessToken}, " ")
			if err != nil && !strings.Contains(err.Error(), c.want) || err == nil && got != c.want {
				t.Errorf("got %q, %v; want %q", got, err, c.want)
			}
		})
	}
}
