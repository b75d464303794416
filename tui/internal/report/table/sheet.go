// Package table prints results as CSV or JSON. Equal runs print equal bytes.
package table

import (
	"bufio"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"weiss/tui/internal/report/words"
	"weiss/tui/internal/version"
)

// Format is a way of printing a table.
type Format string

// The formats.
const (
	CSV  Format = "csv"
	JSON Format = "json"
	// BareCSV is the header and the rows alone, for readers that stumble over comments.
	BareCSV Format = "bare"
)

// Sheet is columns of equal length, with the facts and the settings that they came from.
type Sheet struct {
	Facts    []Fact
	Settings string // TOML
	Columns  []Column
}

// Fact is comment lines in CSV, and a member of the top object in JSON.
type Fact struct {
	Name  string // with spaces; JSON has underscores
	Lines []string
	Value json.Marshaler
}

// TextFact returns a fact that reads the same in both formats.
func TextFact(name, text string) Fact {
	return Fact{Name: name, Lines: []string{text}, Value: toJSON(cleanText(text))}
}

// Column holds either numbers or texts.
type Column struct {
	Name    string
	Numbers []float64
	Texts   []string
}

func (c Column) rows() int { return max(len(c.Numbers), len(c.Texts)) }

// Write prints the sheet, under the version of weiss.
func (s Sheet) Write(w io.Writer, f Format) error {
	s.Facts = append([]Fact{TextFact("weiss version", version.String())}, s.Facts...)
	out := bufio.NewWriter(w)
	write := s.writeRows
	switch f {
	case JSON:
		write = s.writeJSON
	case BareCSV:
	default:
		s.writeComments(out)
	}
	if err := write(out); err != nil {
		return err
	}
	return out.Flush()
}

func (s Sheet) writeComments(out *bufio.Writer) {
	for _, fact := range s.Facts {
		for _, line := range fact.Lines {
			fmt.Fprintf(out, "# %s: %s\n", fact.Name, words.Clean(line))
		}
	}
	for line := range strings.Lines(s.Settings) {
		line = strings.TrimSpace(line)
		if line != "" {
			fmt.Fprintf(out, "# %s\n", words.Clean(line))
		}
	}
}

func (s Sheet) writeRows(out *bufio.Writer) error {
	records := csv.NewWriter(out)
	record := make([]string, len(s.Columns))
	for row := -1; row < s.Columns[0].rows(); row++ {
		for i, column := range s.Columns {
			switch {
			case row < 0:
				record[i] = column.Name
			case column.Texts != nil:
				record[i] = words.Clean(column.Texts[row])
			default:
				record[i] = formatNumber(column.Numbers[row], "nan")
			}
		}
		if err := records.Write(record); err != nil {
			return err
		}
	}
	records.Flush()
	return records.Error()
}

// formatNumber gives ten significant digits, and all the digits of a count.
func formatNumber(x float64, unknown string) string {
	switch {
	case math.IsNaN(x) || math.IsInf(x, 0):
		return unknown
	case x == math.Trunc(x) && math.Abs(x) <= 1e15:
		return strconv.FormatInt(int64(x), 10)
	}
	return strconv.FormatFloat(x, 'g', 10, 64)
}
