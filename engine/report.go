package engine

import (
	"context"

	"weiss/engine/internal/plan"
	"weiss/engine/internal/trust"
	"weiss/engine/internal/upgrade"
)

// judge reduces a run's sums. It fails only if ctx is cancelled or a method panics.
func judge(ctx context.Context, compiled *plan.Run, all []float64, p Progress) (*trust.Report, error) {
	readings, err := compiled.Read(ctx, all)
	if err != nil {
		return nil, err
	}
	times := compiled.Times()
	return trust.Judge(trust.Evidence{
		Settings:        compiled.Settings,
		Times:           times,
		Samples:         p.Samples,
		Rate:            p.Rate,
		Ended:           p.Status.Ended(),
		IsSuperposition: len(compiled.Model.Start) > 1,
		Readings:        readings,
		LikelyBias:      compiled.Steps.LikelyBias(compiled.Settings.Dt, times),
		LikelyRateBias:  compiled.Steps.LikelyRateBias(compiled.Settings.Dt, times),
		DefaultDt:       compiled.Steps.Default(),
		Defect:          upgrade.StepDefect(compiled.Set, compiled.Steps),
	}), nil
}

func snapshotOf(compiled *plan.Run, r *trust.Report, p Progress) *Snapshot {
	s := &Snapshot{
		Settings:     compiled.Shown(),
		Hamiltonian:  compiled.Hamiltonian,
		Progress:     p,
		Times:        r.Times,
		Norm:         seriesOf(r.Norm),
		Families:     compiled.Families,
		LogWMean:     r.LogWMean,
		LogWVar:      r.LogWVar,
		LogWVarSlope: r.LogWVarSlope,
		NonFinite:    r.NonFinite,
		Breakdown:    Breakdown(r.Breakdown),
		Forecast:     forecastOf(r.Norm.Forecast),
		Warnings:     r.Warnings,
	}
	if r.Own.Draws != nil {
		s.Draws = int64(r.Own.Draws.Count)
	}
	for _, series := range r.Observables {
		s.Observables = append(s.Observables, seriesOf(series))
		if series.OwnTrust {
			s.LoschmidtForecast = forecastOf(series.Forecast)
		}
	}
	if r.IgnoringStep != nil {
		s.ignoringStep = snapshotOf(compiled, r.IgnoringStep, p)
	}
	return s
}

func seriesOf(s trust.Series) Series {
	return Series{
		Name:        s.Name,
		Value:       s.Value,
		Err:         s.Err,
		SamplingErr: s.SamplingErr,
		StepErr:     s.StepErr,
		StepBias:    s.StepBias,
		StepBiasErr: s.StepBiasErr,
		Trusted:     s.Trusted,
		OwnTrust:    s.OwnTrust,
		SharpErr:    s.SharpErr,
		SharpTo:     s.SharpTo,
		Forecast:    forecastOf(s.Forecast),
		TrustEnd: TrustEnd{
			Cause:       Cause(s.TrustEnd.Cause),
			Time:        s.TrustEnd.Time,
			Observable:  s.TrustEnd.Observable,
			SuggestedDt: s.TrustEnd.SuggestedDt,
		},
	}
}
