package estimate

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func TestJackknifeOfAMeanIsItsStandardError(t *testing.T) {
	values := []float64{3, -1, 4, 1, -5, 9}
	e := BatchSums{count: []float64{1, 1, 1, 1, 1, 1}, sums: values}.Estimate()
	want := stat.StdErr(stat.StdDev(values, nil), 6)
	if math.Abs(e.Value-11.0/6) > 1e-12 || math.Abs(e.Err()-want) > 1e-12 {
		t.Errorf("%g ± %g, not ± %g", e.Value, e.Err(), want)
	}
}

// The mean of x_b·x_c over b ≠ c, for x of mean μ and unit covariance in d dimensions, has the
// variance 4|μ|²/n + 2d/(n(n − 1)).
func TestCrossedErrorIsRightWhicheverTermLeads(t *testing.T) {
	const n, d, trials = 16, 40, 1500
	random := rand.New(rand.NewPCG(1, 2))
	for _, mu := range []float64{1.5, 6} {
		var variances []float64
		for range trials {
			var x [n][d]float64
			m := BatchSums{count: make([]float64, n), sums: make([]float64, n*n)}
			for b := range x {
				for i := range d {
					x[b][i] = random.NormFloat64()
				}
				x[b][0] += mu
				m.count[b] = 1
				for c := range b {
					for i := range d {
						m.sums[b*n+c] += x[b][i] * x[c][i]
					}
					m.sums[c*n+b] = m.sums[b*n+c]
				}
			}
			variances = append(variances, math.Pow(m.Estimate().Err(), 2))
		}
		mean, spread := stat.MeanStdDev(variances, nil)
		if want := 4*mu*mu/n + 2.0*d/(n*(n-1)); math.Abs(mean-want) > 4*spread/math.Sqrt(trials) {
			t.Errorf("μ = %g: variance %g, not %g", mu, mean, want)
		}
	}
}
