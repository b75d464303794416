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

func (m *Method) readStart(into method.Results) {
	for i, value := range m.startValues() {
		into.Series[i].Values[0] = value
	}
	if !m.hasNorm {
		return
	}
	weight := 0.0
	for _, branch := range m.start {
		weight += cmplx.Abs(branch.Amplitude)
	}
	into.Weights[0] = method.Weights{Norm: estimate.Estimate{Value: 1}, LogMean: math.Round(math.Log(weight)*1e12)/1e12 + 0}
}

func (m *Method) readRow(ctx context.Context, into method.Results, batches [][]float64, row int) error {
	if !m.hasNorm {
		m.readEcho(into.Series[0], batches, row)
		return nil
	}
	var means []estimate.BatchSums // of the norm, and then of each operator
	if m.basis != nil {
		means = m.stateMeans(ctx, batches, row)
	} else {
		means = m.pairMeans(batches, row)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	weights := method.ReadWeights(batches, m.logWeights, row, 1, means[0])
	into.Weights[row] = weights
	for _, series := range into.Series {
		if series.Amplitudes != nil {
			m.readEcho(series, batches, row)
			if weights.NonFinite > 0 {
				series.Amplitudes[row].Err = math.Inf(1)
			}
			continue
		}
		means = means[1:]
		series.Values[row] = means[0].Estimate()
		if !into.CarriesNorm {
			series.Values[row] = series.Values[row].Over(weights.Norm)
		}
	}
	return nil
}

func (m *Method) readEcho(into method.Series, batches [][]float64, row int) {
	part := func(index int) estimate.Estimate {
		return estimate.Plain(m.echo.Column(batches, row, echoCount), m.echo.Column(batches, row, index)).Estimate()
	}
	into.Values[row], into.Amplitudes[row].Err = estimate.Rate(part(echoRe), part(echoIm), 0, m.Model.Sites)
	if !m.OldErrorBars {
		into.Amplitudes[row].Skew = method.LogarithmSkew(into.Amplitudes[row].Err)
	}
}

func (m *Method) pairMeans(batches [][]float64, row int) []estimate.BatchSums {
	pairs := m.pairs.Column(batches, row, 0)
	means := []estimate.BatchSums{estimate.Plain(pairs, m.norm.Column(batches, row, 0))}
	for i := range m.operators {
		means = append(means, estimate.Plain(pairs, m.elements.Column(batches, row, i)))
	}
	return means
}

func (m *Method) projectOperators() []*sector.Operator {
	var operators []*sector.Operator
	for _, name := range m.operators {
		operators = append(operators, m.basis.Operator(m.terms(name, 0)))
	}
	return operators
}

// stateMeans takes ⟨ψ_b|O|ψ_c⟩ between different batches: a trajectory paired with itself would
// bias the sum.
func (m *Method) stateMeans(ctx context.Context, batches [][]float64, row int) []estimate.BatchSums {
	const stretch = 512 // amplitudes; that much of every batch stays in the cache
	n, dim, counts := len(batches), m.basis.Dim(), method.Trajectories(batches)
	crossed := func(operator *sector.Operator) estimate.BatchSums {
		sums, applied := make([]float64, n*n), make([]float64, 2*min(dim, stretch))
		for first := 0; first < dim && ctx.Err() == nil; first += stretch {
			length := 2 * min(stretch, dim-first)
			for b := 1; b < n; b++ {
				ket := m.amplitudes.At(batches[b], row)[2*first:][:length]
				if operator != nil {
					ket = applied[:length]
					operator.ApplyRows(asComplex(ket), asComplex(m.amplitudes.At(batches[b], row)), first)
				}
				for c := range b {
					sums[b*n+c] += floats.Dot(m.amplitudes.At(batches[c], row)[2*first:][:length], ket)
					sums[c*n+b] = sums[b*n+c]
				}
			}
		}
		return estimate.Crossed(counts, sums)
	}
	means := []estimate.BatchSums{crossed(nil)}
	for i, name := range m.operators {
		switch {
		case n < 2:
			means = append(means, means[0])
		case name == model.Energy && !m.Model.IsConstant():
			means = append(means, crossed(m.basis.Operator(m.terms(name, m.Time(row)))))
		default:
			means = append(means, crossed(m.sectorOperators()[i]))
		}
	}
	return means
}

// asComplex sees pairs of real and imaginary parts as complex numbers, without a copy.
func asComplex(parts []float64) []complex128 {
	return unsafe.Slice((*complex128)(unsafe.Pointer(unsafe.SliceData(parts))), len(parts)/2)
}
