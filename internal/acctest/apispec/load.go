package apispec

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/getkin/kin-openapi/openapi2"
	"github.com/getkin/kin-openapi/openapi2conv"
	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/routers"
	"github.com/getkin/kin-openapi/routers/gorillamux"
)

const (
	sharedDirEnv   = "RATEPLAN_SHARED_DIR"
	cloudflareBase = "/client/v4"
	tokenPath      = "/oauth/token"
)

// documents are the two descriptions, for an exception to amend.
type documents struct{ zuora, cloudflare *openapi3.T }

type specs struct{ zuora, cloudflare routers.Router }

var loadOnce = sync.OnceValues(func() (specs, error) { return load(os.Getenv(sharedDirEnv)) })

// routerFor returns nil for a path that is neither vendor's.
func (s specs) routerFor(path string) routers.Router {
	switch {
	case strings.HasPrefix(path, cloudflareBase+"/"):
		return s.cloudflare
	case path == tokenPath, strings.HasPrefix(path, "/v1/"), strings.HasPrefix(path, "/object-query/"):
		return s.zuora
	}
	return nil
}

func load(dir string) (s specs, err error) {
	var d documents
	if d.zuora, err = loadSwagger(filepath.Join(dir, "data", "zuora", "zuora-catalog.openapi.json")); err != nil {
		return s, fmt.Errorf("for Zuora: %w", err)
	}
	if d.cloudflare, err = openapi3.NewLoader().LoadFromFile(filepath.Join(dir, "data", "cloudflare", "openapi-subset.json")); err != nil {
		return s, fmt.Errorf("for Cloudflare: %w", err)
	}
	for _, e := range exceptions {
		e.amend(d)
	}
	// Match on the path alone, since the traffic goes to loopback.
	d.zuora.Servers, d.cloudflare.Servers = nil, openapi3.Servers{{URL: cloudflareBase}}
	if s.zuora, err = gorillamux.NewRouter(d.zuora); err != nil {
		return s, err
	}
	s.cloudflare, err = gorillamux.NewRouter(d.cloudflare)
	return s, err
}

func loadSwagger(path string) (*openapi3.T, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var swagger openapi2.T
	if err := json.Unmarshal(data, &swagger); err != nil {
		return nil, err
	}
	return openapi2conv.ToV3(&swagger)
}
