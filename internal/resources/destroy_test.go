package resources_test

import (
	"testing"
	"time"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"

	"github.com/rateplan/terraform-provider-rateplan/internal/acctest"
	"github.com/rateplan/terraform-provider-rateplan/internal/sandbox"
)

const nothing = "# Nothing is left.\n"

func TestAccDeleteYieldsToChildrenUnlessForced(t *testing.T) {
	s := newTenant(t, sandbox.Switches{})
	force := attrs{"force_destroy": "true"}
	acctest.Run(t,
		resource.TestStep{Config: parents + charge("left", attrs{"deletion_policy": `"abandon"`})},
		resource.TestStep{Config: nothing, ExpectError: acctest.Says(`Cannot delete Zuora rate plan "parent"`, `charge "left"`, "force_destroy")},
		resource.TestStep{Config: product("parent") + plan("parent", attrs{"deletion_policy": `"abandon"`}), Check: s.counts(1, 1, 1)},
		resource.TestStep{Config: nothing, ExpectError: acctest.Says(`Cannot delete Zuora product "parent"`, `rate plan "parent"`)},
		resource.TestStep{Config: product("parent", force)},
		resource.TestStep{Config: nothing, Check: s.counts(0, 0, 0)},
	)
}

func TestAccRetireASubscribedPlan(t *testing.T) {
	s := newTenant(t, sandbox.Switches{})
	expire := attrs{"deletion_policy": `"expire"`}
	// Today's date is read around the step, in case midnight passes during it.
	var started time.Time
	endsToday := func(kind sandbox.Kind) resource.TestCheckFunc {
		return acctest.Verify(func() error {
			if acctest.Fields(s.named(kind, "parent"), "EffectiveEndDate="+started.UTC().Format(time.DateOnly)) == nil {
				return nil
			}
			return acctest.Fields(s.named(kind, "parent"), "EffectiveEndDate="+time.Now().UTC().Format(time.DateOnly))
		})
	}
	acctest.Run(t,
		resource.TestStep{Config: parents + charge("c")},
		resource.TestStep{
			PreConfig:   func() { s.must(s.Subscribe(s.named(sandbox.RatePlan, "parent").ID)) },
			Config:      product("parent"),
			ExpectError: acctest.Says(`Cannot delete Zuora charge "c"`, "code CANNOT_DELETE, request id", `deletion_policy = "expire"`, `"abandon" on its charges`),
		},
		resource.TestStep{Config: product("parent", expire) + plan("parent", expire) + charge("c", attrs{"deletion_policy": `"abandon"`})},
		resource.TestStep{
			PreConfig: func() { started = time.Now() },
			Config:    product("parent", expire), Check: all(s.counts(1, 1, 1), endsToday(sandbox.RatePlan), s.has(sandbox.Product, "parent", "EffectiveEndDate=2136-01-01")),
		},
		resource.TestStep{Config: nothing, Check: all(s.counts(1, 1, 1), endsToday(sandbox.Product))},
	)
}
