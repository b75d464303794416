package words

import (
	"cmp"
	"fmt"
	"slices"

	"weiss/engine"
	"weiss/engine/quench"
)

var symbols = map[string]string{"loschmidt": "λ", "mx": "Mx", "my": "My", "mz": "Mz"}

// Symbol returns the name that an observable has in a sentence.
func Symbol(observable string) string { return cmp.Or(symbols[observable], observable) }

// Judged returns the series that have a verdict: the norm, for all the observables that share its
// trust, and then each with a trust of its own.
func Judged(s *engine.Snapshot) []engine.Series {
	own := slices.DeleteFunc(slices.Clone(s.Observables), func(series engine.Series) bool { return !series.OwnTrust })
	if len(own) > 0 && len(own) == len(s.Observables) {
		return own
	}
	return slices.Insert(own, 0, governing(s, ""))
}

// governing returns the series whose trust an observable has.
func governing(s *engine.Snapshot, observable string) engine.Series {
	for _, series := range s.Observables {
		if series.OwnTrust && series.Name == observable {
			return series
		}
	}
	norm := s.Norm
	norm.Forecast = s.Forecast
	return norm
}

// Verdict says how far a run can be trusted, and what ends the trust or what going further costs:
// "Trusted to t = 1.2. Reaching 1.5 needs about 40× the samples, 6 min."
// It speaks of the first of [Judged].
func Verdict(s *engine.Snapshot) string { return VerdictOn(s, Judged(s)[0].Name) }

// LeadingForecast returns the forecast that Verdict speaks of.
func LeadingForecast(s *engine.Snapshot) engine.Forecast { return Judged(s)[0].Forecast }

// VerdictOn is the verdict on one observable.
func VerdictOn(s *engine.Snapshot, observable string) string {
	if s.Progress.Samples == 0 || len(s.Times) == 0 {
		return "No samples yet."
	}
	series := governing(s, observable)
	if series.TrustEnd.Cause == engine.FewBatches && (!series.OwnTrust || series.Forecast.TrustedTo == 0) {
		return "Nothing is trusted yet: too few samples to know their errors."
	}
	subject, f := "Trusted", series.Forecast
	if series.OwnTrust {
		subject = Symbol(series.Name) + " is trusted"
		// Rows are judged one by one, and λ's peaks lose trust before the stretches between them do.
		if first := slices.Index(series.Trusted, false); first >= 0 && s.Times[first] < f.TrustedTo {
			subject += ", with gaps,"
		}
	}
	end := Rounded(s.Times[len(s.Times)-1], 6)
	reach := fmt.Sprintf("%s to t = %s", subject, Rounded(f.TrustedTo, 6))
	if f.Reached {
		reach = fmt.Sprintf("%s to the end, t = %s", subject, end)
	}
	if !series.OwnTrust {
		reach += sharpness(s, f.TrustedTo)
	}
	trusted := reach + "."
	switch {
	case series.TrustEnd.Cause == engine.StepBias:
		return trusted + " " + blameStep(s, series.TrustEnd)
	case series.TrustEnd.Cause == engine.OldSteps:
		return trusted + " Then the steps of an earlier weiss missed part of a schedule; start again in a new file."
	case series.TrustEnd.Cause == engine.Disagreement:
		return fmt.Sprintf("%s Two independent estimates disagree at t = %s.", trusted, Rounded(series.TrustEnd.Time, 6))
	case series.TrustEnd.Cause == engine.Saddles:
		return fmt.Sprintf("%s At t = %s, saddle points may be missed or counted twice.", trusted, Rounded(series.TrustEnd.Time, 6))
	case f.Reached && series.TrustEnd.Cause != "":
		return fmt.Sprintf("%s The first gap, at t = %s, needs more samples.", trusted, Rounded(series.TrustEnd.Time, 6))
	case f.Reached:
		return trusted
	case series.TrustEnd.Cause == engine.NotFinite && s.Settings.Scheme == quench.SchemeSplit:
		return trusted + " Then trajectories overflow; lower --t-max."
	case series.TrustEnd.Cause == engine.NotFinite:
		return trusted + " Then trajectories are not finite; try a smaller --dt."
	}
	trusted += blameObservable(series.TrustEnd)
	if OutOfReach(f, s.Progress) {
		return fmt.Sprintf("%s t = %s is out of reach.%s", trusted, end, withinReach(f, s.Progress))
	}
	return trusted + " " + costOfReaching(end, f, s.Progress)
}

// sharpness says how far the errors stay small, for the observable whose errors grow first.
func sharpness(s *engine.Snapshot, trustedTo float64) string {
	var first engine.Series
	for _, series := range s.Observables {
		if series.SharpErr > 0 && (first.SharpErr == 0 || series.SharpTo < first.SharpTo) {
			first = series
		}
	}
	switch {
	case first.SharpErr == 0 || trustedTo == 0:
		return ""
	case first.SharpTo == 0:
		return fmt.Sprintf("; %s has an error above %s at once", Symbol(first.Name), Rounded(first.SharpErr, 1))
	case first.SharpTo == trustedTo:
		return fmt.Sprintf("; %s within %s throughout", Symbol(first.Name), Rounded(first.SharpErr, 1))
	}
	return fmt.Sprintf("; %s within %s to %s", Symbol(first.Name), Rounded(first.SharpErr, 1), Rounded(first.SharpTo, 6))
}

// blameObservable names the observable that ends the trust as the settings do, so that it can be dropped.
func blameObservable(end engine.TrustEnd) string {
	fault := map[engine.Cause]string{
		engine.ObservableError: "is lost in its error",
		engine.HeavyTails:      "rests on too few rare samples",
		engine.Impossible:      "leaves the range that it can have",
	}[end.Cause]
	if fault == "" {
		return ""
	}
	return fmt.Sprintf(" Then %s %s.", end.Observable, fault)
}

func costOfReaching(end string, f engine.Forecast, p engine.Progress) string {
	factor := f.Needed.Samples / float64(p.Samples)
	switch measured, flat := hardlyGrows(f); {
	case !(factor > 0) && flat:
		return "The last " + RoughCount(measured) + "× in samples hardly took it further."
	case !(factor > 0), !f.Fitted && factor < 1.5:
		return "Too little data to say what reaching " + end + " needs."
	case factor < 1.5:
		return "Reaching " + end + " needs a few more samples."
	}
	if factor >= 20 {
		factor = round(factor, 1)
	}
	if !f.Fitted { // the errors that are seen give a floor, and no more
		return fmt.Sprintf("Reaching %s needs at least %s× the samples, and perhaps far more.", end, RoughCount(factor))
	}
	cost := "about " + RoughCount(factor) + "× the samples"
	if f.Needed.Seconds > 0 {
		cost += ", " + Seconds(f.Needed.Seconds)
	}
	return fmt.Sprintf("Reaching %s needs %s.", end, cost)
}
