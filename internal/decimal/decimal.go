// Package decimal holds the exact numbers that prices, costs and quantities are made of.
package decimal

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/cockroachdb/apd/v3"
)

// Limits on parsed text. They keep a number such as 1e999999999 from costing gigabytes to print.
const (
	MaxLength   = 400
	MaxExponent = 400
)

// quotientDigits is the precision of Div, the only operation that cannot be exact.
const quotientDigits = 60

// ErrRange reports a number beyond MaxLength or MaxExponent.
var ErrRange = errors.New("number is too long or too large")

var syntax = regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$`)

// Decimal is an immutable exact number. Its zero value is 0. Compare with Equal or Cmp.
type Decimal struct {
	_ [0]func() // Forbids ==, which would compare pointers.
	v *apd.Decimal
}

// Parse reads plain or E notation.
func Parse(text string) (Decimal, error) {
	if len(text) > MaxLength {
		return Decimal{}, fmt.Errorf("%w: %d characters, and the limit is %d", ErrRange, len(text), MaxLength)
	}
	if !syntax.MatchString(text) {
		return Decimal{}, fmt.Errorf("%q is not a decimal number", text)
	}
	v, _, err := apd.NewFromString(text)
	if err != nil || v.Exponent > MaxExponent || v.Exponent < -MaxExponent {
		return Decimal{}, fmt.Errorf("%w: %s", ErrRange, text)
	}
	return reduced(v), nil
}

// MustParse is Parse for constants.
func MustParse(text string) Decimal {
	d, err := Parse(text)
	if err != nil {
		panic(err)
	}
	return d
}

// New returns coefficient × 10^exponent.
func New(coefficient int64, exponent int32) Decimal {
	return reduced(apd.New(coefficient, exponent))
}

// FromInt returns n.
func FromInt(n int64) Decimal { return New(n, 0) }

// reduced gives every number one representation: no trailing zeros and no negative zero.
func reduced(v *apd.Decimal) Decimal {
	if v.IsZero() {
		return Decimal{}
	}
	v.Reduce(v)
	return Decimal{v: v}
}

func (d Decimal) value() *apd.Decimal {
	if d.v == nil {
		return new(apd.Decimal)
	}
	return d.v
}

// String returns plain notation without trailing zeros.
func (d Decimal) String() string { return d.value().Text('f') }

// Cmp returns -1, 0 or 1 as d is less than, equal to or greater than e.
func (d Decimal) Cmp(e Decimal) int { return d.value().Cmp(e.value()) }

// Equal reports whether d and e are the same number.
func (d Decimal) Equal(e Decimal) bool { return d.Cmp(e) == 0 }

// Sign returns -1, 0 or 1.
func (d Decimal) Sign() int { return d.value().Sign() }

// IsZero reports whether d is 0.
func (d Decimal) IsZero() bool { return d.v == nil }

// Places returns the number of digits after the point.
func (d Decimal) Places() int { return max(0, -int(d.value().Exponent)) }

// IntegerDigits returns the number of digits before the point.
func (d Decimal) IntegerDigits() int {
	return max(0, int(d.value().NumDigits())+int(d.value().Exponent))
}

// Int64 returns d if it is a whole number that fits.
func (d Decimal) Int64() (int64, bool) {
	n, err := d.value().Int64()
	return n, err == nil
}

// Add returns d + e.
func (d Decimal) Add(e Decimal) Decimal { return apply(apd.BaseContext.Add, d, e) }

// Sub returns d - e.
func (d Decimal) Sub(e Decimal) Decimal { return apply(apd.BaseContext.Sub, d, e) }

// Mul returns d × e.
func (d Decimal) Mul(e Decimal) Decimal { return apply(apd.BaseContext.Mul, d, e) }

// Div returns d ÷ e to 60 significant digits. It panics if e is zero.
func (d Decimal) Div(e Decimal) Decimal {
	return apply(apd.BaseContext.WithPrecision(quotientDigits).Quo, d, e)
}

// Abs returns d without its sign.
func (d Decimal) Abs() Decimal { return reduced(new(apd.Decimal).Abs(d.value())) }

// Round rounds half away from zero. Negative places round to tens, hundreds and so on.
func (d Decimal) Round(places int32) Decimal {
	if d.value().Exponent >= -places {
		return d
	}
	// Add half a unit of the last place kept, then cut the rest off.
	half := New(5*int64(d.Sign()), -places-1)
	var whole apd.Decimal
	d.Add(half).Mul(New(1, places)).value().Modf(&whole, nil)
	return reduced(&whole).Mul(New(1, -places))
}

func apply(op func(z, x, y *apd.Decimal) (apd.Condition, error), x, y Decimal) Decimal {
	z := new(apd.Decimal)
	if _, err := op(z, x.value(), y.value()); err != nil {
		// Parse bounds every operand far inside apd's range, so this is a caller's bug.
		panic(fmt.Sprintf("decimal: operation on %s and %s: %v", x, y, err))
	}
	return reduced(z)
}

// MarshalJSON writes an unquoted number.
func (d Decimal) MarshalJSON() ([]byte, error) { return []byte(d.String()), nil }

// UnmarshalJSON reads a number, quoted or not. Decode into a *Decimal to tell null from zero.
func (d *Decimal) UnmarshalJSON(data []byte) error {
	parsed, err := Parse(strings.Trim(string(data), `"`))
	if err != nil {
		return err
	}
	*d = parsed
	return nil
}
