package step

import (
	"fmt"
	"math"

	"weiss/engine/internal/model"
	"weiss/engine/quench"
)

// HardestDraw returns the settings of the draw that needs the shortest step, among the first few. Those are the same
// for any range of realizations, so that averages over different ranges choose alike, and can be merged.
func HardestDraw(s quench.Settings) (quench.Settings, error) {
	const draws = 16
	hardest, shortest := s.Draw(0), math.Inf(1)
	for number := range int64(draws) {
		draw := s.Draw(number)
		m, err := model.Build(draw)
		if err != nil {
			return draw, fmt.Errorf("in realization %d: %w", number, err)
		}
		measure := draw
		measure.Method, measure.Scheme = quench.MethodFast, quench.SchemeSplit
		if longest := NewRule(m, measure, Sampling{LongestKick: 1}).Longest(); longest < shortest {
			hardest, shortest = draw, longest
		}
	}
	return hardest, nil
}
