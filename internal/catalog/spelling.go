package catalog

import (
	"strings"
	"unicode"
)

// synonyms maps the words that people and Zuora's other APIs use to the folded CRUD spelling.
var synonyms = map[string]string{
	"monthly": "month", "weekly": "week", "quarterly": "quarter", "semiannually": "semiannual",
	"annually": "annual", "yearly": "annual", "year": "annual",
	"advance": "inadvance", "arrears": "inarrears", "exclusive": "taxexclusive", "inclusive": "taxinclusive",
	"flat": "flatfee", "fixeddiscount": "discountfixedamount", "percentagediscount": "discountpercentage",
}

// Spelling returns the known value that text is, or is another spelling of: `flat_fee` and
// `FlatFee` both give `Flat Fee Pricing`.
func (f *Field) Spelling(text string) (string, bool) {
	for _, known := range f.Enum {
		if known == text {
			return known, true
		}
	}
	if f.Enum == nil {
		return "", false
	}
	folded := fold(text)
	for _, known := range f.Enum {
		k := fold(known)
		if k == folded || k == synonyms[folded] || synonyms[k] == folded || k == folded+"s" || k+"s" == folded {
			return known, true
		}
	}
	return "", false
}

func fold(text string) string {
	folded := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, text)
	return strings.TrimSuffix(folded, "pricing")
}
