package decimal_test

import (
	"errors"
	"math/big"
	"strings"
	"testing"

	"github.com/rateplan/terraform-provider-rateplan/internal/decimal"
)

func TestParseGivesOneSpelling(t *testing.T) {
	for text, want := range map[string]string{
		"0": "0", "-0.00": "0", "10.00": "10", "5e-06": "0.000005", "1E+3": "1000", ".5": "0.5", "+2.": "2",
		"1234567890123.123456789": "1234567890123.123456789",
	} {
		if got := decimal.MustParse(text).String(); got != want {
			t.Errorf("Parse(%q) = %s, want %s", text, got, want)
		}
	}
}

func TestParseRefuses(t *testing.T) {
	for _, text := range []string{"", "NaN", "Infinity", "1,5", "0x10", "1e", " 1", "--1"} {
		if d, err := decimal.Parse(text); err == nil {
			t.Errorf("Parse(%q) = %s, want an error", text, d)
		}
	}
	for _, text := range []string{"1e401", "1e-401", "1e99999999999", strings.Repeat("9", 401)} {
		if _, err := decimal.Parse(text); !errors.Is(err, decimal.ErrRange) {
			t.Errorf("Parse(%.20q) error = %v, want ErrRange", text, err)
		}
	}
}

func TestRoundIsHalfAwayFromZero(t *testing.T) {
	for _, c := range []struct {
		in     string
		places int32
		want   string
	}{
		{"2.675", 2, "2.68"}, {"-2.675", 2, "-2.68"}, {"2.674999", 2, "2.67"}, {"0.5", 0, "1"}, {"-0.5", 0, "-1"},
		{"0.0004", 2, "0"}, {"0.005", 2, "0.01"}, {"999.995", 2, "1000"}, {"150", -2, "200"}, {"1.5", 9, "1.5"},
	} {
		if got := decimal.MustParse(c.in).Round(c.places).String(); got != c.want {
			t.Errorf("Round(%s, %d) = %s, want %s", c.in, c.places, got, c.want)
		}
	}
}

func TestFromFloatDropsNoiseAndKeepsDigits(t *testing.T) {
	f := func(text string) *big.Float { return decimal.MustParse(text).Float() }
	sum := new(big.Float).Add(f("0.1"), f("0.2"))
	for want, in := range map[string]*big.Float{
		"14.99":                        new(big.Float).Sub(f("19.99"), f("5")),
		"3.45":                         new(big.Float).Mul(f("1.15"), f("3")),
		"0":                            sum.Sub(sum, f("0.3")),
		"19.99":                        big.NewFloat(19.99),
		"1234567890123.001953125":      big.NewFloat(1234567890123.001953125),
		"3." + strings.Repeat("3", 60): new(big.Float).Quo(f("10"), f("3")),
	} {
		if got, err := decimal.FromFloat(in); err != nil || got.String() != want {
			t.Errorf("FromFloat = %s, %v, want %s", got, err, want)
		}
	}
	if _, err := decimal.FromFloat(new(big.Float).SetInf(false)); !errors.Is(err, decimal.ErrRange) {
		t.Errorf("FromFloat(Inf) error = %v, want ErrRange", err)
	}
}

func FuzzConversion(f *testing.F) {
	for _, seed := range []string{"0", "0.000000001", "1234567890123.123456789", "-19.99", "5e-06", "1e400", "x"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		d, err := decimal.Parse(text)
		if err != nil || d.Places() > 40 || d.IntegerDigits() > 40 {
			return
		}
		if again := decimal.MustParse(d.String()); !again.Equal(d) {
			t.Fatalf("%q printed as %s", text, again)
		}
		if d.Places() > 9 || d.IntegerDigits() > 13 {
			return
		}
		if back, err := decimal.FromFloat(d.Float()); err != nil || !back.Equal(d) {
			t.Fatalf("%s came back from Terraform as %s, %v", d, back, err)
		}
	})
}
