package catalog

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rateplan/terraform-provider-rateplan/internal/decimal"
)

// ParseTree is FromTree for a tree that no schema has checked: a file's, or a function's argument.
// A value of the wrong type or a misspelt attribute inside a group is an error, never a zero.
func ParseTree(kind Kind, tree Value) (*Object, error) {
	if tree.IsKnown() && tree.typ != MapType {
		return nil, fmt.Errorf("a %s must be an object, not %s", kind.Label(), tree)
	}
	tree, err := conformEntries("", layouts[kind], tree)
	if err != nil {
		return nil, err
	}
	return FromTree(kind, tree), nil
}

func conformEntries(prefix string, layout []Attribute, object Value) (Value, error) {
	if !object.IsKnown() {
		return object, nil
	}
	out := make(map[string]Value, len(object.entries()))
	for name, v := range object.entries() {
		var err error
		i := slices.IndexFunc(layout, func(a Attribute) bool { return a.Name == name })
		switch {
		case i >= 0 && v.IsKnown():
			out[name], err = conform(prefix+name, layout[i], v)
		case i >= 0 || prefix == "" || v.IsNull():
			out[name] = v
		default:
			var known []string
			for _, a := range layout {
				known = append(known, a.Name)
			}
			err = fmt.Errorf("%s%s is not an attribute; there are: %s", prefix, name, strings.Join(known, ", "))
		}
		if err != nil {
			return Value{}, err
		}
	}
	return Map(out), nil
}

func conform(path string, a Attribute, v Value) (_ Value, err error) {
	element := Attribute{Nesting: Group, Children: a.Children}
	switch {
	case !v.IsKnown():
		return v, nil
	case a.Nesting == Leaf:
		return conformLeaf(path, a.Field, v)
	case a.Nesting == InOrder && v.typ == ListType:
		items := make([]Value, len(v.Items()))
		for i, item := range v.Items() {
			if items[i], err = conform(fmt.Sprintf("%s[%d]", path, i), element, item); err != nil {
				return Value{}, err
			}
		}
		return List(items...), nil
	case a.Nesting == InOrder:
		return Value{}, fmt.Errorf("%s must be a list, not %s", path, v)
	case v.typ != MapType:
		return Value{}, fmt.Errorf("%s must be an object, not %s", path, v)
	case a.Nesting == Group:
		return conformEntries(path+".", a.Children, v)
	case a.Nesting == ByCurrency:
		entries := make(map[string]Value, len(v.entries()))
		for key, entry := range v.entries() {
			if entries[key], err = conform(path+"."+key, element, entry); err != nil {
				return Value{}, err
			}
		}
		return Map(entries), nil
	}
	return v, nil
}

func conformLeaf(path string, f *Field, v Value) (Value, error) {
	if v.typ == f.Type || f.Type == SetType && v.typ == ListType {
		return v, nil
	}
	// Terraform turns the numbers of a map into strings when it also holds text.
	if d, err := decimal.Parse(v.text); f.Type == NumberType && err == nil {
		return Number(d.Denoised()), nil
	}
	want := map[Type]string{TextType: "a string", NumberType: "a number", BoolType: "true or false", SetType: "a list of strings"}
	return Value{}, fmt.Errorf("%s must be %s, not %s", path, want[f.Type], v)
}
