package paired

import (
	"math"
	"math/rand/v2"
	"testing"

	"weiss/engine/internal/model"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/method/measure"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sample/timegrid"
	"weiss/engine/internal/sums"
	"weiss/engine/quench"
)

// ringOfFour is a run from plus with one row after t = 0.
func ringOfFour(t *testing.T) *method.Setup {
	t.Helper()
	s := quench.Default()
	s.Lattice, s.Initial, s.Every, s.Dt = []int{4}, "plus", 0.1, 0.1
	s.Gauge, s.Noise = quench.Constant(1), quench.NoiseSpectral
	m := model.New(s)
	setup := &method.Setup{
		Settings: s,
		Model:    m,
		Channels: noise.Split(m, 3),
		Rows:     2,
		Stride:   1,
		Grid:     timegrid.Uniform(s.Dt, 1),
	}
	if err := setup.PrepareNoise(t.Context()); err != nil {
		t.Fatal(err)
	}
	return setup
}

func TestOperatorsAreDividedByTheNorm(t *testing.T) {
	setup := ringOfFour(t)
	part := Describe(setup, []string{"mx"})
	built, err := New(setup, part)
	if err != nil {
		t.Fatal(err)
	}
	var batches [][]float64
	for _, norm := range []float64{1.2, 1, 1.2, 1} {
		const pairs = 100
		batch := make([]float64, part.Width())
		batch[0] = trajectoriesPerPair * pairs
		part.Rows(normArray).At(batch, 1)[0] = pairs * norm
		part.Rows(operatorsArray).At(batch, 1)[0] = pairs * norm * 0.3
		batches = append(batches, batch)
	}
	results, err := built.Read(t.Context(), batches)
	if err != nil {
		t.Fatal(err)
	}
	norm, mx := results.Weights[1].Norm, results.Series[0]
	if math.Abs(norm.Value-1.1) > 1e-12 || math.Abs(norm.Err()-0.1/math.Sqrt(3)) > 1e-12 {
		t.Errorf("the norm is %g ± %g", norm.Value, norm.Err())
	}
	if mx.Values[0].Value != 0.5 || math.Abs(mx.Values[1].Value-0.3) > 1e-12 || mx.Err(1) > 1e-12 {
		t.Errorf("mx goes from %g to %g ± %g", mx.Values[0].Value, mx.Values[1].Value, mx.Err(1))
	}
}

func TestASpinThatOverflowsSpoilsItsPairsWeight(t *testing.T) {
	const spoiled = 5
	setup := ringOfFour(t)
	evolver := newEvolver(setup, singleSpins(setup), setup.Settings.Gauge, sums.Own)
	measurer := newMeasurer(setup, singleSpins(setup), measure.NewPlan(setup.Model, []string{"mx"}))
	evolver.reset(noise.Key{}, groupsPerDraw)
	visited := false
	evolver.advance(func(row int, g *group, v *view) {
		g.spins[2][0].Re[spoiled] = float32(math.Inf(1))
		measurer.measure(row, g, v)
		visited = true
	}, func() bool { return true })
	for lane, gamma := range measurer.logW[0] {
		if !visited || kernel.IsFinite(gamma) == (lane == spoiled) {
			t.Errorf("pair %d has γ = %g", lane, gamma)
		}
	}
}

// measuredTailFactor takes values that are normal, times a log-normal size.
func measuredTailFactor(sigma float64, groups int) float64 {
	random := rand.New(rand.NewPCG(1, 2))
	var weight measure.Weight
	var value kernel.Complex
	totals := make([]float64, tailSums)
	for range groups {
		for lane := range kernel.Lanes {
			weight[lane] = 1
			value.Re[lane] = float32(7 + random.NormFloat64()*math.Exp(sigma*random.NormFloat64()))
		}
		addTails(totals, &weight, &value)
	}
	pairs := float64(groups * kernel.Lanes)
	return tailFactor(totals[tailRoots]/pairs, totals[tailSizes]/pairs, pairs)
}

func TestOnlyHeavyTailsWidenAnError(t *testing.T) {
	if factor := measuredTailFactor(0, 256); factor != 1 {
		t.Errorf("normal values are widened by %g", factor)
	}
	mild, heavy, heavyButAmple := measuredTailFactor(1, 256), measuredTailFactor(3, 256), measuredTailFactor(3, 25600)
	if !(1 < mild && mild < 1.5 && heavy > 3 && heavyButAmple < heavy/2) {
		t.Errorf("mild tails give %g, heavy ones %g, and those with 100 times the pairs %g", mild, heavy, heavyButAmple)
	}
}

func TestAPilotEndsWhereItsOperatorsBlurThoughTheNormHolds(t *testing.T) {
	rowWith := func(deviation float64) pilotRow {
		return pilotRow{pairs: 2, weights: []float64{1, 1}, operators: [][]float64{{deviation, -deviation}}}
	}
	p := pilot{
		times: []float64{0, 1, 2},
		rows:  []pilotRow{{}, rowWith(math.Sqrt(sharpVariance / 2)), rowWith(math.Sqrt(1.5 * sharpVariance))},
	}
	if reach, passed := p.reach(); !passed || math.Abs(reach-1.5) > 1e-12 {
		t.Errorf("the reach is %g, and passed is %t", reach, passed)
	}
}
