package spatial

import "math"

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

// Scale fits one scale to all trusted times, so that a colour means the same at each. Values count
// less three of their errors, or the noise of the last rows would set it. If they may all be one
// constant, it spans a whole spin, so that noise does not pass for a pattern. A correlator goes by
// the square root, which shows its faint front.
func (f Family) Scale() Scale {
	const minorSign, faint = 0.1, 0.01
	low, high := f.sureRange(3)
	s := Scale{Min: low, Max: high, Signed: true}
	surelyLow, surelyHigh := f.sureRange(6) // among so many values, some are four or five errors off
	switch size := roundOutward(s.size(), s.size()); {
	case !(surelyHigh-surelyLow > 1e-6):
		size = 0.5
		if surelyLow > 0.51 && surelyHigh > 0.51 || surelyLow < -0.51 && surelyHigh < -0.51 {
			size = 1
		}
		s.Min, s.Max = -size, size
	case !f.OfSites():
		s.Min, s.Max, s.Spacing = -size, size, SquareRoot
		if low > -faint*size {
			s.Min = 0
		} else if high < faint*size {
			s.Max = 0
		}
	case low < -minorSign*size && high > minorSign*size:
		s.Min, s.Max = -size, size
	default:
		s = Scale{Min: 0 - roundOutward(-low, high-low), Max: roundOutward(high, high-low)}
	}
	return s
}

// sureRange returns the least upper end and the greatest lower end of the trusted values' error bars.
func (f Family) sureRange(errors float64) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, series := range f.Series {
		for row, value := range series.Value[:f.Trusted] {
			if slack := errors * series.Err[row]; math.Abs(value+slack) < math.Inf(1) {
				low, high = min(low, value+slack), max(high, value-slack)
			}
		}
	}
	return low, high
}

// roundOutward rounds x up to a round step of about a tenth of the span, which keeps a live scale still.
func roundOutward(x, span float64) float64 {
	step := math.Pow(10, math.Floor(math.Log10(span)))
	if span < 2*step {
		step /= 5
	} else if span < 6*step {
		step /= 2
	}
	return math.Ceil(x/step-0.05)*step + 0 // −0 becomes 0
}

func (s Scale) size() float64 { return max(math.Abs(s.Min), math.Abs(s.Max)) }

// Level returns a value's place among the colours, from 0 to 1. If the scale is Signed, zero is at ½.
// It is NaN for NaN.
func (s Scale) Level(value float64) float64 {
	if !s.Signed {
		return max(min((value-s.Min)/(s.Max-s.Min), 1), 0)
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
