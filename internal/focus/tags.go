package focus

import (
	"bytes"
	"encoding/json"
	"fmt"
)

// Tags maps a tag's key to its value. Numbers and booleans are text, and nil is a JSON null.
type Tags map[string]*string

// parseTags reads a JSON object, or the list of key and value pairs that warehouses make of one.
func parseTags(cell []byte) (Tags, error) {
	var object map[string]json.RawMessage
	err := json.Unmarshal(cell, &object)
	if err != nil {
		object, err = parseTagPairs(cell)
	}
	if err != nil {
		return nil, fmt.Errorf(`%s is not a JSON object such as {"env": "prod"}`, quote(cell))
	}
	tags := make(Tags, len(object))
	for key, raw := range object {
		if tags[key], err = jsonText(raw); err != nil {
			return nil, fmt.Errorf("tag %q: %w", key, err)
		}
	}
	return tags, nil
}

func parseTagPairs(cell []byte) (map[string]json.RawMessage, error) {
	var pairs []struct {
		Key   *string         `json:"key"`
		Value json.RawMessage `json:"value"`
	}
	if err := json.Unmarshal(cell, &pairs); err != nil {
		return nil, err
	}
	object := make(map[string]json.RawMessage, len(pairs))
	for i, pair := range pairs {
		if pair.Key == nil {
			return nil, fmt.Errorf("pair %d has no key", i+1)
		}
		object[*pair.Key] = pair.Value
	}
	return object, nil
}

// jsonText returns a JSON string's content, any other value's compact text, and nil for null.
func jsonText(raw json.RawMessage) (*string, error) {
	raw = bytes.TrimSpace(raw)
	if len(raw) == 0 || raw[0] == '"' || raw[0] == 'n' {
		var text *string
		if len(raw) == 0 {
			return text, nil
		}
		err := json.Unmarshal(raw, &text)
		return text, err
	}
	var compact bytes.Buffer
	err := json.Compact(&compact, raw)
	return new(compact.String()), err
}

// text spells the tags one way, whatever their order and spacing were.
func (t Tags) text() []byte {
	if t == nil {
		return nil
	}
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(t) // A map of strings always encodes.
	return bytes.TrimSpace(out.Bytes())
}

// quote shows a cell in a message, cut short if it is long.
func quote(cell []byte) string {
	const limit = 80
	if len(cell) > limit {
		return fmt.Sprintf("%q…", bytes.ToValidUTF8(cell[:limit], nil))
	}
	return fmt.Sprintf("%q", cell)
}
