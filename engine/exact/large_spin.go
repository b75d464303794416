package exact

import (
	"context"
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/observable"
	"weiss/engine/internal/model/spin"
)

const (
	// leastPlainAmplitude leaves nine digits of an amplitude in float64, whose rounding adds up to about 10⁻¹⁴.
	leastPlainAmplitude = 1e-5
	// mostBandEntries keeps the matrices of the observables within 256 MB.
	mostBandEntries = 1 << 24
	// bandEntryCost is the nanoseconds to use one entry of a band, as measured.
	bandEntryCost = 2.5
)

// largeSpin is a quench that treats all sites alike (large_spin_uniform.go), and so stays in the N + 1 states |N, m⟩
// of total spin N/2 (large_spin_dicke.go). A term flips at most two spins, so that
//
//	i dψ_m/dt = Σ_(|d| ≤ 2) ⟨N, m|H|N, m + d⟩ ψ_(m+d).
//
// That is solved in float64. The Loschmidt amplitude is about exp(−Nλ/2), and the rows where that is lost in rounding
// are found again in long integers (large_spin_echo.go).
type largeSpin struct {
	problem   // with the uniform model
	basis     dicke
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
	l.plainCost = l.steppingCost() + measuring
	return &solver{method: "one large spin", nanoseconds: l.plainCost + l.expectedEchoCost(), solve: l.solve}
}

func newLargeSpin(p problem) largeSpin {
	p.model = p.uniform
	p.drive = newDrive(p.uniform)
	basis := dicke{sites: p.model.Sites, branches: p.model.Start, products: map[axisCounts]band{}}
	return largeSpin{problem: p, basis: basis}
}

func (l largeSpin) solve(ctx context.Context, r report) error {
	if !l.observesRate() {
		return l.evolvePlainly(ctx, r)
	}

	// The rows wait until all their rates are known.
	rate := slices.Index(l.moments, model.Loschmidt)
	rows := make([][]float64, len(l.times))
	rates := make([]float64, len(l.times))
	plainShare := passShare * l.plainCost / (l.plainCost + l.expectedEchoCost())
	err := l.evolvePlainly(ctx, report{
		advance: func(t float64) { r.advance(plainShare * t) },
		row: func(row int, values []float64) {
			rows[row] = values
			rates[row] = values[rate]
		},
	})
	if err != nil {
		return err
	}

	advance := func(share float64) { r.advance(l.end() * (plainShare + share*(1-plainShare))) }
	if err := l.completeRates(ctx, rates, advance); err != nil {
		return err
	}

	for row, values := range rows {
		values[rate] = rates[row]
		r.row(row, values)
	}
	return nil
}

// evolvePlainly works in float64, and gives NaN for λ where the amplitude needs more digits.
func (l largeSpin) evolvePlainly(ctx context.Context, r report) error {
	start, err := l.basis.start(ctx)
	if err != nil {
		return err
	}

	sums := make([][]likeProducts, len(l.moments)) // kept from the first row
	measure := func(ctx context.Context, t float64, state []complex128) []float64 {
		values := make([]float64, len(l.moments))
		means := map[axisCounts]float64{} // which many moments may share, such as those of each site
		for i, name := range l.moments {
			if name == model.Loschmidt {
				values[i] = -logEcho(dot(start, state), leastPlainAmplitude) / float64(l.basis.sites)
				continue
			}
			if t == 0 || name == model.Energy {
				sums[i] = joinLike(l.terms(name, t))
			}
			for _, sum := range sums[i] {
				if _, isKnown := means[sum.counts]; !isKnown && ctx.Err() == nil {
					means[sum.counts] = l.basis.mean(sum.counts, state)
				}
				values[i] += sum.coeff * means[sum.counts]
			}
		}
		return values
	}
	return l.propagate(ctx, l.basis, slices.Clone(start), measure, r)
}

// terms is [model.Model.FewestTerms] with the sites 0 and 1 for all pairs.
func (l largeSpin) terms(moment string, t float64) []spin.Term {
	m := l.model
	name, _ := observable.Parse(moment)
	if name.Kind != observable.Pairs {
		return m.Observable(moment, t)
	}
	if m.Sites == 1 {
		return nil
	}

	coeff := m.Unit * m.Unit // for the mean at one distance
	if name.Shell == 0 {
		coeff *= float64(m.Sites - 1) // for the sum over all ordered pairs, over N
	}
	pair := []spin.Factor{{Site: 0, Axis: name.Axes[0]}, {Site: 1, Axis: name.Axes[1]}}
	return []spin.Term{{Coeff: coeff, Factors: pair}}
}

// steppingCost estimates the nanoseconds of the evolution in float64, without the start and the observables.
func (l largeSpin) steppingCost() float64 {
	const productsPerSegment = 30 // that building its matrices and norms costs

	productCost := bandEntryCost * float64(len(l.basis.matrix(l.drive.at(0)).entries))
	building := productsPerSegment * productCost * float64(len(l.drive.kinks(l.end())))
	return l.evolutionCost(l.basis.norm, l.basis.sites+1, productCost) + building
}

// measuringCost estimates the nanoseconds of the start and the observables, and reports whether those fit in memory.
func (l largeSpin) measuringCost() (cost float64, fits bool) {
	size := l.basis.sites + 1
	entriesUsed := size * size * len(l.basis.branches) // by the start
	entriesHeld := 0
	isBuilt := map[axisCounts]bool{}
	for _, name := range l.moments {
		for _, sum := range joinLike(l.terms(name, 0)) {
			entriesUsed += len(l.times)
			if isBuilt[sum.counts] {
				continue
			}
			isBuilt[sum.counts] = true

			entries := size * (2*sum.counts.flips() + 1)
			passes := len(l.times) + len(sum.counts.axes()) // for each row, and for each factor as it is built
			entriesHeld += entries
			entriesUsed += 2 * entries * passes
		}
	}
	return bandEntryCost * float64(entriesUsed), entriesHeld <= mostBandEntries
}
