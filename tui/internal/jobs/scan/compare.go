package scan

import (
	"math"
	"slices"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/tui/internal/report/table"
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

const (
	// biasMargin is how many of its errors a bias must be from the sampling error to be judged.
	biasMargin = 2
	// rounding is the size of float32 rounding in an observable; a bias below it is none.
	rounding = 1e-6
	// equalCostFactor is the factor within which two measured costs count as equal.
	equalCostFactor = 1.25
	// comparedFraction is the part of the time to a breakdown that is compared. Nearer to it, the step
	// and its half part ways, and their difference is noise and not bias.
	comparedFraction = 2.0 / 3
	// leastReach is the part of the furthest row's time that another must reach to be recommended.
	leastReach = 0.5
)

// compareRows compares the rows of each quench, over the times at which all of them are well trusted.
func compareRows(rows []Row) {
	var groups [][]*Row
	for i := range rows {
		row := &rows[i]
		index := slices.IndexFunc(groups, func(group []*Row) bool { return sameQuench(group[0].Settings, row.Settings) })
		if index < 0 {
			index, groups = len(groups), append(groups, nil)
		}
		groups[index] = append(groups[index], row)
	}
	for _, group := range groups {
		// A row that falls far short, as another Weiss field may, would be cheap for no fair reason.
		furthest, shared := 0.0, math.Inf(1)
		for _, row := range group {
			if !row.stepEnded {
				furthest = max(furthest, row.sampledTo)
			}
		}
		rivals := slices.DeleteFunc(slices.Clone(group), func(row *Row) bool { return row.sampledTo < leastReach*furthest })
		for _, row := range rivals {
			shared = min(shared, row.wellTrustedTo())
		}
		for _, row := range group {
			row.measure(min(shared, row.wellTrustedTo()))
			row.Recommended, row.fallsShort = false, !slices.Contains(rivals, row)
		}
		if best := cheapest(rivals); best != nil {
			best.Recommended = true
		}
	}
}

// wellTrustedTo is +Inf for a row that is trusted nowhere, and so has no say in what is compared.
func (r *Row) wellTrustedTo() float64 {
	switch {
	case r.sampledTo == r.times[len(r.times)-1]:
		return r.sampledTo
	case r.sampledTo > 0:
		return comparedFraction * r.sampledTo
	}
	return math.Inf(1)
}

// sameQuench ignores the rows' times, which follow the time-step. Scans vary no tables.
func sameQuench(a, b quench.Settings) bool {
	return !slices.ContainsFunc(quenchKeys, func(key string) bool { return a.Get(key) != b.Get(key) })
}

var quenchKeys = func() (names []string) {
	for _, key := range quench.Keys() {
		if !slices.Contains(table.SamplingKeys, key.Name) && key.Name != "every" && key.Name != "t-max" {
			names = append(names, key.Name)
		}
	}
	return names
}()

// measure finds the error and bias up to the given time, or the first row after t = 0 if that is later.
func (r *Row) measure(until float64) {
	unknown := math.NaN()
	r.Observable, r.ComparedTo, r.Judgement, r.totalError = "", 0, Untrusted, 0
	r.Error, r.FullError, r.Bias, r.BiasErr = unknown, unknown, unknown, unknown
	if !(r.sampledTo > 0) {
		return
	}
	last := 1
	for last+1 < len(r.times) && r.times[last+1] <= until*(1+1e-9) {
		last++
	}
	worst := -1.0
	for _, series := range r.series {
		err, bias, biasErr, found := r.rootMeanSquares(series, last)
		if !found {
			continue
		}
		r.totalError += err
		tolerated := max(err*r.errorScale, rounding)
		// The ranks of the judgements do not overlap: below 1, from 1 to 2, and above 2.
		most, least := (bias+biasMargin*biasErr)/tolerated, (bias-biasMargin*biasErr)/tolerated
		judgement, rank := Unclear, 2.0
		switch {
		case most < 1:
			judgement, rank = Accurate, most
		case least > 1:
			judgement, rank = Biased, 1+least
		case !math.IsNaN(most):
			rank = 2 - 1/most
		}
		if rank > worst {
			worst, r.Observable, r.Judgement, r.ComparedTo = rank, series.Name, judgement, r.times[last]
			r.Error, r.FullError, r.Bias, r.BiasErr = err, err*r.errorScale, bias, biasErr
		}
	}
	if r.stepEnded {
		r.Judgement = Biased
	}
}

// rootMeanSquares covers the trusted rows from 1 to last that have a value. Rows share their trajectories,
// so more of them are not taken to lower the bias's error. A row without a bias makes it NaN, unless the
// check was thorough and so no better one is to be had.
func (r *Row) rootMeanSquares(series engine.Series, last int) (err, bias, biasErr float64, found bool) {
	var trusted, measured float64
	for row := 1; row <= last; row++ {
		if !series.Trusted[row] || math.IsNaN(series.SamplingErr[row]) {
			continue
		}
		err, trusted = math.Hypot(err, series.SamplingErr[row]), trusted+1
		if !r.thorough || !math.IsNaN(series.StepBias[row]) {
			bias, biasErr, measured = math.Hypot(bias, series.StepBias[row]), math.Hypot(biasErr, series.StepBiasErr[row]), measured+1
		}
	}
	return err / math.Sqrt(trusted), bias / math.Sqrt(measured), biasErr / math.Sqrt(measured), trusted > 0
}

// leavesDoubt reports whether a better measurement could change the judgement, or the size of a bias
// that is too large.
func (r *Row) leavesDoubt() bool {
	return r.Judgement == Unclear || r.Judgement == Biased && !(words.Bias{Size: r.Bias, Err: r.BiasErr}).Clear()
}

// cheapest returns the accurate row of least cost, and of equal costs the one of least error.
func cheapest(rows []*Row) *Row {
	least := math.Inf(1)
	for _, row := range rows {
		if row.Judgement == Accurate {
			least = min(least, row.Cost.Seconds())
		}
	}
	var best *Row
	for _, row := range rows {
		if row.Judgement != Accurate || row.Cost.Seconds() > least*equalCostFactor {
			continue
		}
		if best == nil || row.totalError < best.totalError || row.totalError == best.totalError && row.Cost < best.Cost {
			best = row
		}
	}
	return best
}
