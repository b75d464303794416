package method

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"weiss/engine/internal/sums"
)

// Readings are a run's results, and those of the check of its step, which has no series if the run
// has no such sums. Series are the settings' columns.
type Readings struct{ Own, Coarse, Fine Results }

// Read reduces a run's sums. Where two methods give one series, each row comes from the better
// one, and so does its check.
func (s *Set) Read(ctx context.Context, all []float64) (Readings, error) {
	var readings Readings
	byName := map[sums.Steps]map[string][]Series{sums.Own: {}, sums.Coarse: {}, sums.Fine: {}}
	kinds := map[sums.Steps]*Results{sums.Own: &readings.Own, sums.Coarse: &readings.Coarse, sums.Fine: &readings.Fine}
	for i, part := range s.Layout.Parts {
		batches, whole := s.Layout.Filled(all, i), kinds[part.Steps]
		results, err := s.Methods[i].Read(ctx, batches)
		if err != nil {
			return readings, err
		}
		whole.Batches = equalBatches(Trajectories(batches))
		if whole.Weights == nil {
			whole.Weights, whole.Steepening = results.Weights, results.Steepening
			whole.CarriesNorm = results.CarriesNorm
		}
		for _, series := range results.Series {
			byName[part.Steps][series.Name] = append(byName[part.Steps][series.Name], series)
		}
	}
	for _, name := range s.Columns.Moments {
		best := bestOf(byName[sums.Own][name], s.Model.Sites)
		for steps, results := range kinds {
			if alternatives := byName[steps][name]; len(alternatives) > 0 {
				results.Series = append(results.Series, pick(alternatives, best, s.Model.Sites))
			}
		}
	}
	for _, results := range kinds {
		var err error
		if results.Series != nil {
			results.Series, err = s.columnsOf(ctx, results.Series)
		}
		if err != nil {
			return readings, err
		}
	}
	return readings, nil
}

// equalBatches returns (Σn)²/Σn², the number of equal batches that would fix an error bar as well.
func equalBatches(counts []float64) float64 {
	total := floats.Sum(counts)
	return total * total / max(1, floats.Dot(counts, counts))
}
