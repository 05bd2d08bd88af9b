package focus

import (
	"bytes"
	"fmt"
	"time"

	"github.com/rateplan/terraform-provider-rateplan/internal/decimal"
)

// field is a column by name, with what it takes to spell its values one way.
type field struct {
	name string
	key  string // The folded name.
	kind Kind
	enum []string
}

func newField(name string) field {
	f := field{name: name, key: fold(name)}
	f.enum = enums[f.key]
	if i, ok := columnIndex[f.key]; ok {
		f.name, f.kind = columns[i].Name, columns[i].Kind
	}
	return f
}

// appendValue appends a cell that is not null in its canonical spelling, so that equal values
// compare equal whichever file they came from.
func (f *field) appendValue(dst, cell []byte, n *notation) ([]byte, error) {
	switch {
	case f.kind == Number:
		d, err := n.decimal(cell)
		return append(dst, d.String()...), err
	case f.kind == Time:
		t, err := n.time(cell)
		return t.AppendFormat(dst, time.RFC3339Nano), err
	case f.key == "billingcurrency" && len(cell) == 3:
		for _, c := range cell {
			if 'a' <= c && c <= 'z' {
				c -= 'a' - 'A'
			}
			dst = append(dst, c)
		}
		return dst, nil
	}
	for _, value := range f.enum {
		if len(value) == len(cell) && bytes.EqualFold([]byte(value), cell) {
			return append(dst, value...), nil
		}
	}
	return append(dst, cell...), nil
}

// cellError is a value that cannot be read.
type cellError struct {
	column string
	err    error
}

func (e *cellError) Error() string { return fmt.Sprintf("column %s: %v", e.column, e.err) }
func (e *cellError) Unwrap() error { return e.err }

// notation is how a source writes numbers and times. The zero value is FOCUS's own.
type notation struct{}

func (n *notation) decimal(cell []byte) (decimal.Decimal, error) { return decimal.Parse(string(cell)) }

func (n *notation) time(cell []byte) (time.Time, error) {
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04Z07:00", "2006-01-02T15:04:05", time.DateTime, time.DateOnly} {
		if t, err := time.Parse(layout, string(cell)); err == nil {
			return t.UTC(), nil
		}
	}
	return time.Time{}, fmt.Errorf("%q is not a time such as 2026-01-05T00:00:00Z", cell)
}

func (n *notation) addTo(s *sum, cell []byte) error {
	d, err := n.decimal(cell)
	s.addDecimal(d)
	return err
}
