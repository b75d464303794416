package scan

import (
	"math"
	"slices"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/tui/internal/jobs/group"
	"weiss/tui/internal/report/words"
)

// Judgement says how a combination's bias compares with the sampling error of the full run.
type Judgement string

// The judgements. Only an accurate combination is recommended.
const (
	Accurate  Judgement = "accurate"  // the bias is below the error, by two errors of its own
	Unclear   Judgement = "unclear"   // the scan is too small to tell
	Biased    Judgement = "biased"    // it is above by as much, or the step ended the trust
	Untrusted Judgement = "untrusted" // the sampling trusts no row after t = 0
)

// These are round figures, and not fitted.
const (
	// biasMargin is how many of its errors a bias must be from the sampling error to be judged.
	biasMargin = 2
	// equalCostFactor is the factor within which two costs count as equal, since timings are noisy.
	equalCostFactor = 1.25
	// comparedFraction is the part of the time to a breakdown that is compared. Nearer to it, the step
	// and its half part ways, and their difference is noise and not bias.
	comparedFraction = 2.0 / 3
	// leastReach is the part of the furthest row's time that another must reach to be recommended.
	// One that falls far short, as another Weiss field may, would be cheap for no fair reason.
	leastReach = 0.5
)

// byQuench parts rows into those of one quench. It ignores the rows' times, which follow the time-step.
func byQuench(rows []Row) []group.Group[*Row] {
	all := make(group.Group[*Row], len(rows))
	for i := range rows {
		all[i] = &rows[i]
	}
	return all.Split(slices.Concat(quench.SamplingKeys(), []string{"every", "t-max"})...)
}

// compareRows judges every row, and recommends at most one of each quench.
func compareRows(rows []Row) {
	for _, sameQuench := range byQuench(rows) {
		recommendAmong(sameQuench)
	}
}

// recommendAmong compares the rows of one quench, over the times at which all that reach far are well trusted.
func recommendAmong(rows []*Row) {
	furthest := 0.0
	for _, row := range rows {
		if !row.stepEnded {
			furthest = max(furthest, row.sampledTo)
		}
	}

	var candidates []*Row
	sharedTime := math.Inf(1)
	for _, row := range rows {
		row.fallsShort = row.sampledTo < leastReach*furthest
		if !row.fallsShort {
			candidates = append(candidates, row)
			sharedTime = min(sharedTime, row.wellTrustedTo())
		}
	}

	for _, row := range rows {
		row.measure(min(sharedTime, row.wellTrustedTo()))
		row.Recommended = false
	}
	if best := cheapest(candidates); best != nil {
		best.Recommended = true
	}
}

// wellTrustedTo is +Inf for a row that is trusted nowhere, and so has no say in what is compared.
func (r *Row) wellTrustedTo() float64 {
	switch {
	case r.sampledTo == r.Times[len(r.Times)-1]:
		return r.sampledTo
	case r.sampledTo > 0:
		return comparedFraction * r.sampledTo
	}
	return math.Inf(1)
}

// measure judges the row by its worst observable, up to the given time or the first after t = 0 if that is later.
func (r *Row) measure(until float64) {
	unknown := math.NaN()
	r.Accuracy = Accuracy{Judgement: Untrusted, Error: unknown, FullError: unknown, Bias: unknown, BiasErr: unknown}
	r.totalError = 0
	if !(r.sampledTo > 0) {
		return
	}

	const slack = 1 + 1e-9 // for rounding in the times
	last := 1
	for last+1 < len(r.Times) && r.Times[last+1] <= until*slack {
		last++
	}

	worst := -1.0
	for _, series := range r.series {
		accuracy, found := r.accuracyOf(series, last)
		if !found {
			continue
		}
		r.totalError += accuracy.Error

		var severity float64
		accuracy.Judgement, severity = accuracy.judge()
		if severity > worst {
			worst = severity
			r.Accuracy = accuracy
		}
	}
	if r.stepEnded {
		r.Judgement = Biased
	}
}

// accuracyOf takes the root mean squares √(Σ x²/n) over the trusted times from 1 to last that have a value.
// The times share their trajectories, so more of them are not taken to lower the bias's error. A time
// without a bias makes it NaN, unless the check was thorough and so no better one is to be had.
func (r *Row) accuracyOf(series engine.Series, last int) (_ Accuracy, found bool) {
	var errs, biases, biasErrs rootMeanSquare
	for i := 1; i <= last; i++ {
		if !series.Trusted[i] || math.IsNaN(series.SamplingErr[i]) {
			continue
		}
		errs.add(series.SamplingErr[i])
		if !r.thorough || !math.IsNaN(series.StepBias[i]) {
			biases.add(series.StepBias[i])
			biasErrs.add(series.StepBiasErr[i])
		}
	}
	return Accuracy{
		Observable: series.Name,
		ComparedTo: r.Times[last],
		Error:      errs.value(),
		FullError:  errs.value() * r.errorScale,
		Bias:       biases.value(),
		BiasErr:    biasErrs.value(),
	}, errs.count > 0
}

type rootMeanSquare struct{ norm, count float64 }

func (r *rootMeanSquare) add(x float64) {
	r.norm = math.Hypot(r.norm, x)
	r.count++
}

func (r *rootMeanSquare) value() float64 { return r.norm / math.Sqrt(r.count) }

// judge compares Bias ± biasMargin × BiasErr with FullError. The severity orders observables from the best to
// the worst: it is below 1 if accurate, from 1 to 2 if unclear, and above 2 if biased.
func (a Accuracy) judge() (_ Judgement, severity float64) {
	tolerated := max(a.FullError, words.LeastBias)
	most := (a.Bias + biasMargin*a.BiasErr) / tolerated
	least := (a.Bias - biasMargin*a.BiasErr) / tolerated
	switch {
	case most < 1:
		return Accurate, most
	case least > 1:
		return Biased, 1 + least
	case math.IsNaN(most):
		return Unclear, 2
	}
	return Unclear, 2 - 1/most
}

// leavesDoubt reports whether a better measurement could change the judgement, or the size of a bias
// that is too large.
func (a Accuracy) leavesDoubt() bool {
	bias := words.Bias{Size: a.Bias, Err: a.BiasErr}
	return a.Judgement == Unclear || a.Judgement == Biased && !bias.Clear()
}

// cheapest returns the accurate row of least cost, and of equal costs the one of least error.
func cheapest(rows []*Row) *Row {
	leastCost := math.Inf(1)
	for _, row := range rows {
		if row.Judgement == Accurate {
			leastCost = min(leastCost, row.Cost.Seconds())
		}
	}

	var best *Row
	for _, row := range rows {
		if row.Judgement != Accurate || row.Cost.Seconds() > leastCost*equalCostFactor {
			continue
		}
		if best == nil || row.beats(best) {
			best = row
		}
	}
	return best
}

func (r *Row) beats(other *Row) bool {
	if r.totalError == other.totalError {
		return r.Cost < other.Cost
	}
	return r.totalError < other.totalError
}
