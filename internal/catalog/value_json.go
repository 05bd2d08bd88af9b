package catalog

import (
	"bytes"
	"encoding/json"
	"errors"

	"github.com/rateplan/terraform-provider-rateplan/internal/decimal"
)

// MarshalJSON writes numbers as exact text and keys in order.
func (v Value) MarshalJSON() ([]byte, error) {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	if v.IsUnknown() {
		return nil, errors.New("an unknown value has no JSON form")
	}
	err := encoder.Encode(v.plain())
	return bytes.TrimSpace(out.Bytes()), err
}

func (v Value) plain() any {
	switch v.typ {
	case TextType:
		return v.text
	case NumberType:
		return json.Number(v.number.String())
	case BoolType:
		return v.flag
	case SetType, ListType:
		items := make([]any, len(v.Items()))
		for i, item := range v.Items() {
			items[i] = item.plain()
		}
		return items
	case MapType:
		entries := make(map[string]any, len(v.entries()))
		for key, entry := range v.entries() {
			entries[key] = entry.plain()
		}
		return entries
	}
	return nil
}

// UnmarshalJSON reads any JSON value, with its numbers exact.
func (v *Value) UnmarshalJSON(data []byte) (err error) {
	*v, err = ParseJSON(data)
	return err
}

// ParseJSON reads one JSON value, with its numbers exact.
func ParseJSON(data []byte) (Value, error) {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	var plain any
	if err := decoder.Decode(&plain); err != nil {
		return Value{}, err
	}
	if len(bytes.TrimSpace(data[decoder.InputOffset():])) > 0 {
		return Value{}, errors.New("more text follows the JSON value")
	}
	return FromPlain(plain)
}

// FromPlain converts what encoding/json decodes with UseNumber.
func FromPlain(plain any) (v Value, err error) {
	switch plain := plain.(type) {
	case string:
		return Text(plain), nil
	case bool:
		return Bool(plain), nil
	case json.Number:
		d, err := decimal.Parse(plain.String())
		// State files keep the noise of HCL arithmetic.
		return Number(d.Denoised()), err
	case []any:
		items := make([]Value, len(plain))
		for i, item := range plain {
			if items[i], err = FromPlain(item); err != nil {
				return Value{}, err
			}
		}
		return List(items...), nil
	case map[string]any:
		entries := make(map[string]Value, len(plain))
		for key, entry := range plain {
			if entries[key], err = FromPlain(entry); err != nil {
				return Value{}, err
			}
		}
		return Map(entries), nil
	}
	return Value{}, nil
}
