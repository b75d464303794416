package picture

import (
	"math"
	"slices"

	"weiss/engine"
)

// reachAgainstSamples returns the panel of the breakdown time, and what the caption must say of it.
func (r Run) reachAgainstSamples() (panel Panel, about string) {
	curves := []Curve{reachCurve(r.Forecast.Points)}
	for i, other := range r.Compared {
		points := reachCurve(other.Forecast.Points)
		points.Ink = comparedLooks[i].ink
		points.Style = comparedLooks[i].marker
		curves = append(curves, points)
	}

	hasHollowPoints := func(c Curve) bool { return slices.Contains(c.Trusted, false) }
	if slices.ContainsFunc(curves, hasHollowPoints) {
		about = "Hollow points are lower bounds: some subsets of the run held to its last time."
	}
	return Panel{XLabel: "trajectories", YLabel: "$t_b$", DecadesX: true, Curves: curves}, about
}

func reachCurve(points []engine.ReachPoint) Curve {
	curve := Curve{Ink: Blue, Style: Circles}
	for _, point := range points {
		curve.X = append(curve.X, math.Log10(float64(point.Samples)))
		curve.Y = append(curve.Y, point.Time)
		curve.Err = append(curve.Err, point.Err)
		curve.Trusted = append(curve.Trusted, !point.Censored)
	}
	return curve
}
