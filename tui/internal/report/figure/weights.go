package figure

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/tui/internal/report/picture"
	"weiss/tui/internal/report/words"
)

const histogramBins = 48

// spread describes γ for one Weiss field. The lines are fitted over the later half of the times.
type spread struct {
	normal         distuv.Normal // fitted at the last time
	distance       float64       // Kolmogorov's, from that fit
	mean, variance line
}

func measureSpread(e *engine.Ensemble) spread {
	half := len(e.Times) / 2
	s := spread{
		mean:     fitLine(e.Times[half:], e.LogWMean[half:]),
		variance: fitLine(e.Times[half:], e.LogWVar[half:]),
	}
	s.normal.Fit(e.LogW, nil)
	s.distance = kolmogorovDistance(e.LogW, s.normal)
	return s
}

// kolmogorovDistance returns sup |Fₙ(x) − F(x)| between the cumulative distributions of the values and of a normal.
// gonum's stat.KolmogorovSmirnov only compares two samples.
func kolmogorovDistance(values []float64, normal distuv.Normal) float64 {
	count := float64(len(values))
	distance := 0.0
	for i, value := range slices.Sorted(slices.Values(values)) {
		expected := normal.CDF(value)
		before, after := float64(i)/count, float64(i+1)/count
		distance = max(distance, expected-before, after-expected)
	}
	return distance
}

func (s spread) density(at []float64) []float64 {
	var fit []float64
	for _, value := range at {
		fit = append(fit, s.normal.Prob(value))
	}
	return fit
}

// withoutTails hides the points that would lie on the axis, over those of wider distributions.
func withoutTails(density []float64) []float64 {
	least := floats.Max(density) / 300
	shown := slices.Clone(density)
	for i := range shown {
		if shown[i] < least {
			shown[i] = math.NaN()
		}
	}
	return shown
}

// histogram returns the probability density in equal bins of the given width, from low on.
// gonum's stat.Histogram would panic on the values outside them.
func histogram(values []float64, low, width float64) []float64 {
	density := make([]float64, histogramBins)
	for _, value := range values {
		if bin := (value - low) / width; bin >= 0 && bin < histogramBins {
			density[int(bin)] += 1 / (width * float64(len(values)))
		}
	}
	return density
}

// logWeights is figure 7 or 10: the distribution of γ at the last time, and its moments against time.
func logWeights(name, meanLetter string, s quench.Settings) part {
	tasks := forFields(surveying, s, quench.WeissNone, quench.WeissAveraged, quench.WeissResolved)
	analyse := func(outcomes []outcome) findings { return analyseLogWeights(name, meanLetter, outcomes) }
	return part{name: name, tasks: tasks, analyse: analyse}
}

func analyseLogWeights(name, meanLetter string, outcomes []outcome) findings {
	var spreads []spread
	for _, o := range outcomes {
		spreads = append(spreads, measureSpread(o.ensemble))
	}
	densityPanel, densities := showDensities(name+"a", outcomes, spreads)

	variancePanel := picture.Panel{Title: "(b)", XLabel: timeLabel, YLabel: "var($γ$)"}
	meanPanel := picture.Panel{Title: meanLetter, XLabel: timeLabel, YLabel: "mean of $γ$"}
	moments := dataByField(name+"b", "the mean and variance of γ, by Weiss field", outcomes)
	moments.add("t", outcomes[0].ensemble.Times)
	for _, o := range outcomes {
		e := o.ensemble
		field := o.settings.Weiss
		variancePanel.Curves = append(variancePanel.Curves, fieldCurve(field, e.Times, e.LogWVar))
		meanPanel.Curves = append(meanPanel.Curves, fieldCurve(field, e.Times, e.LogWMean))
		moments.add(string(field)+"_logw_mean", e.LogWMean)
		moments.add(string(field)+"_logw_var", e.LogWVar)
	}

	s := outcomes[0].settings
	trajectories := words.Count(float64(len(outcomes[0].ensemble.LogW)))
	caption := fmt.Sprintf("%s; %s trajectories, Δ = %s.", picture.Describe(s), trajectories, s.Get("dt"))
	return findings{
		panels:  []picture.Panel{densityPanel, variancePanel, meanPanel},
		caption: caption + " In (a), points are histograms and lines are normal fits.",
		data:    []dataFile{densities, moments},
		claims:  spreadClaims(spreads[0], spreads[1], spreads[2]),
	}
}

// showDensities gives each field's histogram of γ and its normal fit, all on the same bins.
func showDensities(name string, outcomes []outcome, spreads []spread) (picture.Panel, dataFile) {
	const tail = 1e-3 // the share of a fit that the bins may leave out on each side
	low, high := math.Inf(1), math.Inf(-1)
	for _, s := range spreads {
		low = min(low, s.normal.Quantile(tail))
		high = max(high, s.normal.Quantile(1-tail))
	}
	width := (high - low) / histogramBins
	centres := floats.Span(make([]float64, histogramBins), low+width/2, high-width/2)
	fine := floats.Span(make([]float64, 5*histogramBins), low, high)

	title := fmt.Sprintf("(a) at $Jt$ = %g", outcomes[0].settings.TMax)
	panel := picture.Panel{Title: title, XLabel: "$γ$", YLabel: "$P(γ)$"}
	data := dataByField(name, "the probability density of γ at t-max, and its normal fit, by Weiss field", outcomes)
	data.add("logw", centres)
	for i, o := range outcomes {
		field := o.settings.Weiss
		density := histogram(o.ensemble.LogW, low, width)
		fit := fieldCurve(field, fine, spreads[i].density(fine))
		points := picture.Curve{X: centres, Y: withoutTails(density), Ink: fit.Ink, Style: fieldMarkers[field]}
		panel.Curves = append(panel.Curves, fit, points)
		data.add(string(field)+"_density", density)
		data.add(string(field)+"_fit", spreads[i].density(centres))
	}
	return panel, data
}

func spreadClaims(none, averaged, resolved spread) []claim {
	// Each of these holds one number for each field, in the order of the arguments.
	widths := []float64{none.normal.Sigma, averaged.normal.Sigma, resolved.normal.Sigma}
	distances := []float64{none.distance, averaged.distance, resolved.distance}
	varianceSlopes := []float64{none.variance.slope, averaged.variance.slope, resolved.variance.slope}
	meanSlopes := []float64{none.mean.slope, averaged.mean.slope, resolved.mean.slope}

	resolvedOverLeastOther := func(of []float64) estimate { return estimate{value: of[2] / min(of[0], of[1])} }
	list := func(of []float64) string {
		return fmt.Sprintf("none %s, averaged %s, resolved %s",
			words.Rounded(of[0], 3), words.Rounded(of[1], 3), words.Rounded(of[2], 3))
	}
	return []claim{{
		paper:    "P(γ) is narrowest with the resolved field",
		quantity: "its width over the next narrowest",
		value:    resolvedOverLeastOther(widths),
		accepted: below(1),
		detail:   list(widths),
	}, {
		paper:    "P(γ) is approximately normal",
		quantity: "largest Kolmogorov distance from the fit",
		value:    estimate{value: slices.Max(distances)},
		accepted: below(0.05),
		detail:   list(distances),
	}, {
		paper:    "var(γ) grows linearly after a transient",
		quantity: "lowest R² over the later half",
		value:    estimate{value: min(none.variance.rSquared, averaged.variance.rSquared, resolved.variance.rSquared)},
		accepted: above(straightEnough),
	}, {
		paper:    "var(γ) grows slowest with the resolved field",
		quantity: "its late slope over the next lowest",
		value:    resolvedOverLeastOther(varianceSlopes),
		accepted: below(1),
		detail:   list(varianceSlopes),
	}, {
		paper:    "With the averaged field it ends up growing as with none",
		quantity: "late slope, averaged over none",
		value:    estimate{value: averaged.variance.slope / none.variance.slope},
		accepted: about(1),
	}, {
		paper:    "The mean of γ grows at a similar rate for all three",
		quantity: "highest late slope over the lowest",
		value:    estimate{value: floats.Max(meanSlopes) / floats.Min(meanSlopes)},
		accepted: below(about(1).high),
		detail:   list(meanSlopes),
	}}
}
