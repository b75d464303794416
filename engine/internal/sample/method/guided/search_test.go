package guided

import (
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"weiss/engine/internal/model"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sample/timegrid"
	"weiss/engine/quench"
)

// searchedAt returns the one window of a quench with a single row.
func searchedAt(t *testing.T, changes string, time float64, steps int) (*Method, Window) {
	s := quench.Default()
	for change := range strings.FieldsSeq(changes + " scheme=split noise=spectral") {
		key, value, _ := strings.Cut(change, "=")
		if err := s.Set(key, value); err != nil {
			t.Fatal(err)
		}
	}
	s.TMax, s.Every = time, time
	setup := &method.Setup{Settings: s, Model: model.New(s), Rows: 2, Stride: steps}
	setup.Grid = timegrid.Uniform(time/float64(steps), steps)
	setup.Channels = noise.Split(setup.Model, 1)
	if err := setup.PrepareNoise(t.Context()); err != nil {
		t.Fatal(err)
	}
	m := &Method{Setup: setup, Routes: routesOf(setup.Model, false)}
	control := method.Control{Proceed: func() bool { return true }, Progress: func(float64) {}}
	windows, err := m.FindSaddles(t.Context(), control)
	if err != nil {
		t.Fatal(err)
	}
	return m, windows[0]
}

// Free spins have ⟨↑|exp(iΓtSˣ)|↑⟩ = cos(Γt/2).
func TestMeanFieldOfFreeSpinsIsExact(t *testing.T) {
	_, w := searchedAt(t, "lattice=10 j=1e-9 gamma=2 initial=up", 1, 20)
	wantNear(t, "ln|A|", w.searches[0].saddles[0].logSize, 10*math.Log(math.Cos(1)), 1e-5)
}

// With no transverse field, H is even under the spin flip, and flipping one sublattice conjugates the amplitude.
// So a uniform saddle has a mirror image, and two chessboards go with them.
func TestSaddlesThatBreakSymmetriesAreFoundWithTheirImages(t *testing.T) {
	m, w := searchedAt(t, "lattice=4x4 gamma=0 initial=plus", 3, 30)
	uniform, staggered := 0, 0
	for _, s := range w.searches[0].saddles {
		first := complex128(s.means[m.Classes.Of[0]])
		neighbour := complex128(s.means[m.Classes.Of[1]])
		diagonal := complex128(s.means[m.Classes.Of[5]])
		switch {
		case cmplx.Abs(first) < 0.2 || cmplx.Abs(first-diagonal) > 0.05:
		case cmplx.Abs(first-neighbour) < 0.05:
			uniform++
		case cmplx.Abs(first+neighbour) < 0.05:
			staggered++
		}
	}
	if uniform != 2 || staggered != 2 {
		t.Errorf("%d uniform saddles and %d staggered ones", uniform, staggered)
	}
	// Their samples overlap on so few sites, so that a second guide would count the amplitude twice.
	if task := w.Tasks[0]; len(task.Guides) != 1 {
		t.Errorf("%d guides are sampled, and the sizes are %+v", len(task.Guides), task.sizes[0])
	}
}

func TestExtrapolationFindsAFixedPointThatRepels(t *testing.T) {
	fixed := path{0.3 - 0.2i, -0.5i}
	gains := path{3 + 1i, -2}
	e := extrapolator{before: path{0, 0}}
	x := e.before
	for range 8 {
		x = e.next(path{fixed[0] + gains[0]*(x[0]-fixed[0]), fixed[1] + gains[1]*(x[1]-fixed[1])})
	}
	if !(meanSquareDistance(x, fixed) < 1e-8) {
		t.Errorf("it ends on %v", x)
	}
}
