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
	width := len(system.WeissAxes())
	var reporting sync.Mutex
	steps := 0
	report := func() {
		reporting.Lock()
		defer reporting.Unlock()
		steps++
		if steps%64 == 0 {
			control.Progress(float64(steps) / float64(averagingIterations*averagingParts*(m.Cells()+1)))
		}
	}
	for iteration := range averagingIterations {
		var sums [averagingParts][]float32
		err := parallel.Tasks(ctx, averagingParts, func(part int) error {
			sums[part] = make([]float32, WeissFieldLength(m.Setup))
			pilot := sde.NewEnsemble(system)
			pilot.Reset(noise.Key{Chunk: int64(1 + iteration*averagingParts + part), Use: noise.Pilot}, averagingGroups)
			for step := 0; step <= m.Cells(); step++ {
				if !pilot.Advance(step, control.Proceed) {
					return context.Canceled
				}
				pilot.AddMeans(sums[part][step*width:][:width])
				report()
			}
			return nil
		})
		if err != nil {
			return err
		}
		for i := range sums[0] {
			for _, part := range sums[1:] {
				sums[0][i] += part[i]
			}
			sums[0][i] /= averagingParts * averagingGroups * kernel.Lanes
		}
		system.Averaged = sums[0]
	}
	m.WeissField = system.Averaged
	return nil
}
