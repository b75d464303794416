package table

import (
	"encoding/json"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"weiss/tui/internal/jobs/sweep"
)

// Part is the table of one point of a sweep. It has no columns if the point has no results.
type Part struct {
	Values []string // of the varied settings
	Sheet
}

// WriteFamily prints one long table of the members that have results. There must be some.
func WriteFamily(w io.Writer, family *sweep.Family, f Format) error {
	var parts []Part
	for _, member := range family.Members {
		part := Part{Values: member.Values}
		if member.Snapshot != nil {
			part.Sheet = runSheet(member.Snapshot, f)
		}
		parts = append(parts, part)
	}
	return WriteJoined(w, family.Keys, parts, f)
}

// WriteJoined prints tables one below the other, after a column for each varied key. The header has the settings that
// all share, and then each point's own facts and settings. A column that a point lacks is unknown there.
func WriteJoined(w io.Writer, keys []string, parts []Part, f Format) error {
	missing := Fact{Name: "missing points", Lines: []string{}}
	for _, part := range parts {
		if part.Columns == nil {
			missing.Lines = append(missing.Lines, sweep.Label(keys, part.Values))
		}
	}
	missing.Value = toJSON(missing.Lines)
	parts = slices.DeleteFunc(slices.Clone(parts), func(part Part) bool { return part.Columns == nil })

	shared := sharedSettings(parts)
	points, err := pointsFact(keys, parts, shared)
	if err != nil {
		return err
	}
	sheet := Sheet{
		Facts: []Fact{
			{Name: "varied", Lines: []string{strings.Join(keys, ", ")}, Value: toJSON(keys)},
			missing,
			points,
		},
		Settings: strings.Join(shared, ""),
		Columns:  append(keyColumns(keys, parts), joinedColumns(parts)...),
	}
	return sheet.Write(w, f)
}

// settingsEntries cuts TOML into its plain lines, and then all its tables as one.
func settingsEntries(text string) []string {
	var entries []string
	rest := text
	for line := range strings.Lines(text) {
		if strings.HasPrefix(strings.TrimSpace(line), "[") {
			return append(entries, rest)
		}
		entries = append(entries, line)
		rest = rest[len(line):]
	}
	return entries
}

func sharedSettings(parts []Part) []string {
	shared := settingsEntries(parts[0].Settings)
	for _, part := range parts[1:] {
		own := settingsEntries(part.Settings)
		shared = slices.DeleteFunc(shared, func(entry string) bool { return !slices.Contains(own, entry) })
	}
	return shared
}

// pointsFact is lines such as "gamma=0.5: samples done: 1000", and in JSON a list of objects.
func pointsFact(keys []string, parts []Part, shared []string) (Fact, error) {
	fact := Fact{Name: "points"}
	var objects []map[string]json.Marshaler
	for _, part := range parts {
		isShared := func(entry string) bool { return slices.Contains(shared, entry) }
		own := strings.Join(slices.DeleteFunc(settingsEntries(part.Settings), isShared), "")
		settings, err := settingsJSON(own)
		if err != nil {
			return Fact{}, err
		}

		label := sweep.Label(keys, part.Values)
		object := map[string]json.Marshaler{"point": toJSON(cleanText(label)), "settings": settings}
		for _, f := range part.Facts {
			object[memberName.Replace(f.Name)] = f.Value
			for _, line := range f.Lines {
				fact.Lines = append(fact.Lines, label+": "+f.Name+": "+line)
			}
		}
		for line := range strings.Lines(own) {
			if entry := strings.TrimSpace(line); entry != "" {
				fact.Lines = append(fact.Lines, label+": "+entry)
			}
		}
		objects = append(objects, object)
	}
	fact.Value = toJSON(objects)
	return fact, nil
}

// keyColumns holds numbers if all the values of a key are such, and else texts.
func keyColumns(keys []string, parts []Part) []Column {
	columns := make([]Column, len(keys))
	for i, key := range keys {
		numbers, texts := []float64{}, []string{}
		for _, part := range parts {
			texts = append(texts, slices.Repeat(part.Values[i:i+1], part.rows())...)
			if x, isExact := exactNumber(part.Values[i]); isExact {
				numbers = append(numbers, slices.Repeat([]float64{x}, part.rows())...)
			}
		}
		columns[i] = Column{Name: key, Texts: texts}
		if len(numbers) == len(texts) {
			columns[i] = Column{Name: key, Numbers: numbers}
		}
	}
	return columns
}

// exactNumber leaves as text a whole number, such as a seed, whose digits a table would cut.
func exactNumber(text string) (float64, bool) {
	x, err := strconv.ParseFloat(text, 64)
	_, errAsWhole := strconv.ParseUint(text, 10, 64)
	return x, err == nil && (errAsWhole != nil || formatNumber(x, "") == text)
}

func joinedColumns(parts []Part) []Column {
	var columns []Column
	place := map[string]int{}
	rows := 0
	unknown := func(count int) []float64 { return slices.Repeat([]float64{math.NaN()}, count) }
	for _, part := range parts {
		for _, column := range part.Columns {
			if _, known := place[column.Name]; !known {
				place[column.Name] = len(columns)
				columns = append(columns, Column{Name: column.Name, Numbers: unknown(rows)})
			}
			joined := &columns[place[column.Name]]
			joined.Numbers = append(joined.Numbers, column.Numbers...)
		}
		rows += part.rows()
		for i := range columns {
			columns[i].Numbers = append(columns[i].Numbers, unknown(rows-len(columns[i].Numbers))...)
		}
	}
	return columns
}
