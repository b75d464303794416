package dashboard

import (
	"math"
	"slices"

	"weiss/tui/internal/chart"
)

// fitY sets the y axis to what matters in view: the trusted values, with their errors. The rest
// may widen it only a little, so that the blow-up after the breakdown flattens nothing.
func fitY(plot *chart.Plot, always ...float64) {
	const enough, allowance = 3, 0.2
	var trusted, rest []float64
	points := 0
	for _, curve := range plot.Curves {
		for i, y := range curve.Y {
			switch {
			case curve.X[i] < plot.X.Min-1e-9 || curve.X[i] > plot.X.Max+1e-9 || !onAxis(y, plot.Y.Log):
			case curve.Trusted != nil && !curve.Trusted[i]:
				rest = append(rest, y)
			case curve.Err != nil && !plot.Y.Log && onAxis(curve.Err[i], false):
				trusted, points = append(trusted, y-curve.Err[i], y+curve.Err[i]), points+1
			default:
				trusted, points = append(trusted, y), points+1
			}
		}
	}
	slices.Sort(rest)
	if points < enough {
		trusted = append(trusted, rest[len(rest)/10:len(rest)-len(rest)/10]...)
	}
	if len(trusted) == 0 {
		return
	}
	if !plot.Y.Log {
		trusted = append(trusted, always...)
	}
	low, high := slices.Min(trusted), slices.Max(trusted)
	if plot.Y.Log {
		const decades = 1e-6
		low = max(low, high*decades)
	} else if room := allowance * (high - low); len(rest) > 0 {
		low, high = min(low, max(rest[0], low-room)), max(high, min(rest[len(rest)-1], high+room))
	}
	plot.Y.Min, plot.Y.Max = low, high
}

func onAxis(y float64, log bool) bool { return math.Abs(y) < math.Inf(1) && (!log || y > 0) }

// takeSizes makes a chart with a log axis show absolute values.
func takeSizes(plot *chart.Plot) {
	if !plot.Y.Log {
		return
	}
	plot.Title = "|" + plot.Title + "|"
	for i, curve := range plot.Curves {
		plot.Curves[i].Y = mapped(curve.Y, math.Abs)
	}
}

func mapped(values []float64, f func(float64) float64) []float64 {
	result := make([]float64, len(values))
	for i, value := range values {
		result[i] = f(value)
	}
	return result
}
