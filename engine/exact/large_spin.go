package exact

import (
	"context"
	"math"
	"slices"
	"time"

	"weiss/engine/internal/model"
	named "weiss/engine/internal/model/observable"
	"weiss/engine/internal/model/spin"
)

const (
	// leastPlainAmplitude leaves nine digits of an amplitude in float64, whose rounding adds up to about 10⁻¹⁴.
	leastPlainAmplitude = 1e-5
	// usualRate is the λ that the first pass in long integers allows for.
	// It is somewhat above the mean of 1 that two unrelated product states have.
	usualRate = 1.25
	// highestRate is λ where each spin's own amplitude is leastAmplitude, so that rounding the settings decides it.
	highestRate = 41
	// Further passes may each cost this many times the first, or else briefPass, so that the estimate stays of use.
	mostPassGrowth = 8
	briefPass      = 10 * time.Second
	// passShare is the part of the remaining progress that a pass takes, since most often none follows.
	passShare = 0.9
	// mostBandEntries keeps the matrices of the observables within 256 MB.
	mostBandEntries = 1 << 24
	// bandEntryCost is the nanoseconds to use one entry of a band, as measured.
	bandEntryCost = 2.5
)

// largeSpin is a quench that treats all sites alike, and so stays in the N + 1 states of total spin N/2.
type largeSpin struct {
	problem   // with the uniform model
	in        dicke
	plainCost float64 // the nanoseconds of the evolution in float64
}

// largeSpinSolver applies where exchanging any two sites keeps H and the start.
func largeSpinSolver(p problem) *solver {
	if p.uniform == nil {
		return nil
	}
	l := newLargeSpin(p)
	measuring, fits := l.measuringCost()
	if !fits {
		return nil
	}
	size := l.in.sites + 1
	product := bandEntryCost * float64(len(l.in.matrix(l.drive.at(0)).entries))
	const productsPerSegment = 30 // that building its matrices and norms costs
	building := productsPerSegment * product * float64(len(l.drive.kinks(l.end())))
	l.plainCost = l.evolutionCost(l.in.norm, size, product) + building + measuring
	return &solver{method: "one large spin", nanoseconds: l.plainCost + l.expectedEchoCost(), solve: l.solve}
}

func newLargeSpin(p problem) largeSpin {
	p.model, p.drive = p.uniform, newDrive(p.uniform)
	return largeSpin{problem: p, in: dicke{p.model.Sites, p.model.Start, map[axisCounts]band{}}}
}

// terms is [model.Model.FewestTerms] with the sites 0 and 1 for all pairs.
func (l largeSpin) terms(text string, t float64) []spin.Term {
	m := l.model
	name, _ := named.Parse(text)
	if name.Kind != named.Pairs {
		return m.Observable(text, t)
	}
	if m.Sites == 1 {
		return nil
	}
	coeff := m.Unit * m.Unit
	if name.Shell == 0 {
		coeff *= float64(m.Sites - 1)
	}
	pair := []spin.Factor{{Site: 0, Axis: name.Axes[0]}, {Site: 1, Axis: name.Axes[1]}}
	return []spin.Term{{Coeff: coeff, Factors: pair}}
}

// measuringCost estimates the nanoseconds of the start and the observables, and reports whether those fit in memory.
func (l largeSpin) measuringCost() (cost float64, fits bool) {
	size := l.in.sites + 1
	work, held := size*size*len(l.in.branches), 0
	built := map[axisCounts]bool{}
	for _, name := range l.names {
		for _, sum := range joinLike(l.terms(name, 0)) {
			work += len(l.times)
			if !built[sum.counts] {
				entries := size * (2*sum.counts.flips() + 1)
				built[sum.counts] = true
				held += entries
				work += 2 * entries * (len(l.times) + len(sum.counts.axes()))
			}
		}
	}
	return bandEntryCost * float64(work), held <= mostBandEntries
}

// expectedEchoCost is that of one pass in long integers, if the usual rate needs it.
func (l largeSpin) expectedEchoCost() float64 {
	usualAmplitude := math.Exp(-usualRate * float64(l.in.sites) / 2)
	if !slices.Contains(l.names, model.Loschmidt) || usualAmplitude > leastPlainAmplitude {
		return 0
	}
	return l.newEchoPass(usualRate, l.times).cost()
}

func (l largeSpin) solve(ctx context.Context, r report) error {
	column := slices.Index(l.names, model.Loschmidt)
	if column < 0 {
		return l.evolvePlainly(ctx, r)
	}
	plainShare := passShare * l.plainCost / (l.plainCost + l.expectedEchoCost())
	rows := make([][]float64, len(l.times))
	rates := make([]float64, len(l.times))
	err := l.evolvePlainly(ctx, report{
		advance: func(t float64) { r.advance(plainShare * t) },
		row:     func(row int, values []float64) { rows[row], rates[row] = values, values[column] },
	})
	if err != nil {
		return err
	}
	advance := func(share float64) { r.advance(l.end() * (plainShare + share*(1-plainShare))) }
	if err := l.completeRates(ctx, rates, advance); err != nil {
		return err
	}
	for row, values := range rows {
		values[column] = rates[row]
		r.row(row, values)
	}
	return nil
}

// evolvePlainly works in float64, and gives NaN for λ where the amplitude needs more digits.
func (l largeSpin) evolvePlainly(ctx context.Context, r report) error {
	start, err := l.in.start(ctx)
	if err != nil {
		return err
	}
	sums := make([][]likeProducts, len(l.names))
	measure := func(ctx context.Context, t float64, state []complex128) []float64 {
		values, means := make([]float64, len(l.names)), map[axisCounts]float64{}
		for i, name := range l.names {
			if name == model.Loschmidt {
				values[i] = -logEcho(dot(start, state), leastPlainAmplitude) / float64(l.in.sites)
			} else if t == 0 || name == model.Energy {
				sums[i] = joinLike(l.terms(name, t))
			}
			for _, sum := range sums[i] {
				_, isKnown := means[sum.counts]
				if !isKnown && ctx.Err() == nil {
					means[sum.counts] = l.in.mean(sum.counts, state)
				}
				values[i] += sum.coeff * means[sum.counts]
			}
		}
		return values
	}
	return l.propagate(ctx, l.in, slices.Clone(start), measure, r)
}

// completeRates replaces NaN by λ, in passes that each allow for twice the rate of the one before.
func (l largeSpin) completeRates(ctx context.Context, rates []float64, progress func(share float64)) error {
	var rows []int
	for row, rate := range rates {
		if math.IsNaN(rate) {
			rows = append(rows, row)
		}
	}
	mostCost := max(mostPassGrowth*l.expectedEchoCost(), mostPassGrowth*l.plainCost, float64(briefPass))
	done := 0.0
	for allowed := usualRate; len(rows) > 0 && allowed <= highestRate; allowed *= 2 {
		times := make([]float64, len(rows))
		for i, row := range rows {
			times[i] = l.times[row]
		}
		pass := l.newEchoPass(allowed, times)
		if allowed > usualRate && pass.cost() > mostCost {
			break
		}
		next := done + passShare*(1-done)
		echoes, err := pass.run(ctx, func(share float64) { progress(done + share*(next-done)) })
		if err != nil {
			return err
		}
		var left []int
		for i, echo := range echoes {
			rate := -2 * echo.logAmplitude / float64(l.in.sites)
			if rate > allowed {
				left = append(left, rows[i])
			} else if !echo.isBesideZero(times[i], l.in.sites) {
				rates[rows[i]] = rate
			}
		}
		rows, done = left, next
	}
	return nil
}
