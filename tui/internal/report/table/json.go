package table

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"slices"
	"strings"

	"weiss/tui/internal/report/words"
)

// number has the digits that it has in CSV, and is null if it is unknown.
type number float64

func (n number) MarshalJSON() ([]byte, error) { return []byte(formatNumber(float64(n), "null")), nil }

// cleanText cannot steer the terminal that it is printed on.
type cleanText string

func (t cleanText) MarshalText() ([]byte, error) { return []byte(words.Clean(string(t))), nil }

// jsonValue is a value for encoding/json, with < and > left readable.
type jsonValue[T any] struct{ value T }

func toJSON[T any](value T) json.Marshaler { return jsonValue[T]{value: value} }

func (v jsonValue[T]) MarshalJSON() ([]byte, error) {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(v.value)
	return bytes.TrimSpace(out.Bytes()), err
}

var memberName = strings.NewReplacer(" ", "_", "-", "_")

// writeJSON leaves every name and value to the encoder. It adds the punctuation between them itself,
// since the encoder can neither keep the order of the columns nor put one row on each line.
func (s Sheet) writeJSON(out *bufio.Writer) error {
	settings, err := settingsJSON(s.Settings)
	if err != nil {
		return err
	}
	w := &jsonWriter{out: out}

	w.punctuate("{")
	for _, fact := range slices.Concat(s.Facts, []Fact{{Name: "settings", Value: settings}}) {
		w.punctuate("\n  ")
		w.member(w.encodeName(memberName.Replace(fact.Name)), fact.Value)
		w.punctuate(",")
	}
	w.punctuate("\n  \"rows\": [")
	s.writeJSONRows(w)
	w.punctuate("\n  ]\n}\n")
	return w.err
}

func (s Sheet) writeJSONRows(w *jsonWriter) {
	names := make([][]byte, len(s.Columns))
	for i, column := range s.Columns {
		names[i] = w.encodeName(column.Name)
	}

	for row := range s.rows() {
		if row > 0 {
			w.punctuate(",")
		}
		w.punctuate("\n    {")
		for i, column := range s.Columns {
			if i > 0 {
				w.punctuate(", ")
			}
			w.member(names[i], column.jsonCell(row))
		}
		w.punctuate("}")
	}
}

// jsonWriter keeps the first error in encoding, as its bufio.Writer keeps the first in writing.
type jsonWriter struct {
	out *bufio.Writer
	err error
}

func (w *jsonWriter) encode(value json.Marshaler) []byte {
	encoded, err := value.MarshalJSON()
	w.err = cmp.Or(w.err, err)
	return encoded
}

func (w *jsonWriter) encodeName(name string) []byte { return w.encode(toJSON(cleanText(name))) }

func (w *jsonWriter) punctuate(text string) { _, _ = w.out.WriteString(text) }

func (w *jsonWriter) member(encodedName []byte, value json.Marshaler) {
	_, _ = w.out.Write(encodedName)
	w.punctuate(": ")
	_, _ = w.out.Write(w.encode(value))
}

func (c Column) jsonCell(row int) json.Marshaler {
	if c.Texts != nil {
		return toJSON(cleanText(c.Texts[row]))
	}
	return number(c.Numbers[row])
}
