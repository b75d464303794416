package figure

import (
	"fmt"
	"strconv"

	"weiss/engine/quench"
	"weiss/presets"
)

// catalogue lists the figures. The paper does not give its time axes: each is long enough to show
// the breakdown at the paper's sample count.
func catalogue(quick bool) []Figure {
	scale := sampleScale{quick: quick}
	figures := []Figure{{
		title:   "Trajectories gather at the poles",
		columns: 1,
		parts:   []part{spinDensity(paper("fig1", 8))},
	}, {
		title:   "Loschmidt rate in two dimensions",
		letters: "ab",
		columns: 1,
		parts: []part{
			loschmidtAgainstExact(scale.apply(paper("fig2a", 4))),
			loschmidtBeyondExact(scale.apply(paper("fig2b", 2.4)), paper("fig2a", 2.4)),
		},
	}, {
		title:   "Loschmidt rate in three dimensions",
		columns: 1,
		parts:   []part{loschmidtInThreeDimensions(scale.apply(paper("fig3", 1.5)))},
	}, {
		title:   "Magnetization on 7×7",
		letters: "abc",
		columns: 2,
		parts: []part{
			orderedQuench("fig4a", "(a)", scale.apply(paper("fig4a", 5.5))),
			disorderedQuench(scale.apply(withRows(paper("fig4b", 1.4), 0.04))),
			averagedFields("fig4c", "(c)", paper("fig4a", 5.5), paper("fig4b", 5.5)),
		},
	}, {
		title:   "Samples against breakdown time",
		columns: 1,
		parts:   []part{scaling(withRows(paper("fig5", 4.4), 0.05), scale.count(1<<20))},
	}, {
		title:   "The norm of one trajectory",
		columns: 1,
		parts:   []part{trajectoryNorm(paper("fig6", 8))},
	}, {
		title:   "Log weights on 3×3",
		letters: "ab",
		columns: 2,
		parts:   []part{logWeights("fig7", "(b, inset)", paper("fig7", 20))},
	}, {
		title:   "The delay and the schemes",
		letters: "ab",
		columns: 2,
		parts: []part{
			longDelay(scale.apply(paper("fig8a", 12))),
			threeSchemes(withRows(paper("fig8b", 2), 0.005)),
		},
	}, {
		title:   "Magnetization on 5×5×5",
		letters: "ab",
		columns: 2,
		parts: []part{
			orderedQuench("fig9a", "(a)", scale.apply(paper("fig9", 1.9))),
			averagedFields("fig9b", "(b)", paper("fig9", 1.9)),
		},
	}, {
		title:   "Log weights on a ring",
		letters: "abc",
		columns: 2,
		parts:   []part{logWeights("fig10", "(c)", paper("fig10", 20))},
	}}

	for i := range figures {
		f := &figures[i]
		f.Name = "fig" + strconv.Itoa(i+1)
		f.title = fmt.Sprintf("Figure %d. %s", i+1, f.title)
		f.quick = quick
	}
	return figures
}

// paper returns a preset under the paper's method and its resolved field, up to the given time.
func paper(preset string, tMax float64) quench.Settings {
	s, err := presets.Load(preset)
	if err != nil {
		panic(err) // the presets are built in
	}
	s.Method = quench.MethodPaper
	s.Weiss = quench.WeissResolved
	s.TMax = tMax
	return s
}

func withRows(s quench.Settings, every float64) quench.Settings {
	s.Every = every
	return s
}

// quickDivisor is how many times fewer samples the long runs take with --quick.
const quickDivisor = 32

// sampleScale gives the long runs their number of samples.
type sampleScale struct{ quick bool }

func (scale sampleScale) count(samples int64) int64 {
	if scale.quick {
		return samples / quickDivisor
	}
	return samples
}

func (scale sampleScale) apply(s quench.Settings) quench.Settings {
	s.Samples = scale.count(s.Samples)
	return s
}
