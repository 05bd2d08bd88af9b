package focus

import (
	"bytes"
	"fmt"
	"time"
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
