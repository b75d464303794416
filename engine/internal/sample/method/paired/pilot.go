package paired

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/method/measure"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sums"
	"weiss/engine/internal/workers/parallel"
	"weiss/engine/quench"
)

const (
	// var(γ) at the breakdown is 0.6 to 1.5, and rises so steeply there that one level serves.
	breakdownVariance = 1
	// A pilot's task stops once var(γ) passes this, far past any breakdown.
	hopelessVariance = 6
	// An operator is sharp while its error from 10⁵ samples is under 1% of its range, which is a variance of 5
	// for each pair. A pilot misses the rare pairs behind most of that, and shows this much a little earlier.
	// Values from 0.1 to 1 give the same reach, to a row or two, on ten quenches.
	sharpVariance = 0.3

	pairsPerTask = groupsPerDraw * kernel.Lanes
)

// A pilot is a short run on fixed noise, which shows how well a gauge does.
type pilot struct {
	times []float64
	rows  []pilotRow
}

// pilotRow holds what a row's pairs show.
type pilotRow struct {
	pairs, logW, logWSquared float64
	weights                  []float64   // Re W of each pair
	operators                [][]float64 // Re(W·value) of each operator and pair, over the operator's range
}

// runPilot evolves tasks of 32 pairs through the rows of a setup.
func (t *Tuner) runPilot(
	ctx context.Context, setup *method.Setup, sys *system, gauge quench.Schedule, tasks int,
) (*pilot, error) {
	byTask := make([][]pilotRow, tasks)
	err := parallel.Tasks(ctx, tasks, func(task int) (err error) {
		byTask[task], err = t.runTask(setup, sys, gauge, task)
		return err
	})
	if err != nil {
		return nil, err
	}

	p := &pilot{times: setup.Times(), rows: byTask[0]}
	for _, rows := range byTask[1:] {
		for row := range rows {
			p.rows[row].absorb(rows[row])
		}
	}
	return p, nil
}

func (t *Tuner) runTask(setup *method.Setup, sys *system, gauge quench.Schedule, task int) ([]pilotRow, error) {
	widths := make([]float64, len(t.Operators))
	for i, name := range t.Operators {
		widths[i] = cmp.Or(setup.Model.Range(name).Width(), 1)
	}
	rows := make([]pilotRow, setup.Rows)
	measurer := newMeasurer(setup, sys, measure.NewPlan(setup.Model, t.Operators))
	lastRow := 0
	visit := func(row int, g *group, v *view) {
		measurer.measure(row, g, v)
		rows[row].add(measurer, widths)
		lastRow = row
	}

	evolver := newEvolver(setup, sys, gauge, sums.Own)
	evolver.reset(noise.Key{Chunk: int64(-1 - task)}, groupsPerDraw) // no seed has a negative chunk
	for !evolver.isDone() {
		if !evolver.advance(visit, t.Control.Proceed) {
			return nil, context.Canceled
		}
		if lastRow > 0 && rows[lastRow].logWVariance() >= hopelessVariance {
			break
		}
	}
	return rows, nil
}

// add takes the group that a measurer has just measured.
func (r *pilotRow) add(m *measurer, widths []float64) {
	if r.operators == nil {
		r.operators = make([][]float64, len(widths))
	}
	r.pairs += kernel.Lanes
	for lane, weight := range &m.weight {
		gamma := float64(m.logW[0][lane])
		r.logW += gamma
		r.logWSquared += gamma * gamma
		r.weights = append(r.weights, real(weight))
		for i, width := range widths {
			r.operators[i] = append(r.operators[i], real(weight*m.Value(i).At(lane))/width)
		}
	}
}

// absorb leaves a row that any task did not reach unknown.
func (r *pilotRow) absorb(other pilotRow) {
	if r.pairs == 0 || other.pairs == 0 {
		*r = pilotRow{}
		return
	}
	r.pairs += other.pairs
	r.logW += other.logW
	r.logWSquared += other.logWSquared
	r.weights = append(r.weights, other.weights...)
	for i, values := range other.operators {
		r.operators[i] = append(r.operators[i], values...)
	}
}

// logWVariance is var(γ), or +Inf where it is unknown.
func (r *pilotRow) logWVariance() float64 {
	mean := r.logW / r.pairs
	if variance := r.logWSquared/r.pairs - mean*mean; !math.IsNaN(variance) {
		return variance
	}
	return math.Inf(1)
}

// operatorVariance returns the variance for each pair of the noisiest operator over the norm, in units of its
// range. Each pair's deviation can be capped, so that one rare pair does not decide between two gauges.
func (r *pilotRow) operatorVariance(mostDeviation float64) float64 {
	largest := 0.0
	for _, values := range r.operators {
		mean := floats.Sum(values) / floats.Sum(r.weights)
		mean = max(-1, min(1, mean)) // the true one lies within
		total := 0.0
		for pair, value := range values {
			deviation := min(math.Abs(value-mean*r.weights[pair]), mostDeviation)
			total += deviation * deviation
		}
		largest = max(largest, total/r.pairs)
	}
	return largest
}

// noiseLevel passes one where the operators stop being sharp or the weights break down. It is +Inf where unknown.
func (r *pilotRow) noiseLevel() float64 {
	const mostDeviation = 3 // ranges; caps of 3 and 10 chose equally well
	level := max(r.logWVariance()/breakdownVariance, r.operatorVariance(mostDeviation)/sharpVariance)
	if math.IsNaN(level) {
		return math.Inf(1)
	}
	return level
}

// reach returns when the noise level passes one, between rows by a straight line, or false and the last time.
func (p *pilot) reach() (t float64, passed bool) {
	before := 0.0
	for row := 1; row < len(p.rows); row++ {
		now := min(p.rows[row].noiseLevel(), hopelessVariance)
		if now > 1 {
			return p.times[row] - (p.times[row]-p.times[row-1])*(now-1)/(now-before), true
		}
		before = now
	}
	return p.times[len(p.times)-1], false
}

func (p *pilot) lastRow() *pilotRow { return &p.rows[len(p.rows)-1] }

// logWVarianceAt is that of the first row from a time on, as if it grew in proportion to the time.
func (p *pilot) logWVarianceAt(t float64) float64 {
	row, _ := slices.BinarySearch(p.times, t)
	row = max(1, min(row, len(p.rows)-1))
	return p.rows[row].logWVariance() * t / p.times[row]
}
