package acctest

import (
	"errors"
	"fmt"
	"strings"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/terraform"
)

// Verify makes a check of a function that looks at the server.
func Verify(check func() error) resource.TestCheckFunc {
	return func(*terraform.State) error { return check() }
}

// Attributes checks attributes of one resource or data source, given as "name=value". Without
// the "=value", the attribute must be null.
func Attributes(address string, want ...string) resource.TestCheckFunc {
	checks := make([]resource.TestCheckFunc, len(want))
	for i, pair := range want {
		if name, value, set := strings.Cut(pair, "="); set {
			checks[i] = resource.TestCheckResourceAttr(address, name, value)
		} else {
			checks[i] = resource.TestCheckNoResourceAttr(address, name)
		}
	}
	return resource.ComposeAggregateTestCheckFunc(checks...)
}

// Texts is anything with fields to compare, such as an object in the sandbox.
type Texts interface{ Text(field string) string }

// Fields compares an object on the server with "Field=value" pairs. An empty value means null.
func Fields(o Texts, want ...string) error {
	var errs []error
	for _, pair := range want {
		if name, value, _ := strings.Cut(pair, "="); o.Text(name) != value {
			errs = append(errs, fmt.Errorf("%q in Zuora has %s = %q, want %q", o.Text("Name"), name, o.Text(name), value))
		}
	}
	return errors.Join(errs...)
}
