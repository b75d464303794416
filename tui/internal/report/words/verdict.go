package words

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"weiss/engine"
	"weiss/engine/quench"
)

var symbols = map[string]string{"loschmidt": "λ", "mx": "Mx", "my": "My", "mz": "Mz"}

// Symbol returns the name that an observable has in a sentence.
func Symbol(observable string) string { return cmp.Or(symbols[observable], observable) }

// Judged returns the series that have a verdict: the norm, for all the observables that share its
// trust, and then each with a trust of its own.
func Judged(s *engine.Snapshot) []engine.Series {
	var own []engine.Series
	for _, series := range s.Observables {
		if series.OwnTrust {
			own = append(own, series)
		}
	}
	if len(own) > 0 && len(own) == len(s.Observables) {
		return own
	}
	return slices.Insert(own, 0, normWithForecast(s))
}

// governing returns the series whose trust an observable has.
func governing(s *engine.Snapshot, observable string) engine.Series {
	for _, series := range s.Observables {
		if series.OwnTrust && series.Name == observable {
			return series
		}
	}
	return normWithForecast(s)
}

func normWithForecast(s *engine.Snapshot) engine.Series {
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
	forecast := series.Forecast
	if series.TrustEnd.Cause == engine.FewBatches && (!series.OwnTrust || forecast.TrustedTo == 0) {
		if s.Settings.IsAverage() {
			return "Nothing is trusted yet: too few draws to know their scatter."
		}
		return "Nothing is trusted yet: too few samples to know their errors."
	}

	verdict := howFarTrusted(s, series)
	if cause := causeInPlaceOfCost(s, series); cause != "" {
		return verdict + " " + cause
	}
	if forecast.Reached {
		return verdict
	}

	verdict += blameObservable(series.TrustEnd)
	end := Time(s.Times[len(s.Times)-1])
	if OutOfReach(forecast, s.Progress) {
		return fmt.Sprintf("%s t = %s is out of reach.%s", verdict, end, withinReach(forecast, s.Progress))
	}
	return verdict + " " + costOfReaching(end, forecast, s.Progress)
}

// howFarTrusted is the first sentence of a verdict.
func howFarTrusted(s *engine.Snapshot, series engine.Series) string {
	trustedTo := series.Forecast.TrustedTo
	extent := "to t = " + Time(trustedTo)
	if series.Forecast.Reached {
		extent = "to the end, t = " + Time(s.Times[len(s.Times)-1])
	}
	if !series.OwnTrust {
		return "Trusted " + extent + sharpness(s, trustedTo) + "."
	}

	// Its rows are judged one by one, and λ's peaks lose trust before the stretches between them do.
	if first := slices.Index(series.Trusted, false); first >= 0 && s.Times[first] < trustedTo {
		return Symbol(series.Name) + " is trusted, with gaps, " + extent + "."
	}
	return Symbol(series.Name) + " is trusted " + extent + "."
}

// causeInPlaceOfCost is a sentence on what ends the trust, where the forecast of samples would be no answer.
// Otherwise it is empty.
func causeInPlaceOfCost(s *engine.Snapshot, series engine.Series) string {
	end := series.TrustEnd
	switch {
	case end.Cause == "":
		return ""
	case end.Cause == engine.StepBias:
		return blameStep(s, end)
	case end.Cause == engine.OldSteps:
		return "Then the steps of an earlier weiss missed part of a schedule; start again in a new file."
	case end.Cause == engine.Disagreement:
		return fmt.Sprintf("Two independent estimates disagree at t = %s.", Time(end.Time))
	case end.Cause == engine.Saddles:
		return fmt.Sprintf("At t = %s, saddle points may be missed or counted twice.", Time(end.Time))
	case s.Settings.IsAverage() && end.Cause != engine.NotFinite:
		return blameDraws(end)
	case series.Forecast.Reached:
		return fmt.Sprintf("The first gap, at t = %s, needs more samples.", Time(end.Time))
	case end.Cause == engine.NotFinite && s.Settings.Scheme == quench.SchemeSplit:
		return "Then trajectories overflow; lower --t-max."
	case end.Cause == engine.NotFinite:
		return "Then trajectories are not finite; try a smaller --dt."
	}
	return ""
}

// blameDraws says which of an average's two counts to raise.
func blameDraws(end engine.TrustEnd) string {
	if _, isOfObservable := observableFaults[end.Cause]; isOfObservable {
		return strings.TrimSpace(blameObservable(end)) + " More draws or samples go further."
	}
	return "Then draws break down; more samples in each go further."
}

// sharpness is a clause on how far the errors stay small, for the observable whose errors grow first.
func sharpness(s *engine.Snapshot, trustedTo float64) string {
	var first engine.Series
	for _, series := range s.Observables {
		if series.SharpErr > 0 && (first.SharpErr == 0 || series.SharpTo < first.SharpTo) {
			first = series
		}
	}
	if first.SharpErr == 0 || trustedTo == 0 {
		return ""
	}

	symbol := Symbol(first.Name)
	err := Rounded(first.SharpErr, 1)
	switch first.SharpTo {
	case 0:
		return fmt.Sprintf("; %s has an error above %s at once", symbol, err)
	case trustedTo:
		return fmt.Sprintf("; %s within %s throughout", symbol, err)
	}
	return fmt.Sprintf("; %s within %s until %s", symbol, err, Time(first.SharpTo))
}

var observableFaults = map[engine.Cause]string{
	engine.ObservableError: "is lost in its error",
	engine.HeavyTails:      "rests on too few rare samples",
	engine.Impossible:      "leaves the range that it can have",
}

// blameObservable is a sentence after a space, if an observable ends the trust. It names it as the settings do, so
// that it can be dropped.
func blameObservable(end engine.TrustEnd) string {
	fault, found := observableFaults[end.Cause]
	if !found {
		return ""
	}
	return fmt.Sprintf(" Then %s %s.", end.Observable, fault)
}
