package trust

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"weiss/engine/internal/sample/method"
)

// regainingErr is the relative error that an amplitude must get below, somewhere in a stretch of rows, to be
// trusted again after a gap. Among many noisy rows, a few come out large enough to pass the usual limit.
const regainingErr = method.MostAmplitudeErr / 2

// judgeRate judges λ row by row, since its amplitude sinks into the noise at a peak and rises again.
func (r *Report) judgeRate(from method.Series) Series {
	s := Series{Name: from.Name, OwnTrust: true}
	var errs []float64
	s.causes, errs = r.amplitudeFaults(from.Amplitudes)
	for row, value := range from.Values {
		if from.HasOperators && !r.Norm.Trusted[row] { // a formula of λ and of operators needs the trust of both
			s.causes[row] = cmp.Or(s.causes[row], r.Norm.TrustEnd.Cause)
		}
		s.add(value.Value, value.Err(), s.causes[row] == "")
	}

	end := slices.Index(s.causes, Disagreement) // which the verdict must tell, whatever gaps come before
	if end < 0 {
		end = slices.Index(s.Trusted, false)
	}
	if end >= 0 {
		s.TrustEnd = TrustEnd{Cause: s.causes[end], Time: r.Times[end]}
	}
	s.Forecast = r.forecastAmplitude(s, errs)
	if from.Rates == nil {
		r.warnOfRate(s, from)
	}
	return s
}

// amplitudeFaults returns why each row is not trusted, or "", and the relative error that it was judged by.
func (r *Report) amplitudeFaults(amplitudes []method.Amplitude) (causes []Cause, errs []float64) {
	widening := studentFactor(r.Own.Batches)
	for row, amplitude := range amplitudes {
		errs = append(errs, widening*amplitude.Err)
		causes = append(causes, r.amplitudeFault(amplitude, errs[row]))
	}
	distrustIslands(causes, errs)
	return causes, errs
}

func (r *Report) amplitudeFault(a method.Amplitude, err float64) Cause {
	switch {
	case !r.hasEnoughBatches() || a.FewBatches:
		return FewBatches
	case a.LostInDraws:
		return UnsoundDraws
	case math.IsInf(err, 1):
		return NotFinite
	case a.Contradicted:
		return Disagreement
	case !(err < method.MostAmplitudeErr):
		return AmplitudeError
	case a.Unsure:
		return Saddles
	}
	return ""
}

// distrustIslands takes the trust from each stretch of rows that follows noise and never stands well clear of it.
func distrustIslands(causes []Cause, errs []float64) {
	for first := 1; first < len(causes); first++ {
		if causes[first] != "" || causes[first-1] != AmplitudeError {
			continue
		}
		end := first
		for end < len(causes) && causes[end] == "" {
			end++
		}
		if slices.Min(errs[first:end]) >= regainingErr {
			for row := first; row < end; row++ {
				causes[row] = AmplitudeError
			}
		}
	}
}

// studentFactor widens an error from few batches until pure noise passes for an amplitude as rarely
// as with ample ones. Each row of an amplitude is judged alone, so one lucky row would be believed.
func studentFactor(batches float64) float64 {
	if batches < 2 || batches >= AmpleBatches {
		return 1
	}
	student := func(batches float64) distuv.StudentsT { return distuv.StudentsT{Sigma: 1, Nu: batches - 1} }
	const usualErrors = 1 / method.MostAmplitudeErr // from zero
	confidence := student(AmpleBatches).CDF(usualErrors)
	return student(batches).Quantile(confidence) / usualErrors
}
