package table

import (
	"encoding/json"
	"math"
	"slices"

	"weiss/engine"
)

// runFacts returns what the header of a run's table says.
func runFacts(s *engine.Snapshot) []Fact {
	nonFinite := int64(0)
	if len(s.NonFinite) > 0 {
		nonFinite = slices.Max(s.NonFinite)
	}
	facts := []Fact{
		TextFact("hamiltonian", s.Hamiltonian),
		CountFact("samples done", s.Progress.Samples),
		TextFact("status", string(s.Progress.Status)),
		breakdownFact(s.Breakdown),
		CountFact("non-finite trajectories", nonFinite),
		{Name: "logw var slope", Value: number(s.LogWVarSlope)},
		forecastFact("forecast", s.Forecast),
		trustEndFact("trust end", s.Norm.TrustEnd),
	}
	if s.Draws > 0 {
		facts = append(facts, CountFact("draws done", s.Draws))
	}
	for _, series := range s.Observables {
		if series.OwnTrust {
			facts = append(facts,
				forecastFact(series.Name+" forecast", series.Forecast),
				trustEndFact(series.Name+" trust end", series.TrustEnd))
		}
	}
	return append(facts, warningsFact(s.Warnings))
}

func warningsFact(warnings []string) Fact {
	texts := make([]cleanText, len(warnings))
	for i, warning := range warnings {
		texts[i] = cleanText(warning)
	}
	return Fact{Name: "warnings", Lines: warnings, Value: toJSON(texts)}
}

type breakdownJSON struct {
	Found bool   `json:"found"`
	Held  bool   `json:"held"`
	Value number `json:"value"`
	Err   number `json:"err"`
}

func breakdownFact(b engine.Breakdown) Fact {
	text := "unknown"
	if b.Held {
		text = "> t-max"
	} else if b.Found {
		text = formatNumber(b.Time, "nan") + " +- " + formatNumber(b.Err, "nan")
	}
	value := breakdownJSON{Found: b.Found, Held: b.Held, Value: knownIf(b.Found, b.Time), Err: knownIf(b.Found, b.Err)}
	return Fact{Name: "breakdown time", Lines: []string{text}, Value: toJSON(value)}
}

// knownIf returns x, or the number that JSON has as null.
func knownIf(known bool, x float64) number {
	if !known {
		return number(math.NaN())
	}
	return number(x)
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
	value := trustEndJSON{
		Time:        number(end.Time),
		Cause:       end.Cause,
		Observable:  cleanText(end.Observable),
		SuggestedDt: number(end.SuggestedDt),
	}
	return Fact{Name: name, Lines: []string{text}, Value: toJSON(value)}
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
	needed := func(samples float64) number { return knownIf(!f.Reached && samples > 0, math.Round(samples)) }
	value := forecastJSON{
		TrustedTo:     number(f.TrustedTo),
		Reached:       f.Reached,
		Alpha:         knownIf(f.Fitted, f.Alpha),
		AlphaErr:      knownIf(f.Fitted, f.AlphaErr),
		SamplesNeeded: needed(f.Needed.Samples),
		SamplesLow:    needed(f.Needed.SamplesLow),
		SamplesHigh:   needed(f.Needed.SamplesHigh),
	}
	return Fact{Name: name, Value: toJSON(value)}
}
