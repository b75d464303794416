package spatial

import (
	"math"

	"weiss/engine"
	"weiss/tui/internal/report/words"
)

// Scale turns values into colours.
type Scale struct {
	Min, Max float64
	Signed   bool // zero has the neutral colour, and each sign a hue; otherwise one ramp runs from Min to Max
	Spacing  Spacing
}

// Spacing is how the colours of a Signed scale are spread over sizes.
type Spacing uint8

// The spacings.
const (
	Linear Spacing = iota
	SquareRoot
	Logarithmic // over LogDecades
)

// LogDecades is the range of sizes that a Logarithmic scale tells from zero.
const LogDecades = 3

// noiseErrors is by how many of its errors noise is taken to move a value.
const noiseErrors = 3

// Scale fits one scale to all trusted times, so that a colour means the same at each. Values count
// less their noise, or that of the last rows would set it.
func (f Family) Scale() Scale {
	const minorSign = 0.1 // sites get a hue for each sign if the lesser one reaches this share of the greater
	if scale, constant := f.scaleIfConstant(); constant {
		return scale
	}

	low, high := f.sureRange(noiseErrors)
	size := max(math.Abs(low), math.Abs(high))
	size = roundOutward(size, size)
	switch {
	case !f.OfSites():
		return correlatorScale(low, high, size)
	case low < -minorSign*size && high > minorSign*size:
		return Scale{Min: -size, Max: size, Signed: true}
	}
	span := high - low
	return Scale{
		Min: 0 - roundOutward(-low, span), // a plain minus would turn 0 into −0
		Max: roundOutward(high, span),
	}
}

// ScaleOf fits a scale to rows of values, which are NaN where they are not to count.
func ScaleOf(values, errors [][]float64) Scale {
	var f Family
	for i := range values {
		f.Series = append(f.Series, engine.Series{Value: values[i], Err: errors[i]})
		f.Trusted = len(values[i])
	}
	return f.Scale()
}

// scaleIfConstant reports whether the values may all be one constant. Their scale then spans a whole spin, so that
// noise does not pass for a pattern.
func (f Family) scaleIfConstant() (scale Scale, constant bool) {
	const (
		errors   = 6    // among so many values, some are four or five errors off
		pastHalf = 0.51 // values beyond a spin's ½ are Pauli matrices or occupations, which reach 1
	)
	low, high := f.sureRange(errors)
	if high-low > words.LeastDifference {
		return Scale{}, false
	}
	size := 0.5
	if min(low, high) > pastHalf || max(low, high) < -pastHalf {
		size = 1
	}
	return Scale{Min: -size, Max: size, Signed: true}, true
}

// correlatorScale goes by the square root, which shows a faint front. It leaves out a sign that hardly occurs.
func correlatorScale(low, high, size float64) Scale {
	const faint = 0.01 // of the size
	scale := Scale{Min: -size, Max: size, Signed: true, Spacing: SquareRoot}
	if low > -faint*size {
		scale.Min = 0
	} else if high < faint*size {
		scale.Max = 0
	}
	return scale
}

// sureRange returns the least upper end and the greatest lower end of the trusted values' error bars.
func (f Family) sureRange(errors float64) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, series := range f.Series {
		for row, value := range series.Value[:f.Trusted] {
			slack := errors * series.Err[row]
			if finite := math.Abs(value+slack) < math.Inf(1); finite {
				low = min(low, value+slack)
				high = max(high, value-slack)
			}
		}
	}
	return low, high
}

// roundOutward rounds x up to a round step of about a tenth of the span, which keeps a live scale still.
func roundOutward(x, span float64) float64 {
	const overshoot = 0.05 // of a step, by which x may pass a round number and still be rounded to it
	step := math.Pow(10, math.Floor(math.Log10(span)))
	if span < 2*step {
		step /= 5
	} else if span < 6*step {
		step /= 2
	}
	return math.Ceil(x/step-overshoot)*step + 0 // −0 becomes 0
}

func (s Scale) size() float64 { return max(math.Abs(s.Min), math.Abs(s.Max)) }
func (s Scale) span() float64 { return s.Max - s.Min }

// TooNoisy reports whether an error is so large, over a fifth of the scale, that its value's colour means little.
func (s Scale) TooNoisy(err float64) bool { return err > s.span()/5 }

// Level returns a value's place among the colours, from 0 to 1. If the scale is Signed, zero is at ½.
// It is NaN for NaN.
func (s Scale) Level(value float64) float64 {
	if !s.Signed {
		return max(min((value-s.Min)/s.span(), 1), 0)
	}
	share := min(math.Abs(value)/s.size(), 1)
	switch s.Spacing {
	case SquareRoot:
		share = math.Sqrt(share)
	case Logarithmic:
		share = max(1+math.Log10(share)/LogDecades, 0)
	}
	return (1 + math.Copysign(share, value)) / 2
}
