package independent

import (
	"math"
	"testing"

	"weiss/engine/internal/model"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/timegrid"
	"weiss/engine/internal/sums"
	"weiss/engine/quench"
)

const sites = 2

// A filler sets the arrays of batch b, in the row after t = 0.
type filler func(b int, array func(name string) []float64)

// readMadeUp reads the one row after t = 0, from four batches of ten trajectories that fill sets.
func readMadeUp(t *testing.T, estimator quench.Estimator, observe string, fill filler) method.Results {
	t.Helper()
	s := quench.Default()
	s.Lattice = []int{sites}
	s.Every = 1
	s.Block = 16
	setup := &method.Setup{Settings: s, Model: model.New(s), Rows: 2, Stride: 1, Grid: timegrid.Uniform(1, 1)}
	part := Describe(setup, estimator, []string{observe})
	built, err := New(setup, part)
	if err != nil {
		t.Fatal(err)
	}
	results, err := built.Read(t.Context(), filledBatches(part, fill))
	if err != nil {
		t.Fatal(err)
	}
	return results
}

func filledBatches(part sums.Part, fill filler) (batches [][]float64) {
	for b := range 4 {
		batch := make([]float64, part.Width())
		batch[0] = 10
		fill(b, func(name string) []float64 { return part.Rows(name).At(batch, 1) })
		batches = append(batches, batch)
	}
	return batches
}

func wantNear(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-3*math.Abs(want)) {
		t.Errorf("%s is %g, not %g", what, got, want)
	}
}

func TestOnlyThePapersPairsAreNotDividedByTheNorm(t *testing.T) {
	wants := map[quench.Estimator]float64{quench.EstimatorPairs: 0.33, quench.EstimatorBlocks: 0.3}
	for estimator, want := range wants {
		results := readMadeUp(t, estimator, "mz", func(_ int, array func(string) []float64) {
			array(pairsArray)[0] = 5
			array(normArray)[0] = 5 * 1.1
			array(operatorsArray)[0] = 5 * 0.33
		})
		wantNear(t, "the norm", results.Weights[1].Norm.Value, 1.1)
		wantNear(t, "mz", results.Series[0].Values[1].Value, want)
	}
}

func TestTheWholeStateNeverMeetsItsOwnBatch(t *testing.T) {
	// The batches are 0.5, 1.5, 0.5 and 1.5 times one state. With their own squares the norm would be 1.
	results := readMadeUp(t, quench.EstimatorState, "mz", func(b int, array func(string) []float64) {
		array(amplitudesArray)[0] = 10 * (0.5 + float64(b%2))
	})
	wantNear(t, "the norm", results.Weights[1].Norm.Value, (16-5)/12.0)
	wantNear(t, "|mz|", math.Abs(results.Series[0].Values[1].Value), 0.5)
}

func TestTheRateAndErrorOfKnownAmplitudes(t *testing.T) {
	fill := func(b int, array func(string) []float64) {
		size := 0.1 * (0.99 + 0.02*float64(b%2))
		storeEcho(array(echoArray), 25, complex(25*0.6*size, -25*0.8*size))
	}
	rate := readMadeUp(t, quench.EstimatorBlocks, model.Loschmidt, fill).Series[0]
	wantNear(t, "λ", rate.Values[1].Value, -math.Log(0.01)/sites)
	wantNear(t, "the amplitude's error", rate.Amplitudes[1].Err, 0.01/math.Sqrt(3))
	wantNear(t, "that of λ", rate.Values[1].Err(), 2*0.01/math.Sqrt(3)/sites)

	spoiled := readMadeUp(t, quench.EstimatorBlocks, model.Loschmidt, func(b int, array func(string) []float64) {
		fill(b, array)
		array(method.LogWeights)[2] = 1
	})
	if err := spoiled.Series[0].Amplitudes[1].Err; !math.IsInf(err, 1) {
		t.Errorf("with trajectories that are not finite, the error is %g", err)
	}
}
