package estimate

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"

	"weiss/engine/internal/kernel"
	"weiss/engine/internal/model"
	"weiss/engine/internal/noise"
	"weiss/engine/internal/sde"
	"weiss/engine/quench"
)

func TestJackknifeOfAMeanIsItsStandardError(t *testing.T) {
	values := []float64{3, -1, 4, 1, -5, 9}
	e := Mean{count: []float64{1, 1, 1, 1, 1, 1}, sums: values}.Estimate()
	if want := stat.StdErr(stat.StdDev(values, nil), 6); math.Abs(e.Value-11.0/6) > 1e-12 || math.Abs(e.Err()-want) > 1e-12 {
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
			m := Mean{count: make([]float64, n), sums: make([]float64, n*n)}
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

func TestChunksCoverTheSamples(t *testing.T) {
	for _, block := range []int{16, 64, 4096} {
		chunks, total := Chunks{block}, int64(0)
		for chunk := range int64(400) {
			if chunks.Samples(0, 1, chunk) != total || chunks.Count(total) != chunk || chunks.Count(total+1) != chunk+1 {
				t.Fatalf("block %d: %d chunks hold %d", block, chunk, total)
			}
			total += chunks.Size(chunk)
		}
		if shards := chunks.Samples(0, 2, 200) + chunks.Samples(1, 2, 200); shards != total {
			t.Errorf("block %d: two shards hold %d of %d", block, shards, total)
		}
	}
}

func TestSamplingAllocatesNothing(t *testing.T) {
	for _, estimator := range []quench.Estimator{quench.EstimatorPairs, quench.EstimatorBlocks, quench.EstimatorState} {
		for _, scheme := range []quench.Scheme{quench.SchemeSplit, quench.SchemeHeun} {
			s := quench.Default()
			s.Lattice, s.JX, s.Gamma = []int{2, 3}, quench.Constant(0.5), quench.Schedule{{Value: 1}, {Time: 1, Value: 2}}
			s.Dt, s.Block, s.Estimator, s.CheckStep, s.Observe = 0.05, 16, estimator, true, []string{"mx", "energy", "loschmidt"}
			d, err := NewDesign(model.New(s), s)
			if err != nil {
				t.Fatal(err)
			}
			system := sde.System{Model: d.Model, Start: d.Start, Channels: noise.Split(d.Model), Tier: kernel.Tiers()[0], Scheme: scheme, Dt: s.Dt, Weiss: s.Weiss}
			for _, channel := range system.Channels {
				if err := channel.Factor(quench.NoiseSpectral); err != nil {
					t.Fatal(err)
				}
			}
			proceed := func() bool { return true }
			partners, _ := d.ChoosePartners(system, proceed)
			sampler, sums := NewSampler(d, system, partners), make([]float64, d.Width)
			if count := testing.AllocsPerRun(3, func() { sampler.Sample(0, sums, proceed) }); count > 0 {
				t.Errorf("%s, %s: %g allocations for each chunk", estimator, scheme, count)
			}
		}
	}
}
