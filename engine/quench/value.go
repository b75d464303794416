package quench

import (
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
)

// value is what stands right of an equals sign, or after a flag. Numbers stay text until a
// setting reads them, so 2, 2.0 and "2" are alike.
type value struct {
	kind    valueKind
	text    string
	items   []value
	entries []entry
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
func (v value) word() string { return strings.ToLower(strings.TrimSpace(v.String())) }

// list returns the items of a list, also of one that came as text, as in a flag.
func (v value) list() ([]value, bool) {
	if v.kind != scalarValue || !strings.HasPrefix(strings.TrimSpace(v.text), "[") {
		return v.items, v.kind == listValue
	}
	d := newDocument([]byte("list = " + strings.ReplaceAll(v.text, "−", "-")))
	if !d.parser.NextExpression() {
		return nil, false
	}
	node := d.parser.Expression().Value()
	if node.Kind != unstable.Array {
		return nil, false
	}
	items := d.value(node, 0).items
	return items, !d.parser.NextExpression() && d.parser.Error() == nil
}

func formatList[T any](items []T, format func(T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = format(item)
	}
	return "[" + strings.Join(texts, ", ") + "]"
}
