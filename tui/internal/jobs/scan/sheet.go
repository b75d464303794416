package scan

import (
	"math"
	"slices"
	"strconv"

	"weiss/tui/internal/jobs/sweep"
	"weiss/tui/internal/report/table"
)

// Sheet returns a result that has rows as a table. The axes are its first columns, with the values
// used, and then come the settings that changed with them.
func (r Result) Sheet(axes []sweep.Axis) table.Sheet {
	scanned := slices.Max(collect(r.Rows, func(row Row) int64 { return row.Settings.Samples }))
	wanted := slices.Max(collect(r.Rows, func(row Row) int64 { return row.Wanted.Samples }))
	r.Rows = collect(r.Rows, Row.withWantedSamples)

	varied := sweep.Keys(axes)
	for _, key := range r.Rows.Varied() {
		if !slices.Contains(varied, key) {
			varied = append(varied, key)
		}
	}

	sheet := table.Sheet{
		Settings: table.SettingsText(r.Rows[0].Settings, varied...),
		Columns:  append(collect(varied, r.settingColumn), r.resultColumns()...),
	}
	if wanted > scanned {
		sheet.Facts = []table.Fact{table.CountFact("scan samples", scanned)}
	}
	return sheet
}

// withWantedSamples gives the settings the samples of the full run, so that those printed repeat the scan.
func (r Row) withWantedSamples() Row {
	r.Snapshot = new(*r.Snapshot)
	r.Settings.Samples = r.Wanted.Samples
	return r
}

// settingColumn holds numbers if all the values are, and can be printed in full as such.
func (r Result) settingColumn(key string) table.Column {
	const largestExact = 1e15 // a float64 holds every whole number up to here, but not every seed
	texts := collect(r.Rows, func(row Row) string { return row.Settings.Get(key) })
	numbers := make([]float64, len(texts))
	for i, text := range texts {
		x, err := strconv.ParseFloat(text, 64)
		if err != nil || x > largestExact {
			return table.Column{Name: key, Texts: texts}
		}
		numbers[i] = x
	}
	return table.Column{Name: key, Numbers: numbers}
}

func (r Result) resultColumns() []table.Column {
	numbers := func(name string, of func(Row) float64) table.Column {
		return table.Column{Name: name, Numbers: collect(r.Rows, of)}
	}
	texts := func(name string, of func(Row) string) table.Column {
		return table.Column{Name: name, Texts: collect(r.Rows, of)}
	}
	ifBrokenDown := func(row Row, x float64) float64 {
		if !row.Breakdown.Found {
			return math.NaN()
		}
		return x
	}
	return []table.Column{
		numbers("breakdown_time", func(row Row) float64 { return ifBrokenDown(row, row.Breakdown.Time) }),
		numbers("breakdown_err", func(row Row) float64 { return ifBrokenDown(row, row.Breakdown.Err) }),
		numbers("trusted_to", func(row Row) float64 { return row.TrustedTo }),
		numbers("compared_to", func(row Row) float64 { return row.ComparedTo }),
		texts("observable", func(row Row) string { return row.Observable }),
		numbers("sampling_err", func(row Row) float64 { return row.Error }),
		numbers("step_err", func(row Row) float64 { return row.Bias }),
		numbers("cost", func(row Row) float64 { return float64(row.Cost.Microseconds()) / 1e6 }),
		table.FlagColumn("recommended", collect(r.Rows, func(row Row) bool { return row.Recommended })),
		texts("judgement", func(row Row) string { return string(row.Judgement) }),
		numbers("full_sampling_err", func(row Row) float64 { return row.FullError }),
		numbers("step_err_err", func(row Row) float64 { return row.BiasErr }),
	}
}

func collect[From, To any](items []From, of func(From) To) []To {
	values := make([]To, len(items))
	for i, item := range items {
		values[i] = of(item)
	}
	return values
}
