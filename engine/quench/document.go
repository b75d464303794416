package quench

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
)

// document reads TOML into entries. It uses go-toml's parser and not its decoder, which keeps
// neither line numbers nor the digits of a seed beyond int64.
type document struct {
	parser   unstable.Parser
	text     []byte
	lineEnds []int
	start    int // where in text the parser's input begins
}

// readEntries returns the top-level entries. The keys under a [header] are that entry's table.
func readEntries(text []byte) ([]entry, *Error) {
	for _, mark := range [][2]string{{"\n", "lines"}, {",", "commas"}, {".", "points"}, {"[", "brackets"}, {"{", "braces"}} {
		if bytes.Count(text, []byte(mark[0])) > maxMarks {
			return nil, &Error{Problem: fmt.Sprintf("has more than %d %s, the limit for a settings file", maxMarks, mark[1])}
		}
	}
	d := &document{text: text}
	for offset, b := range text {
		if b == '\n' {
			d.lineEnds = append(d.lineEnds, offset)
		}
	}
	d.lineEnds = append(d.lineEnds, len(text))
	d.parser.Reset(text)
	return d.entries()
}

func (d *document) entries() ([]entry, *Error) {
	var top []entry
	into := &top
	lastLine := 0
	for {
		if !d.parser.NextExpression() {
			if d.parser.Error() == nil {
				return top, nil
			}
			loose, err := d.recover(lastLine + 1)
			if err != nil {
				return nil, err
			}
			*into, lastLine = append(*into, loose), loose.line
			continue
		}
		node := d.parser.Expression()
		found := d.entry(node, 0)
		if node.Kind == unstable.KeyValue {
			*into, lastLine = append(*into, found), d.lineAt(node.Raw.Offset+node.Raw.Length)
			continue
		}
		top, lastLine = append(top, found), found.line
		into = &top[len(top)-1].value.entries
	}
}

// looseLine matches "key = value" where the value is not TOML but reads as a flag's would:
// lattice = 3x3, gamma = .5, observe = [mx, my], initial = “plus”.
var looseLine = regexp.MustCompile(`^\s*([\w. -]+?)\s*=\s*(\[[^#{]*\]|[^"'\[{#\s][^#]*?)\s*(?:#.*)?$`)

// recover reads the expression that the parser refused, the first at or after the given line,
// as a loose line, and restarts the parser after it.
func (d *document) recover(line int) (entry, *Error) {
	for line < len(d.lineEnds) && isBlank(d.line(line)) {
		line++
	}
	const longest = 4096
	if line <= len(d.lineEnds) && len(d.line(line)) <= longest {
		if match := looseLine.FindStringSubmatch(d.line(line)); match != nil {
			d.start = d.lineEnds[line-1]
			d.parser.Reset(d.text[d.start:])
			text := strings.Trim(match[2], `"“”„‘’`)
			return entry{names: strings.Split(match[1], "."), line: line, value: value{text: text}}, nil
		}
	}
	var syntax *unstable.ParserError
	if errors.As(d.parser.Error(), &syntax) && len(syntax.Highlight) > 0 {
		line = d.lineAt(d.parser.Range(syntax.Highlight).Offset)
	}
	line = min(line, len(d.lineEnds))
	problem := "is not TOML, which has lines such as gamma = 0.5: " + strings.ReplaceAll(d.parser.Error().Error(), "\n", " ")
	return entry{}, &Error{Line: line, Value: strings.TrimSpace(d.line(line)), Problem: problem}
}

func isBlank(line string) bool {
	line = strings.TrimLeft(line, " \t")
	return line == "" || line[0] == '#'
}

func (d *document) line(number int) string {
	upToEnd := d.text[:d.lineEnds[number-1]]
	return string(upToEnd[bytes.LastIndexByte(upToEnd, '\n')+1:])
}

func (d *document) lineAt(offset uint32) int {
	index, _ := slices.BinarySearch(d.lineEnds, d.start+int(offset))
	return index + 1
}

func (d *document) entry(node *unstable.Node, depth int) entry {
	found := entry{value: value{kind: tableValue}}
	for parts := node.Key(); parts.Next(); {
		found.names = append(found.names, string(parts.Node().Data))
		found.line = d.lineAt(parts.Node().Raw.Offset)
	}
	if node.Kind == unstable.KeyValue {
		found.value = d.value(node.Value(), depth)
	}
	return found
}

func (d *document) value(node *unstable.Node, depth int) value {
	if depth > maxDepth {
		return value{kind: tableValue} // which no setting accepts there
	}
	var v value
	switch node.Kind {
	case unstable.Array:
		v.kind = listValue
		for children := node.Children(); children.Next(); {
			v.items = append(v.items, d.value(children.Node(), depth+1))
		}
	case unstable.InlineTable:
		v.kind = tableValue
		for children := node.Children(); children.Next(); {
			v.entries = append(v.entries, d.entry(children.Node(), depth+1))
		}
	default:
		v.text = string(node.Data)
	}
	return v
}
