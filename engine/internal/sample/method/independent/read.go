package independent

import (
	"context"
	"math"
	"math/cmplx"
	"unsafe"

	"gonum.org/v1/gonum/floats"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/sector"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sums/estimate"
	"weiss/engine/internal/workers/parallel"
	"weiss/engine/quench"
)

// Read divides the operators by the norm, except with the paper's plain pairs.
func (m *Method) Read(ctx context.Context, batches [][]float64) (method.Results, error) {
	results := method.Results{CarriesNorm: m.estimator == quench.EstimatorPairs}
	if m.hasNorm {
		results.Weights = make([]method.Weights, m.Rows)
	}
	for _, name := range m.observe {
		series := method.Series{Name: name, Values: make([]estimate.Estimate, m.Rows)}
		if name == model.Loschmidt {
			series.Amplitudes = make([]method.Amplitude, m.Rows)
		}
		results.Series = append(results.Series, series)
	}

	return results, parallel.Tasks(ctx, m.Rows, func(row int) error {
		if row < m.firstRow {
			m.readStart(results)
			return nil
		}
		return m.readRow(ctx, results, batches, row)
	})
}

// readStart sets the row at t = 0 exactly.
func (m *Method) readStart(into method.Results) {
	for i, value := range m.startValues() {
		into.Series[i].Values[0] = value
	}
	if !m.hasNorm {
		return
	}

	// Branches are drawn by the size of their amplitudes, so that every trajectory starts with this weight.
	weight := 0.0
	for _, branch := range m.start {
		weight += cmplx.Abs(branch.Amplitude)
	}
	logWeight := math.Round(math.Log(weight)*1e12)/1e12 + 0 // so that a weight of one prints as 0, not −0 or 1e-16
	into.Weights[0] = method.Weights{Norm: estimate.Estimate{Value: 1}, LogMean: logWeight}
}

func (m *Method) readRow(ctx context.Context, into method.Results, batches [][]float64, row int) error {
	if !m.hasNorm {
		m.readEcho(into.Series[0], batches, row)
		return nil
	}

	var norm estimate.BatchSums
	var operators []estimate.BatchSums
	if m.basis != nil {
		norm, operators = m.stateSums(ctx, batches, row)
	} else {
		norm, operators = m.pairSums(batches, row)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	weights := method.ReadWeights(batches, m.logWeights, row, 1, norm)
	into.Weights[row] = weights

	operator := 0
	for _, series := range into.Series {
		if series.Name == model.Loschmidt {
			m.readEcho(series, batches, row)
			if weights.NonFinite > 0 {
				series.Amplitudes[row].Err = math.Inf(1)
			}
			continue
		}
		value := operators[operator].Estimate()
		if !into.CarriesNorm {
			value = value.Over(weights.Norm)
		}
		series.Values[row] = value
		operator++
	}
	return nil
}

// readEcho sets a row of λ = −ln|A|²/N.
func (m *Method) readEcho(into method.Series, batches [][]float64, row int) {
	counts := m.echo.Column(batches, row, echoCount)
	re := estimate.Plain(counts, m.echo.Column(batches, row, echoRe)).Estimate()
	im := estimate.Plain(counts, m.echo.Column(batches, row, echoIm)).Estimate()
	rate, relativeErr := estimate.Rate(re, im, 0, m.Model.Sites)

	into.Values[row] = rate
	into.Amplitudes[row].Err = relativeErr
	into.Amplitudes[row].Skew = method.LogarithmSkew(relativeErr)
}

// pairSums returns a row's sums over the pairs in each batch.
func (m *Method) pairSums(batches [][]float64, row int) (norm estimate.BatchSums, operators []estimate.BatchSums) {
	pairs := m.pairs.Column(batches, row, 0)
	for i := range m.operators {
		operators = append(operators, estimate.Plain(pairs, m.elements.Column(batches, row, i)))
	}
	return estimate.Plain(pairs, m.norm.Column(batches, row, 0)), operators
}

func (m *Method) projectOperators() []*sector.Operator {
	var operators []*sector.Operator
	for _, name := range m.operators {
		operators = append(operators, m.basis.Operator(m.terms(name, 0)))
	}
	return operators
}

// stateSums returns a row's sums over the pairs of different batches.
func (m *Method) stateSums(
	ctx context.Context, batches [][]float64, row int,
) (norm estimate.BatchSums, operators []estimate.BatchSums) {
	counts := method.Trajectories(batches)
	states := make([][]float64, len(batches))
	for b, batch := range batches {
		states[b] = m.amplitudes.At(batch, row)
	}

	norm = estimate.Crossed(counts, m.crossElements(ctx, states, nil))
	for i := range m.operators {
		if len(batches) < 2 { // there are no pairs, so no operator need be built
			operators = append(operators, norm)
			continue
		}
		elements := m.crossElements(ctx, states, m.sectorOperator(i, row))
		operators = append(operators, estimate.Crossed(counts, elements))
	}
	return norm, operators
}

func (m *Method) sectorOperator(i, row int) *sector.Operator {
	if name := m.operators[i]; m.variesInTime(name) {
		return m.basis.Operator(m.terms(name, m.Time(row)))
	}
	return m.sectorOperators()[i]
}

// crossElements returns the matrix Re⟨ψ_b|O|ψ_c⟩ of the batches' states, where nil is the identity. Its diagonal is
// zero, since a trajectory paired with itself would bias the sum.
func (m *Method) crossElements(ctx context.Context, states [][]float64, operator *sector.Operator) []float64 {
	const stretch = 512 // amplitudes; that much of every batch stays in the cache
	n := len(states)
	dim := m.basis.Dim()
	elements := make([]float64, n*n)
	applied := make([]float64, 2*min(dim, stretch))
	for first := 0; first < dim && ctx.Err() == nil; first += stretch {
		length := 2 * min(stretch, dim-first)
		for b := 1; b < n; b++ {
			ket := states[b][2*first:][:length]
			if operator != nil {
				ket = applied[:length]
				operator.ApplyRows(asComplex(ket), asComplex(states[b]), first)
			}
			for c := range b {
				elements[b*n+c] += floats.Dot(states[c][2*first:][:length], ket)
				elements[c*n+b] = elements[b*n+c]
			}
		}
	}
	return elements
}

// asComplex sees pairs of real and imaginary parts as complex numbers, without a copy.
func asComplex(parts []float64) []complex128 {
	return unsafe.Slice((*complex128)(unsafe.Pointer(unsafe.SliceData(parts))), len(parts)/2)
}
