package independent

import (
	"context"
	"sync"

	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sample/sde"
	"weiss/engine/internal/workers/parallel"
	"weiss/engine/quench"
)

// The paper's four iterations of about 10³ trajectories, in parts that can run side by side.
const (
	averagingIterations = 4
	averagingParts      = 4
	averagingGroups     = 16 // in each part
)

// WeissFieldLength returns the number of values in the averaged Weiss field, if the run uses it.
func WeissFieldLength(setup *method.Setup) int64 {
	if setup.Settings.Weiss != quench.WeissAveraged {
		return 0
	}
	system := systemOf(setup)
	return int64(setup.Cells()+1) * int64(len(system.WeissAxes()))
}

// findAveragedField iterates m = ⟨n⟩ from m = 0. Any m leaves the mean exact, so its trajectories
// need not depend on the seed, and runs that differ in their seed share one field.
func (m *Method) findAveragedField(ctx context.Context, control method.Control) error {
	system := m.system()
	cellDone := progressCounter(averagingIterations*averagingParts*(m.Cells()+1), control.Progress)
	for iteration := range averagingIterations {
		var sums [averagingParts][]float32
		err := parallel.Tasks(ctx, averagingParts, func(part int) (err error) {
			key := noise.Key{Chunk: int64(1 + iteration*averagingParts + part), Use: noise.Pilot}
			sums[part], err = m.sumSpins(system, key, control.Proceed, cellDone)
			return err
		})
		if err != nil {
			return err
		}
		system.Averaged = meanOfParts(sums)
	}
	m.WeissField = system.Averaged
	return nil
}

// sumSpins evolves one part's trajectories, and returns Σn for each cell and component of the field.
func (m *Method) sumSpins(system sde.System, key noise.Key, proceed func() bool, cellDone func()) ([]float32, error) {
	width := len(system.WeissAxes())
	sums := make([]float32, WeissFieldLength(m.Setup))
	ensemble := sde.NewEnsemble(system)
	ensemble.Reset(key, averagingGroups)
	for cell := 0; cell <= m.Cells(); cell++ {
		if !ensemble.Advance(cell, proceed) {
			return nil, context.Canceled
		}
		ensemble.AddMeans(sums[cell*width:][:width])
		cellDone()
	}
	return sums, nil
}

// meanOfParts returns the mean over all trajectories, in the memory of the first part's sums.
func meanOfParts(sums [averagingParts][]float32) []float32 {
	mean := sums[0]
	for i := range mean {
		for _, part := range sums[1:] {
			mean[i] += part[i]
		}
		mean[i] /= averagingParts * averagingGroups * kernel.Lanes
	}
	return mean
}

// progressCounter returns a function that any goroutine calls for each of so many pieces of work.
func progressCounter(total int, progress func(fraction float64)) func() {
	const piecesPerReport = 64
	var counting sync.Mutex
	done := 0
	return func() {
		counting.Lock()
		defer counting.Unlock()
		done++
		if done%piecesPerReport == 0 {
			progress(float64(done) / float64(total))
		}
	}
}
