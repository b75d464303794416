package figure

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/tui/internal/report/picture"
)

// nearZero is a tenth of a spin's length.
const nearZero = 0.05

// nearPole is the |n^z| beyond which a spin counts as at a pole: a fifth of the range, from −½ to ½.
const nearPole = 0.4

// spinDensity is figure 1: the distribution of the spins of single trajectories, against time.
func spinDensity(s quench.Settings) part {
	return part{name: "fig1", tasks: forFields(surveying, s, quench.WeissResolved), analyse: analyseSpinDensity}
}

func analyseSpinDensity(outcomes []outcome) findings {
	const topDensity = 5 // the colours stop here, so that the peaks do not darken all the rest
	e := outcomes[0].ensemble
	s := outcomes[0].settings
	last := len(e.Times) - 1

	mean := picture.Curve{Label: "mean of $n^z$", X: e.Times, Y: e.MeanSpin, Ink: picture.Orange, Style: picture.Dashed}
	panel := picture.Panel{
		Title:  picture.Describe(s),
		XLabel: timeLabel,
		YLabel: "$n^z$",
		Curves: []picture.Curve{mean},
		Heat: &picture.Heat{
			Label:  "$P(n^z)$",
			Values: e.SpinDensity,
			Top:    topDensity,
			X:      picture.Range{Max: e.Times[last]},
			Y:      picture.Range{Min: -0.5, Max: 0.5},
		},
	}
	caption := fmt.Sprintf("All spins of %d trajectories with the resolved Weiss field. The colours stop at %d.",
		len(e.LogW), topDensity)

	return findings{
		panels:  []picture.Panel{panel},
		caption: caption,
		data:    []dataFile{spinDensityData(s, e)},
		claims: []claim{{
			paper:    "The spins of single trajectories gather at the poles",
			quantity: fmt.Sprintf("share with |n^z| > %g at t = %g", nearPole, s.TMax),
			value:    estimate{value: shareAtPoles(e.SpinDensity[last])},
			accepted: above(0.5),
			detail:   "0.2 if spread evenly",
		}, {
			paper:    "Their mean stays at zero",
			quantity: "largest |mean of n^z|",
			value:    estimate{value: floats.Norm(e.MeanSpin, math.Inf(1))},
			accepted: below(nearZero),
		}},
	}
}

// binCentre returns the n^z in the middle of one of the equal bins from −½ to ½.
func binCentre(bin, bins int) float64 { return (float64(bin)+0.5)/float64(bins) - 0.5 }

// shareAtPoles integrates a density over |n^z| > nearPole. A bin that straddles that value counts in part.
func shareAtPoles(density []float64) float64 {
	bins := float64(len(density))
	share := 0.0
	for bin, value := range density {
		beyond := (math.Abs(binCentre(bin, len(density)))-nearPole)*bins + 0.5
		share += min(1, max(0, beyond)) * value / bins
	}
	return share
}

func spinDensityData(s quench.Settings, e *engine.Ensemble) dataFile {
	data := dataFile{
		name:     "fig1",
		about:    "the mean of n^z, and its probability density in bins named by their centres",
		settings: s,
	}
	data.add("t", e.Times)
	data.add("mean_nz", e.MeanSpin)

	bins := len(e.SpinDensity[0])
	for bin := range bins {
		density := make([]float64, len(e.Times))
		for row := range density {
			density[row] = e.SpinDensity[row][bin]
		}
		data.add(fmt.Sprintf("p_%.4f", binCentre(bin, bins)), density)
	}
	return data
}
