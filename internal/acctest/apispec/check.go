// Package apispec checks Zuora and Cloudflare traffic against the vendors'
// OpenAPI descriptions. The sandbox and the clients follow the same notes, so
// this is the check that does not share their misreadings.
package apispec

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"

	"github.com/rateplan/terraform-provider-rateplan/internal/sandbox"
)

// Check wraps next so that every Zuora and Cloudflare request, and its reply,
// is validated, and each violation fails t. It leaves the traffic unchanged.
//
// Replies with status 429 or 5xx, cut short, or made up by a sandbox fault are
// not validated. The descriptions may not be redistributed, so they are read
// from RATEPLAN_SHARED_DIR; without it, Check returns next.
func Check(t testing.TB, next http.Handler) http.Handler {
	t.Helper()
	if os.Getenv(sharedDirEnv) == "" {
		return next
	}
	specs, err := loadOnce()
	if err != nil {
		t.Fatalf("loading the API descriptions: %v", err)
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		router := specs.routerFor(r.URL.Path)
		if router == nil {
			next.ServeHTTP(w, r)
			return
		}
		body, err := io.ReadAll(r.Body)
		if err != nil {
			panic(http.ErrAbortHandler) // the client left while sending
		}
		x := exchange{request: r.Clone(context.WithoutCancel(r.Context())), requestBody: body, ResponseWriter: w}
		r.Body = io.NopCloser(bytes.NewReader(body))
		// Deferred, since a handler drops a connection by panicking.
		defer func() {
			if err := x.validate(router); err != nil {
				t.Errorf("%s %s breaks the API description: %v", r.Method, r.URL.RequestURI(), err)
			}
		}()
		next.ServeHTTP(&x, r)
	})
}

// exchange is a request, and a ResponseWriter that keeps a copy of the reply.
type exchange struct {
	http.ResponseWriter
	request     *http.Request
	requestBody []byte
	status      int
	replyBody   bytes.Buffer
}

func (x *exchange) WriteHeader(status int) {
	x.status = status
	x.ResponseWriter.WriteHeader(status)
}

func (x *exchange) Write(p []byte) (int, error) {
	if x.status == 0 {
		x.status = http.StatusOK
	}
	x.replyBody.Write(p)
	return x.ResponseWriter.Write(p)
}

// Unwrap lets http.ResponseController reach the connection.
func (x *exchange) Unwrap() http.ResponseWriter { return x.ResponseWriter }

func (x *exchange) validate(router routers.Router) error {
	r := x.request
	route, params, err := router.FindRoute(r)
	if err != nil {
		return err
	}
	options := &openapi3filter.Options{
		IncludeResponseStatus: true,
		SkipSettingDefaults:   true,
		AuthenticationFunc:    openapi3filter.NoopAuthenticationFunc,
		// Tests send wrong credentials on purpose, and of any length.
		ExcludeRequestBody: r.URL.Path == tokenPath && x.status != http.StatusOK,
	}
	options.WithCustomSchemaErrorFunc(describe)
	input := &openapi3filter.RequestValidationInput{Request: r, PathParams: params, Route: route, Options: options}
	return errors.Join(x.validateRequest(input), x.validateReply(input))
}

func (x *exchange) validateRequest(input *openapi3filter.RequestValidationInput) error {
	r := input.Request
	for name := range r.URL.Query() {
		if input.Route.Operation.Parameters.GetByInAndName(openapi3.ParameterInQuery, name) == nil {
			return fmt.Errorf("request: there is no query parameter %q", name)
		}
	}
	body, err := decompress(r.Header, x.requestBody)
	if err == nil {
		r.Body, r.ContentLength, r.GetBody = io.NopCloser(bytes.NewReader(body)), int64(len(body)), nil
		err = openapi3filter.ValidateRequest(r.Context(), input)
	}
	if err != nil {
		return fmt.Errorf("request: %w", err)
	}
	return nil
}

func (x *exchange) validateReply(input *openapi3filter.RequestValidationInput) error {
	header := x.Header()
	length, err := strconv.Atoi(header.Get("Content-Length"))
	cutShort := err == nil && length > x.replyBody.Len()
	if x.status == 0 || x.status == http.StatusTooManyRequests || x.status >= 500 || cutShort || header.Get(sandbox.FaultHeader) != "" {
		return nil
	}
	body, err := decompress(header, x.replyBody.Bytes())
	if err == nil {
		reply := &openapi3filter.ResponseValidationInput{RequestValidationInput: input, Status: x.status, Header: header, Options: input.Options}
		err = openapi3filter.ValidateResponse(input.Request.Context(), reply.SetBodyBytes(body))
	}
	if err != nil {
		return fmt.Errorf("reply %d: %w", x.status, err)
	}
	return nil
}

func decompress(header http.Header, body []byte) ([]byte, error) {
	if !strings.EqualFold(header.Get("Content-Encoding"), "gzip") {
		return body, nil
	}
	zr, err := gzip.NewReader(bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(zr)
}

// describe gives the path and reason of the innermost cause. The library's own
// message prints every enclosing schema and value, which runs to pages.
func describe(err *openapi3.SchemaError) string {
	path := err.JSONPointer()
	for {
		inner, found := errors.AsType[*openapi3.SchemaError](err.Origin)
		if !found {
			break
		}
		err = inner
		if pointer := err.JSONPointer(); len(pointer) > len(path) {
			path = pointer
		}
	}
	return fmt.Sprintf("at /%s: %s (got %.80s)", strings.Join(path, "/"), err.Reason, fmt.Sprint(err.Value))
}
