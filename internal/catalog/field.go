package catalog

import (
	"fmt"
	"strings"
)

// Format narrows a field's type.
type Format uint8

// The formats.
const (
	Plain    Format = iota
	Date            // yyyy-mm-dd.
	Whole           // A number without decimals.
	Currency        // An ISO 4217 code.
	ID              // The id of another object.
)

// Limits of Zuora's numbers.
const (
	MaxPlaces        = 9
	MaxIntegerDigits = 13
)

// Range bounds a number, inclusively.
type Range struct{ Min, Max int64 }

// Condition limits a field to some objects.
type Condition struct {
	// Text completes "applies only to".
	Text string
	// On lists the fields that decide. While one is unknown, the field is taken to apply.
	On    []string
	Holds func(*Object) bool
}

// Field maps one attribute to one Zuora field.
type Field struct {
	// Path is the attribute, with its group if it has one: "billing.period".
	Path string
	// Wire is the field's name in Zuora's CRUD API.
	Wire   string
	Type   Type
	Format Format
	Doc    string

	MaxLength int
	Range     *Range
	// Enum lists the known values. Tenants hold others, so it is open.
	Enum []string

	// Default is what unset means. DefaultFor replaces it where that depends on the object.
	Default    Value
	DefaultFor func(*Object) Value
	// When is nil for a field that applies to every object of its kind.
	When *Condition

	// Required fields are required by the schema; Needed ones only where they apply.
	Required, Needed bool
	// Supplied fields are sent on create even when unset, because Zuora demands them.
	Supplied bool
	// Assigned fields get a value from the tenant when unset, and keep it.
	Assigned bool
	// Fixed fields cannot change once they have a value.
	Fixed bool
	// Shared fields are also written by other systems, so they are followed only when set.
	Shared bool
}

// Name is the attribute's name within its group.
func (f *Field) Name() string { return f.Path[strings.LastIndexByte(f.Path, '.')+1:] }

// Group is the object that holds the attribute, or "".
func (f *Field) Group() string { return f.Path[:max(0, strings.LastIndexByte(f.Path, '.'))] }

// AppliesTo reports whether the field means anything on o.
func (f *Field) AppliesTo(o *Object) bool {
	return f.When == nil || f.undecided(o) || f.When.Holds(o)
}

func (f *Field) undecided(o *Object) bool {
	if f.When == nil {
		return false
	}
	for _, path := range f.When.On {
		if o.Get(path).IsUnknown() {
			return true
		}
	}
	return false
}

// DefaultOn returns what unset means on o.
func (f *Field) DefaultOn(o *Object) Value {
	if f.DefaultFor != nil {
		return f.DefaultFor(o)
	}
	return f.Default
}

// Rules describes the field's limits and default, for a resource's documentation.
func (f *Field) Rules() string {
	var rules []string
	add := func(applies bool, format string, args ...any) {
		if applies {
			rules = append(rules, fmt.Sprintf(format, args...))
		}
	}
	add(f.Enum != nil, "Known values: `%s`.", strings.Join(f.Enum, "`, `"))
	add(f.Format == Date, "Written `YYYY-MM-DD`.")
	add(f.MaxLength > 0, "At most %d characters.", f.MaxLength)
	add(f.Type == NumberType && f.Format == Plain, "At most %d digits before the point and %d after.", MaxIntegerDigits, MaxPlaces)
	add(f.Format == Whole, "A whole number.")
	if f.Range != nil {
		add(true, "From %d to %d.", f.Range.Min, f.Range.Max)
	}
	add(f.Needed && f.When == nil, "Required.")
	if f.When != nil {
		add(f.Needed, "Required for %s.", f.When.Text)
		add(!f.Needed, "Applies only to %s.", f.When.Text)
	}
	add(!f.Default.IsNull(), "Default: `%s`.", strings.Trim(f.Default.String(), `"`))
	add(f.Assigned, "When unset, Zuora's value is kept.")
	add(f.Fixed, "Changing it replaces the object.")
	return strings.Join(rules, " ")
}
