package average

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sums/estimate"
	"weiss/engine/internal/trust"
)

// Read takes the sums of each batch that holds some. The check's change stands as its coarse values, beside fine
// ones of zero.
func (s *Sums) Read(batches [][]float64) method.Readings {
	draws := s.draws.Column(batches, 0, ofDraws)
	checked := s.draws.Column(batches, 0, ofCheckedDraws)
	total := floats.Sum(draws)

	var r method.Readings
	r.Own.Batches = method.EqualBatches(draws)
	r.Fine.Batches = method.EqualBatches(checked)
	r.Own.Draws = &method.Draws{Count: total}
	for row := range s.rows {
		sum := func(index int) float64 { return floats.Sum(s.weights.Column(batches, row, index)) }
		r.Own.Weights = append(r.Own.Weights, method.Weights{
			Norm:      meanOf(draws, s.weights.Column(batches, row, ofNorm)),
			LogMean:   sum(ofLogMean) / total,
			LogVar:    sum(ofLogVar) / total,
			NonFinite: int64(sum(ofNonFinite)),
		})
		r.Fine.Weights = append(r.Fine.Weights, method.Weights{
			Norm: meanOf(checked, s.weights.Column(batches, row, ofFineNorm)),
		})
		r.Own.Draws.Unsound = append(r.Own.Draws.Unsound, sum(ofUnsound))
		r.Own.Draws.Drifted = append(r.Own.Draws.Drifted, sum(ofDrifted))
	}

	for column := range s.columns.Names {
		own, coarse, fine := s.readColumn(batches, column)
		r.Own.Series = append(r.Own.Series, own)
		r.Coarse.Series = append(r.Coarse.Series, coarse)
		r.Fine.Series = append(r.Fine.Series, fine)
	}
	return r
}

func (s *Sums) readColumn(batches [][]float64, column int) (own, coarse, fine method.Series) {
	draws := s.counts.Column(batches, column, ofDraws)
	checked := s.counts.Column(batches, column, ofCheckedDraws)
	total := floats.Sum(draws)

	own = method.Series{Name: s.columns.Names[column], Range: s.columns.Ranges[column]}
	own.HasOperators = s.hasRate[column] && s.hasOperators[column]
	for row := range s.rows {
		ofBatches := func(index int) []float64 { return s.values.Column(batches, row, column*valueSums+index) }
		own.Values = append(own.Values, meanOf(draws, ofBatches(ofValue)))
		coarse.Values = append(coarse.Values, meanOf(checked, ofBatches(ofChange)))
		fine.Values = append(fine.Values, meanOf(checked, make([]float64, len(batches))))

		// A tail factor's excess falls as the root of the samples, of which all the draws have so many times more.
		own.TailFactors = append(own.TailFactors, 1+floats.Sum(ofBatches(ofTails))/math.Pow(max(total, 1), 1.5))
		if s.hasRate[column] {
			isLost := floats.Sum(ofBatches(ofUnusable)) > trust.MostUnsoundDraws(total)
			own.Amplitudes = append(own.Amplitudes, method.Amplitude{LostInDraws: isLost})
		}
	}
	coarse.Amplitudes, fine.Amplitudes = own.Amplitudes, own.Amplitudes
	return own, coarse, fine
}

// meanOf leaves out the batches that have no draws.
func meanOf(draws, sums []float64) estimate.Estimate {
	var counts, kept []float64
	for b, count := range draws {
		if count > 0 {
			counts = append(counts, count)
			kept = append(kept, sums[b])
		}
	}
	return estimate.Plain(counts, kept).Estimate()
}
