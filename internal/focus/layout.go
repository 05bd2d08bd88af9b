package focus

import (
	"fmt"
	"slices"
)

const measureNames = "BilledCost, EffectiveCost, ListCost, ContractedCost or ConsumedQuantity"

// formerNames maps the names of the FOCUS preview, and of Google's labels, to the columns they
// serve as in a file that lacks those.
var formerNames = map[string]string{
	"chargetype":    "ChargeCategory",
	"invoiceissuer": "InvoiceIssuerName",
	"provider":      "ProviderName",
	"publisher":     "PublisherName",
	"region":        "RegionId",
	"usagequantity": "ConsumedQuantity",
	"usageunit":     "ConsumedUnit",
	"xlabels":       "Tags",
}

// hasMeasure reports whether a header has something to sum.
func hasMeasure(names []string) bool {
	return slices.ContainsFunc(names, func(name string) bool {
		switch fold(name) {
		case "billedcost", "effectivecost", "listcost", "contractedcost", "consumedquantity":
			return true
		}
		return false
	})
}

// layout is one file's columns, matched to a plan.
type layout struct {
	fields []field  // By column. A former name has given way to the present one.
	keys   []string // By column: the file's own names, folded.
	slots  []int    // By slot: its column, or -1.
}

func newLayout(names []string, p *plan) (*layout, error) {
	l := new(layout)
	for _, name := range names {
		l.keys = append(l.keys, fold(name))
	}
	for i, name := range names {
		if present, ok := formerNames[l.keys[i]]; ok && !slices.Contains(l.keys, fold(present)) {
			name = present
		}
		l.fields = append(l.fields, newField(name))
	}
	for _, f := range p.slots {
		l.slots = append(l.slots, l.find(f.key))
	}
	for i, f := range l.fields {
		first := l.find(f.key)
		clashes := slices.Contains(l.slots, first) || p.IncludeRecords && (isKnown(f.key) || f.name == names[first])
		if first != i && f.key != "" && clashes {
			return nil, fmt.Errorf("columns %d (%s) and %d (%s) have the same name: remove or rename one", first+1, names[first], i+1, names[i])
		}
	}
	return l, nil
}

// find returns the first column with the folded name, or -1.
func (l *layout) find(key string) int {
	if i := slices.IndexFunc(l.fields, func(f field) bool { return f.key == key }); i >= 0 {
		return i
	}
	return slices.Index(l.keys, key)
}

// columns returns the named columns for which keep is true.
func (l *layout) columns(keep func(column int) bool) (kept []int) {
	for i, f := range l.fields {
		if f.key != "" && keep(i) {
			kept = append(kept, i)
		}
	}
	return kept
}
