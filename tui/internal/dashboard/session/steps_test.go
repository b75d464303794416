package session

import "testing"

func TestStepKeysWalkThroughDivisorsOfEvery(t *testing.T) {
	dt := 0.5
	for _, want := range []float64{0.2, 0.1, 0.05, 0.02, 0.01, 0.005} {
		next := nextStep(dt, 0.1, false)
		if next != want || nextStep(next, 0.1, true) != dt {
			t.Fatalf("below %g comes %g, and above that %g", dt, next, nextStep(next, 0.1, true))
		}
		dt = next
	}
	down := nextStep(0.1/3, 0.1, false)
	up := nextStep(0.1/3, 0.1, true)
	if down != 0.02 || up != 0.05 {
		t.Errorf("a third of every lies between %g and %g", down, up)
	}
	delay := 0.0
	for _, want := range []float64{0.03, 0.06, 0.15, 0.3} {
		next := nextDelay(delay, 0.03, true)
		if next != want || nextDelay(next, 0.03, false) != delay {
			t.Fatalf("above the delay %g comes %g", delay, next)
		}
		delay = next
	}
}
