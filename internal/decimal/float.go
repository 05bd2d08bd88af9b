package decimal

import (
	"fmt"
	"math/big"
	"strconv"
)

const (
	// terraformBits is the precision at which Terraform parses numbers. At any other, equal
	// decimals compare unequal inside the plugin framework.
	terraformBits = 512
	// noisePlaces is where real digits end. HCL arithmetic errs around the 150th.
	noisePlaces = 60
	// widestPrice is the most digits that Zuora stores: 13 before the point and 9 after.
	widestPrice = 22
	// maxBinaryExponent keeps the text of a float within MaxLength.
	maxBinaryExponent = 1024
)

// FromFloat returns the decimal that a Terraform number stands for. It drops the binary noise
// of HCL arithmetic, so 19.99 - 5 is 14.99, and keeps real digits, so 10 / 3 has 60 places.
func FromFloat(f *big.Float) (Decimal, error) {
	exponent := f.MantExp(nil)
	switch {
	case f.IsInf() || exponent > maxBinaryExponent:
		return Decimal{}, fmt.Errorf("%w: beyond 1e308", ErrRange)
	case exponent < -maxBinaryExponent:
		return Decimal{}, nil
	}
	if n, accuracy := f.Int64(); accuracy == big.Exact {
		return FromInt(n), nil
	}
	d, err := Parse(f.Text('f', noisePlaces))
	if err != nil {
		return Decimal{}, err
	}
	// Another provider's float64 19.99 arrives as 19.98999999999999843…, and Terraform shows 19.99.
	if narrow, accuracy := f.Float64(); accuracy == big.Exact && !f.IsInt() && d.value().NumDigits() > widestPrice {
		return Parse(strconv.FormatFloat(narrow, 'e', -1, 64))
	}
	return d, nil
}

// Float returns d as Terraform would parse it from a literal.
func (d Decimal) Float() *big.Float {
	f, _, err := big.ParseFloat(d.String(), 10, terraformBits, big.ToNearestEven)
	if err != nil {
		panic(fmt.Sprintf("decimal: %s is not a float: %v", d, err))
	}
	return f
}

// Denoised drops the noise of HCL arithmetic from a number that Terraform wrote as text.
func (d Decimal) Denoised() Decimal { return d.Round(noisePlaces) }
