package figure

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"weiss/engine/quench"
	"weiss/tui/internal/report/picture"
	"weiss/tui/internal/report/table"
)

const runsPerPoint = 10

// scaling is figure 5. It repeats independent runs of 128, 512, … trajectories, up to most, for both fields.
func scaling(s quench.Settings, most int64) part {
	s.Batches = 2 // t_b comes from the whole of each run
	var tasks []task
	for _, field := range []quench.Weiss{quench.WeissResolved, quench.WeissAveraged} {
		s.Weiss = field
		if field == quench.WeissAveraged {
			s.TMax /= 2 // it breaks down that much sooner
		}
		for s.Samples = 128; s.Samples <= most; s.Samples *= 4 {
			for range runsPerPoint {
				s.Seed++
				tasks = append(tasks, task{kind: sampling, settings: s})
			}
		}
	}
	return part{name: "fig5", tasks: tasks, analyse: analyseScaling}
}

// paperSamples returns a run's 𝒩, which counts pairs of trajectories.
func paperSamples(run outcome) float64 { return float64(run.snapshot.Progress.Samples / 2) }

// growthPoint is the mean t_b of runs with one number of samples.
type growthPoint struct {
	samples    float64
	time       estimate
	lowerBound bool // some run held to its end, which stands in for its t_b
}

func measurePoint(runs []outcome) growthPoint {
	point := growthPoint{samples: paperSamples(runs[0])}
	var times []float64
	for _, run := range runs {
		if b := run.snapshot.Breakdown; b.Found {
			times = append(times, b.Time)
		} else {
			times = append(times, run.settings.TMax)
			point.lowerBound = true
		}
	}
	mean, deviation := stat.MeanStdDev(times, nil)
	point.time = estimate{value: mean, err: stat.StdErr(deviation, runsPerPoint)}
	return point
}

// growth is the law 𝒩 = c·exp(α t_b), fitted for one Weiss field.
type growth struct {
	field  quench.Weiss
	points []growthPoint
	fit    line // of t_b against ln 𝒩, since the errors are in t_b. Its slope is 1/α
	alpha  estimate
}

func measureGrowth(runs []outcome) growth {
	g := growth{field: runs[0].settings.Weiss}
	var logs, times, errs []float64
	for sameSize := range slices.Chunk(runs, runsPerPoint) {
		point := measurePoint(sameSize)
		g.points = append(g.points, point)
		if !point.lowerBound {
			logs = append(logs, math.Log(point.samples))
			times = append(times, point.time.value)
			errs = append(errs, point.time.err)
		}
	}
	g.fit = fitLine(logs, times)
	slope := estimate{value: g.fit.slope, err: slopeError(logs, errs)}
	g.alpha = estimate{value: 1}.over(slope)
	return g
}

// slopeError returns the error of an unweighted fit's slope, from independent errors σᵢ in y:
//
//	√(Σ (xᵢ − x̄)² σᵢ²) / Σ (xᵢ − x̄)²
func slopeError(x, errs []float64) float64 {
	centre := stat.Mean(x, nil)
	var squares, variance float64
	for i := range x {
		square := (x[i] - centre) * (x[i] - centre)
		squares += square
		variance += square * errs[i] * errs[i]
	}
	return math.Sqrt(variance) / squares
}

func (g growth) hasLowerBounds() bool {
	return slices.ContainsFunc(g.points, func(p growthPoint) bool { return p.lowerBound })
}

// curves returns the points and their fit, with t_b across and log₁₀ 𝒩 up.
func (g growth) curves() []picture.Curve {
	points := fieldStyles[g.field]
	points.Style = fieldMarkers[g.field]
	points.Sideways = true

	fit := fieldStyles[g.field]
	fit.Label = fmt.Sprintf("$α$ = %s", g.alpha)

	for _, p := range g.points {
		points.X = append(points.X, p.time.value)
		points.Y = append(points.Y, math.Log10(p.samples))
		points.Err = append(points.Err, p.time.err)
		points.Trusted = append(points.Trusted, !p.lowerBound)
		fit.X = append(fit.X, g.fit.intercept+g.fit.slope*math.Log(p.samples))
	}
	fit.Y = points.Y
	if math.IsNaN(g.fit.slope) {
		return []picture.Curve{points}
	}
	return []picture.Curve{points, fit}
}

func analyseScaling(outcomes []outcome) findings {
	half := len(outcomes) / 2
	resolved, averaged := measureGrowth(outcomes[:half]), measureGrowth(outcomes[half:])

	caption := fmt.Sprintf("Each point is the mean of %d independent runs, with its standard error.", runsPerPoint)
	caption += " Lines are fits of N = c exp(αt)."
	if resolved.hasLowerBounds() || averaged.hasLowerBounds() {
		caption += " Hollow points are lower bounds, and are not fitted."
	}

	return findings{
		panels: []picture.Panel{{
			Title:    picture.Describe(outcomes[0].settings),
			XLabel:   "$Jt_b$",
			YLabel:   "samples $N$ (pairs of trajectories)",
			DecadesY: true,
			Curves:   append(averaged.curves(), resolved.curves()...),
		}},
		caption: caption,
		data:    []dataFile{scalingData(outcomes)},
		claims: []claim{{
			paper:    "The samples needed grow as exp(α t_b)",
			quantity: "the lower R² of the two fits",
			value:    estimate{value: min(resolved.fit.rSquared, averaged.fit.rSquared)},
			accepted: above(straightEnough),
		}, {
			paper:    "The resolved field lowers α about 2.7 times",
			quantity: "α, averaged over resolved",
			value:    averaged.alpha.over(resolved.alpha),
			accepted: about(2.7),
			detail:   fmt.Sprintf("%s against %s", averaged.alpha, resolved.alpha),
		}},
	}
}

// scalingData has a row for each run.
func scalingData(runs []outcome) dataFile {
	var fields []string
	var samples, seeds, ends, breakdowns []float64
	for _, run := range runs {
		time, _ := breakdown(run.snapshot)
		fields = append(fields, string(run.settings.Weiss))
		samples = append(samples, paperSamples(run))
		seeds = append(seeds, float64(run.settings.Seed))
		ends = append(ends, run.settings.TMax)
		breakdowns = append(breakdowns, time.value)
	}
	return dataFile{
		name:     "fig5",
		about:    "the breakdown time of each run, nan if past its t_max; a sample is two trajectories",
		settings: runs[0].settings,
		varied:   []string{"weiss", "samples", "seed", "t-max"},
		columns: []table.Column{
			{Name: "weiss", Texts: fields},
			{Name: "samples", Numbers: samples},
			{Name: "seed", Numbers: seeds},
			{Name: "t_max", Numbers: ends},
			{Name: "t_b", Numbers: breakdowns},
		},
	}
}
