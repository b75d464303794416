package estimate

import (
	"math"

	"weiss/engine/internal/model"
	"weiss/engine/internal/sector"
	"weiss/engine/quench"
)

// Row is what the sums say about one time.
type Row struct {
	Norm        Estimate
	NormSums    Mean       // empty where the norm is known exactly
	Observables []Estimate // in the order of the settings
	EchoErr     float64    // relative error of the Loschmidt amplitude

	LogWMean, LogWVar float64
	NonFinite         int64
}

// A Reader turns sums into rows, for one goroutine.
type Reader struct {
	*Design
	start     Row
	operators []*sector.Operator
}

// firstSampledRow is 1 if the start has few enough branches for its row to be summed exactly.
func (d *Design) firstSampledRow() int {
	if len(d.Model.Start) <= 16 {
		return 1
	}
	return 0
}

// NewReader returns a reader of the design's sums.
func NewReader(d *Design) *Reader {
	r := &Reader{Design: d, start: Row{Norm: Estimate{Value: 1}}}
	if d.firstSampledRow() > 0 {
		for _, name := range d.Settings.Observe {
			value := model.Expectation(d.Model.Start, d.Model.Observable(name, 0))
			r.start.Observables = append(r.start.Observables, Estimate{Value: math.Round(value*1e12)/1e12 + 0})
		}
		for _, branch := range d.Start {
			r.start.LogWMean += math.Hypot(real(branch.Amplitude), imag(branch.Amplitude))
		}
		r.start.LogWMean = math.Round(math.Log(r.start.LogWMean)*1e12)/1e12 + 0
	}
	if d.basis != nil {
		for _, name := range d.Operators {
			r.operators = append(r.operators, d.basis.Operator(d.terms(name, 0)))
		}
	}
	return r
}

// Batches cuts a run's sums into the batches that hold samples.
func (d *Design) Batches(sums []float64) [][]float64 {
	var batches [][]float64
	for ; len(sums) > 0; sums = sums[d.Width:] {
		if sums[0] > 0 {
			batches = append(batches, sums[:d.Width])
		}
	}
	return batches
}

// Row reads one row, at the run's step or at half of it.
func (r *Reader) Row(batches [][]float64, row int, halved bool) Row {
	if row < r.firstSampledRow() {
		return r.start
	}
	records, samples := make([]record, len(batches)), make([]float64, len(batches))
	for b, batch := range batches {
		records[b], samples[b] = r.record(batch, row, halved), batch[0]
	}
	result := readWeights(records, samples)
	var operators []Mean
	if r.basis != nil {
		result.NormSums, operators = r.stateMeans(records, samples, r.Time(row))
	} else {
		result.NormSums, operators = r.pairMeans(records)
	}
	result.Norm = result.NormSums.Estimate()
	for _, name := range r.Settings.Observe {
		var value Estimate
		if name == model.Loschmidt {
			value, result.EchoErr = r.loschmidt(records)
		} else {
			value, operators = operators[0].Estimate(), operators[1:]
			if r.Settings.Estimator != quench.EstimatorPairs {
				value = value.Over(result.Norm)
			}
		}
		result.Observables = append(result.Observables, value)
	}
	return result
}

func readWeights(records []record, samples []float64) Row {
	var n, total, squares, nonFinite float64
	for b, record := range records {
		n += samples[b]
		total += record.weights[sumLogW]
		squares += record.weights[sumLogWSquared]
		nonFinite += record.weights[countNonFinite]
	}
	return Row{LogWMean: total / n, LogWVar: max(0, (squares-total*total/n)/(n-1)), NonFinite: int64(nonFinite)}
}

func column(records []record, at func(record) float64) []float64 {
	values := make([]float64, len(records))
	for b, record := range records {
		values[b] = at(record)
	}
	return values
}

func (r *Reader) pairMeans(records []record) (norm Mean, operators []Mean) {
	body := func(index int) []float64 { return column(records, func(r record) float64 { return r.body[index] }) }
	pairs := body(countPairs)
	for i := range r.Operators {
		operators = append(operators, Mean{pairs, body(sumOperators + i)})
	}
	return Mean{pairs, body(sumNorm)}, operators
}

// stateMeans takes ⟨ψ_b|O|ψ_c⟩ between different batches: a trajectory paired with itself would
// bias the sum.
func (r *Reader) stateMeans(records []record, samples []float64, t float64) (norm Mean, operators []Mean) {
	n, dim := len(records), r.basis.Dim()
	if n < 2 {
		unknown := Mean{samples, column(records, func(record) float64 { return math.NaN() })}
		for range r.operators {
			operators = append(operators, unknown)
		}
		return unknown, operators
	}
	state, applied := make([]complex128, dim), make([]complex128, dim)
	crossed := func(operator *sector.Operator) Mean {
		sums := make([]float64, n*n)
		for b := 1; b < n; b++ {
			for i := range state {
				state[i] = complex(records[b].body[2*i], records[b].body[2*i+1])
			}
			ket := state
			if operator != nil {
				operator.Apply(applied, state)
				ket = applied
			}
			for c := range b {
				sums[b*n+c] = realDot(records[c].body, ket)
				sums[c*n+b] = sums[b*n+c]
			}
		}
		return Mean{samples, sums}
	}
	for i, operator := range r.operators {
		if r.Operators[i] == model.Energy && !r.Model.IsConstant() {
			operator = r.basis.Operator(r.terms(model.Energy, t))
		}
		operators = append(operators, crossed(operator))
	}
	return crossed(nil), operators
}

func realDot(bra []float64, ket []complex128) float64 {
	var re, im float64
	for i, z := range ket {
		re += bra[2*i] * real(z)
		im += bra[2*i+1] * imag(z)
	}
	return re + im
}

// loschmidt returns λ = −ln|A|²/N and the relative error of A.
func (r *Reader) loschmidt(records []record) (Estimate, float64) {
	part := func(index int) []float64 { return column(records, func(r record) float64 { return r.echo[index] }) }
	re, im := Mean{part(echoCount), part(echoRe)}.Estimate(), Mean{part(echoCount), part(echoIm)}.Estimate()
	rate := func(re, im float64) float64 { return -2 * math.Log(math.Hypot(re, im)) / float64(r.Model.Sites) }
	// A can be so small that its square is zero, so scale it before taking errors.
	size := math.Hypot(re.Value, im.Value)
	relative := func(e Estimate) float64 {
		return combine(e, e, func(a, _ float64) float64 { return a / size }, 0, 0).Err()
	}
	return combine(re, im, rate, 0, 0), math.Hypot(relative(re), relative(im))
}
