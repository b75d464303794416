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
	if err := checkMarks(text); err != nil {
		return nil, err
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

// costlyMarks part the keys and values of a file, and so set the cost of parsing it.
var costlyMarks = []struct{ mark, plural string }{
	{mark: "\n", plural: "lines"},
	{mark: ",", plural: "commas"},
	{mark: ".", plural: "points"},
	{mark: "[", plural: "brackets"},
	{mark: "{", plural: "braces"},
}

func checkMarks(text []byte) *Error {
	for _, m := range costlyMarks {
		if bytes.Count(text, []byte(m.mark)) > maxMarks {
			problem := fmt.Sprintf("has more than %d %s, the limit for a settings file", maxMarks, m.plural)
			return &Error{Problem: problem}
		}
	}
	return nil
}

func (d *document) entries() ([]entry, *Error) {
	var top []entry
	table := &top // that of the last [header]
	lastLine := 0 // on which the last expression ended
	for {
		isParsed := d.parser.NextExpression()
		switch {
		case isParsed && d.parser.Expression().Kind == unstable.KeyValue:
			node := d.parser.Expression()
			*table = append(*table, d.entry(node, 0))
			lastLine = d.lineAt(node.Raw.Offset + node.Raw.Length)

		case isParsed:
			header := d.entry(d.parser.Expression(), 0)
			top = append(top, header)
			table = &top[len(top)-1].value.entries
			lastLine = header.line

		case d.parser.Error() != nil:
			loose, err := d.looseEntry(d.nextFilledLine(lastLine))
			if err != nil {
				return nil, err
			}
			*table = append(*table, loose)
			lastLine = loose.line

		default:
			return top, nil
		}
	}
}

// looseLine matches "key = value" where the value is not TOML but reads as a flag's would:
// lattice = 3x3, gamma = .5, observe = [mx, my], initial = “plus”.
var looseLine = regexp.MustCompile(`^\s*([\w. -]+?)\s*=\s*(\[[^#{]*\]|[^"'\[{#\s][^#]*?)\s*(?:#.*)?$`)

// looseEntry reads a line that the parser refused as a loose line, and restarts the parser after it.
func (d *document) looseEntry(line int) (entry, *Error) {
	if line > len(d.lineEnds) || len(d.line(line)) > maxLooseLine {
		return entry{}, d.syntaxError(line)
	}
	match := looseLine.FindStringSubmatch(d.line(line))
	if match == nil {
		return entry{}, d.syntaxError(line)
	}

	d.start = d.lineEnds[line-1]
	d.parser.Reset(d.text[d.start:])

	names := strings.Split(match[1], ".")
	text := strings.Trim(match[2], `"“”„‘’`)
	return entry{names: names, line: line, value: value{text: text}}, nil
}

// syntaxError blames the line that the parser points to, or else the given one.
func (d *document) syntaxError(line int) *Error {
	err := d.parser.Error()
	if syntax, isSyntax := errors.AsType[*unstable.ParserError](err); isSyntax && len(syntax.Highlight) > 0 {
		line = d.lineAt(d.parser.Range(syntax.Highlight).Offset)
	}
	line = min(line, len(d.lineEnds))

	problem := "is not TOML, which has lines such as gamma = 0.5: " + strings.ReplaceAll(err.Error(), "\n", " ")
	return &Error{Line: line, Value: strings.TrimSpace(d.line(line)), Problem: problem}
}

// nextFilledLine skips empty lines and comments, but not the last line.
func (d *document) nextFilledLine(after int) int {
	line := after + 1
	for line < len(d.lineEnds) && isBlank(d.line(line)) {
		line++
	}
	return line
}

func isBlank(line string) bool {
	line = strings.TrimLeft(line, " \t")
	return line == "" || line[0] == '#'
}

// line takes a number counted from 1.
func (d *document) line(number int) string {
	upToEnd := d.text[:d.lineEnds[number-1]]
	start := bytes.LastIndexByte(upToEnd, '\n') + 1
	return string(upToEnd[start:])
}

// lineAt takes an offset in the parser's input.
func (d *document) lineAt(offset uint32) int {
	index, _ := slices.BinarySearch(d.lineEnds, d.start+int(offset))
	return index + 1
}

// entry takes a key with its value, or a [header], whose table is empty as yet.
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
