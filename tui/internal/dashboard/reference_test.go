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
	settings.Lattice = []int{6, 6}
	settings.TMax = 0.2
	settings.Every = 0.05
	settings.Samples = 2048
	r := newDriver(t, Config{Settings: settings})
	r.complete("")
	r.see("• infinite lattice")
	curve, _ := r.jobs.Reference().Of("mx")
	// To second order in t the field does not enter: Mx = ½ cos⁴(Jt/2).
	got, want := curve.Values[1], 0.5*math.Pow(math.Cos(0.025), 4)
	if math.Abs(got-want) > 1e-6 || strings.Contains(text(r.model), "exact") {
		t.Errorf("Mx(0.05) is %g, not %g, or it is called exact:\n%s", got, want, text(r.model))
	}
	settings.Boundary = quench.Open
	r.send(session.Edit{Settings: settings})
	r.complete("")
	if r.jobs.Reference() != nil || r.jobs.Solving() {
		t.Errorf("an open lattice is held against the infinite one:\n%s", text(r.model))
	}
}

func TestOneKeyDrawsTheApproximationAndTestsIt(t *testing.T) {
	useEmptyHistory(t)
	settings := smallQuench()
	settings.Gamma = quench.Constant(0.15)
	settings.TMax = 60
	settings.Every = 0.5
	settings.Samples = 4096
	r := newDriver(t, Config{Settings: settings})
	r.complete("")
	r.see("A draws an approximation.")

	r.keys("A")
	r.see("The approximation of Mx leaves the exact curve at t = ")
	if _, to := r.view().TimesInView(); to != 60 || strings.Contains(text(r.model), "A draws") {
		t.Errorf("the chart ends at %g, or the key is still on offer:\n%s", to, text(r.model))
	}

	settings.Gamma = nil // where its magnetization is exact
	r.send(session.Edit{Settings: settings})
	r.see("The approximation of Mx has not left the exact curve so far, to t = 60, where")
	r.keys("A")
	if strings.Contains(text(r.model), "approximation of") {
		t.Errorf("it is still drawn:\n%s", text(r.model))
	}
}
