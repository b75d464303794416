// Package table prints results as CSV or JSON. Equal runs print equal bytes.
//
// Every table is a [Sheet]: start there. [Write] fills one from a run's snapshot, and [WriteReference] from curves
// that do not come from a run. csv.go and json.go print it.
package table

import (
	"bufio"
	"encoding/json"
	"io"
	"math"
	"strconv"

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

// CountFact returns a fact with all the digits of a count.
func CountFact(name string, count int64) Fact {
	return Fact{Name: name, Lines: []string{strconv.FormatInt(count, 10)}, Value: toJSON(count)}
}

func numberFact(name string, x float64) Fact {
	return Fact{Name: name, Lines: []string{formatNumber(x, "null")}, Value: number(x)}
}

// Column holds either numbers or texts.
type Column struct {
	Name    string
	Numbers []float64
	Texts   []string
}

// FlagColumn returns a column of ones and zeros.
func FlagColumn(name string, flags []bool) Column {
	column := Column{Name: name, Numbers: make([]float64, len(flags))}
	for row, set := range flags {
		if set {
			column.Numbers[row] = 1
		}
	}
	return column
}

func (s Sheet) rows() int { return max(len(s.Columns[0].Numbers), len(s.Columns[0].Texts)) }

// Write prints the sheet, under the version of weiss.
func (s Sheet) Write(w io.Writer, f Format) error {
	s.Facts = append([]Fact{TextFact("weiss version", version.String())}, s.Facts...)
	write := s.writeCSV
	switch f {
	case JSON:
		write = s.writeJSON
	case BareCSV:
		write = s.writeBareCSV
	}

	out := bufio.NewWriter(w) // which keeps its first error for Flush
	if err := write(out); err != nil {
		return err
	}
	return out.Flush()
}

// formatNumber gives ten significant digits, and all the digits of a count.
func formatNumber(x float64, unknown string) string {
	const largestCount = 1e15 // float64 holds every whole number up to 2⁵³, which is 9e15
	switch {
	case math.IsNaN(x) || math.IsInf(x, 0):
		return unknown
	case x == math.Trunc(x) && math.Abs(x) <= largestCount:
		return strconv.FormatInt(int64(x), 10)
	}
	return strconv.FormatFloat(x, 'g', 10, 64)
}
