package paired

import (
	"cmp"
	"context"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"

	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sums"
	"weiss/engine/internal/workers/parallel"
	"weiss/engine/quench"
)

// A pilot is a short run on fixed noise, which shows how well a gauge does.
type pilot struct {
	times []float64
	rows  []pilotRow
}

// pilotRow holds what a row's pairs show.
type pilotRow struct {
	pairs, logW, logWSquared float64
	stepNoise                float64     // Σ_pairs Σ_channels |strength|²·Σ_j (|J|²)_jj·|1 − z_j²|²
	weights                  []float64   // Re W of each pair
	operators                [][]float64 // Re(W·value) of each operator and pair, over the operator's range
}

const (
	groupsPerTask = 2 * groupsPerDraw
	// A pilot's task stops once var(γ) passes this, far past any breakdown.
	hopelessVariance = 6
)

// runPilot evolves tasks of 64 pairs through the rows of a setup.
func runPilot(ctx context.Context, setup *method.Setup, gauge quench.Schedule, operators []string, tasks int, proceed func() bool) (*pilot, error) {
	parts := make([][]pilotRow, tasks)
	widths := make([]float64, len(operators))
	for i, name := range operators {
		widths[i] = cmp.Or(setup.Model.Range(name).Width(), 1)
	}
	err := parallel.Tasks(ctx, tasks, func(task int) error {
		rows := make([]pilotRow, setup.Rows)
		evolver, measurer, last := newEvolver(setup, gauge, sums.Own), newMeasurer(setup, operators), 0
		evolver.reset(noise.Key{Chunk: int64(-1 - task)}, groupsPerTask)
		visit := func(row int, g *group, observe []kernel.Rotation) {
			measurer.measure(row, g, observe)
			rows[row].add(measurer, row, widths)
			last = row
		}
		for more := true; more && (last == 0 || rows[last].logWVariance() < hopelessVariance); {
			var ok bool
			more, ok = evolver.advance(visit, proceed)
			if !ok {
				return context.Canceled
			}
		}
		parts[task] = rows
		return nil
	})
	if err != nil {
		return nil, err
	}
	p := &pilot{times: setup.Times(), rows: parts[0]}
	for _, part := range parts[1:] {
		for row := range part {
			p.rows[row].absorb(part[row])
		}
	}
	return p, nil
}

func (r *pilotRow) add(m *measurer, row int, widths []float64) {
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
			r.operators[i] = append(r.operators[i], real(weight*m.values[i].At(lane))/width)
		}
	}
	// Neighbouring sites' noises are correlated, which raises (|J|²)_jj by about half over ν². One lane
	// stands for all, and its rare large spins are capped.
	const correlation, mostFactor = 1.5, 2
	for _, channel := range m.Channels {
		strength := channel.Strength.At(m.Time(row))
		for site, axis := range channel.Axes {
			z := 2 * m.spin(site, axis).At(site%kernel.Lanes)
			r.stepNoise += kernel.Lanes * correlation * math.Pow(strength*channel.Nu[site]*min(cmplx.Abs(1-z*z), mostFactor), 2)
		}
	}
}

// absorb leaves a row that any task did not reach unknown.
func (r *pilotRow) absorb(other pilotRow) {
	if r.pairs == 0 || other.pairs == 0 {
		*r = pilotRow{}
		return
	}
	r.pairs, r.logW, r.logWSquared, r.stepNoise = r.pairs+other.pairs, r.logW+other.logW, r.logWSquared+other.logWSquared, r.stepNoise+other.stepNoise
	r.weights = append(r.weights, other.weights...)
	for i, values := range other.operators {
		r.operators[i] = append(r.operators[i], values...)
	}
}

// logWVariance is +Inf where it is unknown.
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
		mean := max(-1, min(1, floats.Sum(values)/floats.Sum(r.weights))) // the true one lies within
		total := 0.0
		for pair, value := range values {
			total += math.Pow(min(math.Abs(value-mean*r.weights[pair]), mostDeviation), 2)
		}
		largest = max(largest, total/r.pairs)
	}
	return largest
}

// blur passes one where the operators stop being sharp or the weights break down. It is +Inf where unknown.
func (r *pilotRow) blur() float64 {
	const mostDeviation = 3 // ranges; caps of 3 and 10 chose equally well
	blur := max(r.logWVariance()/breakdownVariance, r.operatorVariance(mostDeviation)/sharpVariance)
	if math.IsNaN(blur) {
		return math.Inf(1)
	}
	return blur
}

// reach returns when the blur passes one, or false and the last time.
func (p *pilot) reach() (t float64, passed bool) {
	before := 0.0
	for row := 1; row < len(p.rows); row++ {
		now := min(p.rows[row].blur(), hopelessVariance)
		if now > 1 {
			return p.times[row] - (p.times[row]-p.times[row-1])*(now-1)/(now-before), true
		}
		before = now
	}
	return p.times[len(p.times)-1], false
}

// stepVariance returns what a step Δ adds to var(γ) up to a time, over Δ. A kick leaves
// η²(1 − z²)/8 in the logarithm of the weight.
func (p *pilot) stepVariance(gauge quench.Schedule, until float64) float64 {
	total := 0.0
	for row := 1; row < len(p.rows) && p.times[row-1] < until; row++ {
		if r := p.rows[row]; r.logWVariance() < hopelessVariance {
			total += r.stepNoise / r.pairs * math.Pow(gauge.At((p.times[row-1]+p.times[row])/2), 4) * (p.times[row] - p.times[row-1]) / 64
		}
	}
	return total
}
