package acctest

import (
	"net/http/httptest"
	"testing"

	"github.com/rateplan/terraform-provider-rateplan/internal/acctest/apispec"
	"github.com/rateplan/terraform-provider-rateplan/internal/sandbox"
)

// Sandbox serves all three vendors for the length of the test, and points the environment at them.
// Traffic that breaks the vendors' API descriptions fails the test.
func Sandbox(t *testing.T, options sandbox.Options) *sandbox.Server {
	t.Helper()
	Isolate(t)
	server := sandbox.New(options)
	listener := httptest.NewServer(apispec.Check(t, server))
	t.Cleanup(listener.Close)
	for name, value := range server.Env(listener.URL) {
		t.Setenv(name, value)
	}
	return server
}
