package method

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"weiss/engine/internal/sums"
)

// Readings are a run's results, and those of the check of its step, which has no series if the run
// has no such sums. Series are the settings' columns.
type Readings struct{ Own, Coarse, Fine Results }

// A reading is what the parts at one kind of step give.
type reading struct {
	results   *Results
	estimates map[string][]Series // of each moment, from each part that has it
}

// Read reduces a run's sums. Where two methods give one series, each row comes from the better
// one, and so does its check.
func (s *Set) Read(ctx context.Context, all []float64) (Readings, error) {
	var readings Readings
	bySteps := map[sums.Steps]reading{
		sums.Own:    {results: &readings.Own, estimates: map[string][]Series{}},
		sums.Coarse: {results: &readings.Coarse, estimates: map[string][]Series{}},
		sums.Fine:   {results: &readings.Fine, estimates: map[string][]Series{}},
	}
	for i, part := range s.Layout.Parts {
		if err := s.readPart(ctx, all, i, bySteps[part.Steps]); err != nil {
			return readings, err
		}
	}

	for _, name := range s.Columns.Moments {
		best := bestOf(bySteps[sums.Own].estimates[name], s.Model.Sites)
		for _, r := range bySteps {
			if estimates := r.estimates[name]; len(estimates) > 0 {
				r.results.Series = append(r.results.Series, pick(estimates, best, s.Model.Sites))
			}
		}
	}

	for _, r := range bySteps {
		if r.results.Series == nil {
			continue
		}
		columns, err := s.ColumnsOf(ctx, r.results.Series)
		if err != nil {
			return readings, err
		}
		r.results.Series = columns
	}
	return readings, nil
}

// readPart adds the part with an index to a reading. The first part that has weights gives the norm.
func (s *Set) readPart(ctx context.Context, all []float64, index int, into reading) error {
	batches := s.Layout.Filled(all, index)
	results, err := s.Methods[index].Read(ctx, batches)
	if err != nil {
		return err
	}
	into.results.Batches = EqualBatches(Trajectories(batches))
	if into.results.Weights == nil {
		into.results.Weights = results.Weights
		into.results.Steepening = results.Steepening
		into.results.CarriesNorm = results.CarriesNorm
		into.results.NormRounds = results.NormRounds
	}
	for _, series := range results.Series {
		if s.Amend != nil {
			s.Amend(s.Layout.Parts[index], &series)
		}
		into.estimates[series.Name] = append(into.estimates[series.Name], series)
	}
	return nil
}

// EqualBatches returns (Σn)²/Σn², the number of equal batches that would fix an error bar as well.
func EqualBatches(counts []float64) float64 {
	total := floats.Sum(counts)
	return total * total / max(1, floats.Dot(counts, counts))
}
