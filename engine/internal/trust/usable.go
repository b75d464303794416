package trust

import (
	"math"
	"slices"

	"weiss/engine/internal/method"
	"weiss/engine/internal/model"
)

const (
	// mostErrOfRange is the error, as a share of the range that an observable can have, at which a value says
	// next to nothing.
	mostErrOfRange = 0.1
	// sharpErrOfRange is the share that the verdict calls small, before rounding to a power of ten.
	sharpErrOfRange = 0.01
)

// distrustUnusable ends the shared trust at the first row where some observable is useless or impossible.
func (r *Report) distrustUnusable() {
	end := slices.Index(r.Norm.Trusted, false)
	if end < 0 {
		end = len(r.Times)
	}
	for _, series := range r.Own.Series {
		for row := 1; row < end && series.Amplitudes == nil; row++ {
			cause := valueFault(series, row)
			if cause != "" {
				end = row
				r.Norm.TrustEnd = TrustEnd{Cause: cause, Time: r.Times[row], Observable: series.Name}
			}
		}
	}
	clear(r.Norm.Trusted[end:])
}

// valueFault judges one value, and the moments that it is made of if it has no range of its own.
func valueFault(s method.Series, row int) Cause {
	value, err := s.Values[row].Value, s.Values[row].Err()
	switch {
	case err > mostErrOfRange*s.Range.Width():
		return ObservableError
	case isClearlyOutside(s.Range, value, err):
		return Impossible
	}
	for _, part := range s.Parts {
		if cause := valueFault(part, row); cause != "" {
			return cause
		}
	}
	return ""
}

// isClearlyOutside leaves room for the noise and the step's bias of a value that lies at the end of its range.
func isClearlyOutside(r model.Range, value, err float64) bool {
	const errors = 4
	slack := errors*err + negligibleBias*scaleOf(r)
	return value < r.Low-slack || value > r.High+slack
}

// scaleOf returns how many times a magnetization's range an observable has, or one if that is unknown.
func scaleOf(r model.Range) float64 {
	if math.IsInf(r.Width(), 1) {
		return 1
	}
	return r.Width()
}

// errExcess returns a value's error over the largest that is usable, or that of its parts if they are worse.
func errExcess(s method.Series, row int) float64 {
	excess := 0.0
	if err := s.Values[row].Err(); err > 0 {
		excess = err / (mostErrOfRange * s.Range.Width())
	}
	for _, part := range s.Parts {
		excess = max(excess, errExcess(part, row))
	}
	return excess
}

// measureSharpness finds how far each observable with a range is both trusted and precise.
func (r *Report) measureSharpness() {
	for i, from := range r.Own.Series {
		s, width := &r.Observables[i], from.Range.Width()
		if math.IsInf(width, 1) || width == 0 {
			continue
		}
		s.SharpErr = math.Pow(10, math.Round(math.Log10(sharpErrOfRange*width)))
		for row := 0; row < len(r.Times) && s.Trusted[row] && !(s.Err[row] > s.SharpErr); row++ {
			s.SharpTo = r.Times[row]
		}
	}
}
