package guided

import (
	"math"
	"testing"

	"weiss/engine/internal/model"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sums"
	"weiss/engine/quench"
)

// madeUp is a run of one row and one route, whose trajectories a test supplies.
type madeUp struct {
	*Method
	task    Task
	part    sums.Part
	batches [][]float64
}

func newMadeUp(t *testing.T, sites int) *madeUp {
	s := quench.Default()
	s.Lattice = []int{sites}
	s.Scheme = quench.SchemeSplit
	setup := &method.Setup{Settings: s, Model: model.New(s), Rows: 2}
	part := Describe(setup)
	built, err := New(setup, part)
	if err != nil {
		t.Fatal(err)
	}
	alone := SaddleSizes{LogUnsampled: math.Inf(-1)}
	task := Task{First: 1, Last: 1, sizes: []SaddleSizes{alone}}
	return &madeUp{Method: built.(*Method), part: part, task: task}
}

// addBatch adds one group, whose amplitudes are all mantissa·2^exponent.
func (r *madeUp) addBatch(by *Guide, mantissa, exponent float32) {
	var amplitudes kernel.Scaled
	for lane := range kernel.Lanes {
		amplitudes.Mantissa.Re[lane] = mantissa
		amplitudes.Exponent[lane] = exponent
	}
	batch := make([]float64, r.part.Width())
	r.addGroups(batch, &r.task, 1)
	r.addAmplitudes(batch, 1, 0, &amplitudes)
	r.addStrays(batch, 1, &r.task, by, &amplitudes)
	r.batches = append(r.batches, batch)
}

// addScatter adds pairs of batches that lie 10% above and below a quarter.
func (r *madeUp) addScatter(by *Guide, pairs int) {
	for range pairs {
		r.addBatch(by, 1.1, -2)
		r.addBatch(by, 0.9, -2)
	}
}

func (r *madeUp) read(t *testing.T) (rate, rateErr float64, amplitude method.Amplitude) {
	results, err := r.Read(t.Context(), r.batches)
	if err != nil {
		t.Fatal(err)
	}
	series := results.Series[0]
	return series.Values[1].Value, series.Values[1].Err(), series.Amplitudes[1]
}

func wantNear(t *testing.T, what string, got, want, share float64) {
	t.Helper()
	if !(math.Abs(got-want) <= share*math.Abs(want)) {
		t.Errorf("%s is %g, not %g", what, got, want)
	}
}

func TestRateAndErrorOfKnownAmplitudes(t *testing.T) {
	r := newMadeUp(t, 10)
	r.addScatter(&Guide{}, 4) // 32 quarters
	rate, rateErr, amplitude := r.read(t)
	standardErr := 0.1 / math.Sqrt(31)
	wantNear(t, "λ", rate, 2*math.Log(4)/10, 1e-6)
	wantNear(t, "its error", rateErr, 2*standardErr/10, 1e-3)
	wantNear(t, "the cautious error", amplitude.Err, 1.5*standardErr, 1e-5)
	wantNear(t, "the skew", amplitude.Skew, amplitude.Err, 0.05) // −ln(1 − 2x)/2x − 1 ≈ x
}

func TestFewBatchesAreNotTrustedHoweverAlike(t *testing.T) {
	r := newMadeUp(t, 10)
	for batches := 1; batches <= 4; batches++ {
		r.addBatch(&Guide{}, 1, -2)
		if _, _, amplitude := r.read(t); (amplitude.Err < method.MostAmplitudeErr) != (batches == 4) {
			t.Errorf("%d batches give the error %g", batches, amplitude.Err)
		}
	}
}

func TestAmplitudesOnBothSidesOfARangeAdd(t *testing.T) {
	r := newMadeUp(t, 1024)
	for range 4 {
		r.addBatch(&Guide{}, 1, -(2*rangeOctaves - 1))
		r.addBatch(&Guide{}, 1, -2*rangeOctaves)
	}
	rate, _, _ := r.read(t)
	wantNear(t, "λ", rate, 2*(2*rangeOctaves*math.Ln2-math.Log(1.5))/1024, 1e-9)
}

func TestAnUnsampledSaddleWidensTheErrorAndThenEndsTrust(t *testing.T) {
	for share, unsure := range map[float64]bool{0.04: false, 0.06: true, 1e40: true} {
		r := newMadeUp(t, 10)
		r.task.sizes[0] = SaddleSizes{LogLeading: math.Log(0.25), LogUnsampled: math.Log(0.25 * share)}
		for range 8 {
			r.addBatch(&Guide{}, 1, -2)
		}
		_, rateErr, amplitude := r.read(t)
		if amplitude.Unsure != unsure {
			t.Errorf("a share of %g gives %+v", share, amplitude)
		}
		if share < 1 {
			wantNear(t, "the error", rateErr, 2*math.Log1p(share)/10, 1e-6)
		}
	}
}

func TestStraysAreADoubtOfTheirOwnSize(t *testing.T) {
	r := newMadeUp(t, 10)
	by := &Guide{logStray: []float64{0}}
	r.addScatter(by, 4)
	if _, _, amplitude := r.read(t); amplitude.Doubt != 0 {
		t.Errorf("without strays: %+v", amplitude)
	}
	r.addBatch(by, 1, 1) // as much as all the others
	_, _, amplitude := r.read(t)
	wantNear(t, "the doubt", amplitude.Doubt, 0.5, 1e-6)
}
