package quench

import (
	"strings"

	"golang.org/x/text/width"
)

// value is what stands right of an equals sign, or after a flag. Numbers stay text until a
// setting reads them, so 2, 2.0 and "2" are alike.
type value struct {
	kind    valueKind
	text    string
	items   []value
	entries []entry
	isSaved bool // see [ParseSaved]
}

type valueKind uint8

const (
	scalarValue valueKind = iota
	listValue
	tableValue
)

// entry is one key and its value. A dotted key has several names.
type entry struct {
	names []string
	line  int
	value value
}

func (e entry) name() string { return strings.Join(e.names, ".") }

func (v value) String() string {
	switch v.kind {
	case listValue:
		return formatList(v.items, value.String)
	case tableValue:
		return "{...}"
	}
	return v.text
}

// word returns the value for matching against names.
func (v value) word() string {
	text := v.String()
	if !isASCII(text) {
		text = width.Fold.String(text)
	}
	return strings.ToLower(strings.TrimSpace(text))
}

// list returns the items of a list, also of one that came as text, as in a flag.
func (v value) list() ([]value, bool) {
	if v.kind != scalarValue {
		return v.items, v.kind == listValue
	}
	return splitList(v.text, 0)
}

// splitList reads "[a, [b, c]]", whose items are bare numbers or lists.
func splitList(text string, depth int) ([]value, bool) {
	text, opens := strings.CutPrefix(strings.TrimSpace(text), "[")
	text, closes := strings.CutSuffix(text, "]")
	if !opens || !closes || depth > maxDepth {
		return nil, false
	}
	var items []value
	nesting, start := 0, 0
	for i, r := range text + "," {
		switch {
		case r == '[':
			nesting++
		case r == ']' && nesting == 0:
			return nil, false
		case r == ']':
			nesting--
		case r == ',' && nesting == 0:
			item := value{text: strings.TrimSpace(text[start:i])}
			if inner, isList := splitList(item.text, depth+1); isList {
				item = value{kind: listValue, items: inner}
			}
			if item.kind == listValue || item.text != "" || i < len(text) { // a last comma is allowed
				items = append(items, item)
			}
			start = i + 1
		}
	}
	return items, nesting == 0
}

func formatList[T any](items []T, format func(T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = format(item)
	}
	return "[" + strings.Join(texts, ", ") + "]"
}
