package catalog

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/currency"
)

// recentCurrencies are the ISO 4217 codes that are newer than the tables of x/text.
var recentCurrencies = []string{"MRU", "SLE", "STN", "UYW", "VED", "VES", "XCG", "ZWG"}

// minorUnits lists the currencies that ISO 4217 does not give two decimals. x/text has the
// digits that people write instead, and would round rupiah or dinar prices too far.
var minorUnits = map[int32][]string{
	0: {"BIF", "CLP", "DJF", "GNF", "ISK", "JPY", "KMF", "KRW", "PYG", "RWF", "UGX", "UYI", "VND", "VUV", "XAF", "XOF", "XPF"},
	3: {"BHD", "IQD", "JOD", "KWD", "LYD", "OMR", "TND"},
	4: {"CLF", "UYW"},
}

// CheckCurrency reports a code that is not ISO 4217.
func CheckCurrency(code string) error {
	proper := strings.ToUpper(strings.TrimSpace(code))
	if _, err := currency.ParseISO(proper); err != nil && !slices.Contains(recentCurrencies, proper) {
		return fmt.Errorf("%q is not an ISO 4217 currency code; write three capitals, such as \"USD\"", code)
	}
	if proper != code {
		return fmt.Errorf("%q is not how currency codes are written; write %q", code, proper)
	}
	return nil
}

// CurrencyPlaces returns the decimals of a currency's minor unit.
func CurrencyPlaces(code string) (int32, error) {
	for places, codes := range minorUnits {
		if slices.Contains(codes, code) {
			return places, nil
		}
	}
	return 2, CheckCurrency(code)
}
