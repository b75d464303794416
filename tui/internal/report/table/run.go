package table

import (
	"encoding/json"
	"io"
	"math"
	"slices"
	"strconv"

	"weiss/engine"
)

// Write prints the table of a run.
func Write(w io.Writer, s *engine.Snapshot, f Format) error {
	columns := runColumns(s)
	if f == JSON { // whose readers go by name, so that more columns disturb none
		columns = append(columns, stepBiasColumns(s)...)
	}
	return Sheet{Facts: append(runFacts(s), distancesFact(s.Settings, columns)...), Settings: SettingsText(s.Settings), Columns: columns}.Write(w, f)
}

func stepBiasColumns(s *engine.Snapshot) []Column {
	var columns []Column
	for _, series := range s.Observables {
		if series.StepBias != nil {
			columns = append(columns,
				Column{Name: series.Name + "_step_bias", Numbers: series.StepBias},
				Column{Name: series.Name + "_step_bias_err", Numbers: series.StepBiasErr},
				Column{Name: series.Name + "_without_step_err", Numbers: series.SamplingErr})
		}
	}
	return columns
}

// runColumns puts the optional columns last, so that the others keep their numbers in gnuplot.
func runColumns(s *engine.Snapshot) []Column {
	columns := []Column{
		{Name: "t", Numbers: s.Times},
		{Name: "norm", Numbers: s.Norm.Value},
		{Name: "norm_err", Numbers: s.Norm.Err},
	}
	var ownTrusted, stepErrors []Column
	for _, series := range s.Observables {
		columns = append(columns, Column{Name: series.Name, Numbers: series.Value}, Column{Name: series.Name + "_err", Numbers: series.Err})
		if series.OwnTrust {
			ownTrusted = append(ownTrusted, FlagColumn(series.Name+"_trusted", series.Trusted))
		}
		if series.StepErr != nil {
			stepErrors = append(stepErrors, Column{Name: series.Name + "_step_err", Numbers: series.StepErr})
		}
	}
	columns = append(columns,
		Column{Name: "logw_mean", Numbers: s.LogWMean},
		Column{Name: "logw_var", Numbers: s.LogWVar},
		FlagColumn("trusted", s.Norm.Trusted))
	return slices.Concat(columns, ownTrusted, stepErrors)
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

func runFacts(s *engine.Snapshot) []Fact {
	nonFinite := int64(0)
	if len(s.NonFinite) > 0 {
		nonFinite = slices.Max(s.NonFinite)
	}
	facts := []Fact{
		TextFact("hamiltonian", s.Hamiltonian),
		CountFact("samples done", s.Progress.Samples),
		TextFact("status", string(s.Progress.Status)),
		breakdownFact(s),
		CountFact("non-finite trajectories", nonFinite),
		{Name: "logw var slope", Value: number(s.LogWVarSlope)},
		forecastFact("forecast", s.Forecast),
		trustEndFact("trust end", s.Norm.TrustEnd),
	}
	for _, series := range s.Observables {
		if series.OwnTrust {
			facts = append(facts, forecastFact(series.Name+" forecast", series.Forecast), trustEndFact(series.Name+" trust end", series.TrustEnd))
		}
	}
	warnings := make([]cleanText, len(s.Warnings))
	for i, warning := range s.Warnings {
		warnings[i] = cleanText(warning)
	}
	return append(facts, Fact{Name: "warnings", Lines: s.Warnings, Value: toJSON(warnings)})
}

// CountFact returns a fact with all the digits of a count.
func CountFact(name string, count int64) Fact {
	return Fact{Name: name, Lines: []string{strconv.FormatInt(count, 10)}, Value: toJSON(count)}
}

type breakdownJSON struct {
	Found bool   `json:"found"`
	Held  bool   `json:"held"`
	Value number `json:"value"`
	Err   number `json:"err"`
}

func breakdownFact(s *engine.Snapshot) Fact {
	b, text := s.Breakdown, "unknown"
	if b.Found {
		text = formatNumber(b.Time, "nan") + " +- " + formatNumber(b.Err, "nan")
	} else {
		b.Time, b.Err = math.NaN(), math.NaN()
	}
	if b.Held {
		text = "> t-max"
	}
	return Fact{Name: "breakdown time", Lines: []string{text}, Value: toJSON(breakdownJSON{b.Found, b.Held, number(b.Time), number(b.Err)})}
}

type trustEndJSON struct {
	Time        number       `json:"t"`
	Cause       engine.Cause `json:"cause"`
	Observable  cleanText    `json:"observable,omitempty"`
	SuggestedDt number       `json:"suggested_dt,omitempty"`
}

// trustEndFact is null, and has no line, if every row is trusted.
func trustEndFact(name string, end engine.TrustEnd) Fact {
	if end.Cause == "" {
		return Fact{Name: name, Value: json.RawMessage("null")}
	}
	text := formatNumber(end.Time, "nan") + " (" + string(end.Cause) + ")"
	return Fact{Name: name, Lines: []string{text}, Value: toJSON(trustEndJSON{number(end.Time), end.Cause, cleanText(end.Observable), number(end.SuggestedDt)})}
}

// forecastJSON leaves out the seconds, which differ between equal runs.
type forecastJSON struct {
	TrustedTo     number `json:"trusted_to"`
	Reached       bool   `json:"reached"`
	Alpha         number `json:"alpha"`
	AlphaErr      number `json:"alpha_err"`
	SamplesNeeded number `json:"samples_needed"`
	SamplesLow    number `json:"samples_low"`
	SamplesHigh   number `json:"samples_high"`
}

// forecastFact is for JSON alone.
func forecastFact(name string, f engine.Forecast) Fact {
	knownIf := func(known bool, x float64) number {
		if !known {
			return number(math.NaN())
		}
		return number(x)
	}
	needed := func(samples float64) number { return knownIf(!f.Reached && samples > 0, math.Round(samples)) }
	return Fact{Name: name, Value: toJSON(forecastJSON{
		TrustedTo: number(f.TrustedTo), Reached: f.Reached,
		Alpha: knownIf(f.Fitted, f.Alpha), AlphaErr: knownIf(f.Fitted, f.AlphaErr),
		SamplesNeeded: needed(f.Needed.Samples), SamplesLow: needed(f.Needed.SamplesLow), SamplesHigh: needed(f.Needed.SamplesHigh),
	})}
}
