package dashboard

import (
	"math"
	"strings"
	"testing"

	"weiss/engine/quench"
	"weiss/tui/internal/dashboard/session"
)

func TestALatticeTooLargeToSolveGetsTheInfiniteOne(t *testing.T) {
	useEmptyHistory(t)
	settings := smallQuench()
	settings.Lattice, settings.TMax, settings.Every, settings.Samples = []int{6, 6}, 0.2, 0.05, 2048
	r := newDriver(t, Config{Settings: settings})
	r.complete("")
	r.see("• infinite lattice")
	curve, _ := r.jobs.Reference().Of("mx")
	// To second order in t the field does not enter: Mx = ½ cos⁴(Jt/2).
	if got, want := curve.Values[1], 0.5*math.Pow(math.Cos(0.025), 4); math.Abs(got-want) > 1e-6 || strings.Contains(text(r.model), "exact") {
		t.Errorf("Mx(0.05) is %g, not %g, or it is called exact:\n%s", got, want, text(r.model))
	}
	settings.Boundary = quench.Open
	r.send(session.Edit{Settings: settings})
	r.complete("")
	if r.jobs.Reference() != nil || r.jobs.Solving() {
		t.Errorf("an open lattice is held against the infinite one:\n%s", text(r.model))
	}
}
