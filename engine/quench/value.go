package quench

import (
	"fmt"
	"strings"

	"golang.org/x/text/width"
)

// value is what stands right of an equals sign, or after a flag. Numbers stay text until a
// setting reads them, so 2, 2.0 and "2" are alike.
type value struct {
	kind    valueKind
	text    string  // of a scalar
	items   []value // of a list
	entries []entry // of a table
	isSaved bool    // see saved.go
	folder  string  // that "@FILE" is relative to
	source  string  // such as "line 3 of h.csv", if it came from there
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

func (e entry) name() string   { return strings.Join(e.names, ".") }
func (e entry) isDotted() bool { return len(e.names) > 1 }

// inner returns a dotted entry as it would stand in the table of its first name.
func (e entry) inner() entry {
	e.names = e.names[1:]
	return e
}

func (e entry) refuse(problem string) *Error {
	return &Error{Line: e.line, Key: e.name(), Value: e.value.String(), Problem: problem}
}

// blame adds to an error where in a data file the value stands.
func (v value) blame(err error) error {
	if v.source == "" {
		return err
	}
	return fmt.Errorf("%s: %w", v.source, err)
}

func (v value) String() string {
	switch v.kind {
	case listValue:
		return formatList(v.items, value.String)
	case tableValue:
		return "{...}"
	}
	return v.text
}

// word returns the value for matching against names: in lower case, and with ASCII for full-width letters.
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
	nesting := 0
	start := 0 // of the present item
	for i, r := range text {
		switch {
		case r == '[':
			nesting++
		case r == ']' && nesting == 0:
			return nil, false
		case r == ']':
			nesting--
		case r == ',' && nesting == 0:
			items = append(items, listItem(text[start:i], depth+1))
			start = i + 1
		}
	}
	if nesting > 0 {
		return items, false
	}

	if last := text[start:]; strings.TrimSpace(last) != "" { // a last comma is allowed
		items = append(items, listItem(last, depth+1))
	}
	return items, true
}

func listItem(text string, depth int) value {
	if items, isList := splitList(text, depth); isList {
		return value{kind: listValue, items: items}
	}
	return value{text: strings.Trim(strings.TrimSpace(text), `"'`)}
}

func formatList[T any](items []T, format func(T) string) string {
	return "[" + joinFormatted(items, format, ", ") + "]"
}

func joinFormatted[T any](items []T, format func(T) string, separator string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = format(item)
	}
	return strings.Join(texts, separator)
}
