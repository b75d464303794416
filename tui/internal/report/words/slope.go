package words

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

// Slope is that of a straight line fitted to a curve between two times.
type Slope struct{ From, To, Value float64 }

func (s Slope) String() string {
	return Rounded(s.Value, 2) + " from t = " + Rounded(s.From, 4) + " to " + Rounded(s.To, 4)
}

// LateSlope fits the later half of a curve, if that is straight: if its own two halves rise nearly alike.
func LateSlope(times, values []float64) (Slope, bool) {
	const (
		fewestRows = 5
		mostBend   = 0.15 // a round share of the slope; a parabola from the origin has 1/3
	)
	first := len(times) / 2
	times, values = times[first:], values[first:]
	if len(times) < fewestRows {
		return Slope{}, false
	}

	middle := len(times) / 2
	_, slope := stat.LinearRegression(times, values, nil, false)
	_, early := stat.LinearRegression(times[:middle+1], values[:middle+1], nil, false)
	_, late := stat.LinearRegression(times[middle:], values[middle:], nil, false)
	fit := Slope{From: times[0], To: times[len(times)-1], Value: slope}
	return fit, math.Abs(late-early) < mostBend*math.Abs(slope) && math.Abs(slope) > LeastDifference
}
