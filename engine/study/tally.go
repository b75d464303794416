package main

import "fmt"

// A tally counts how far trusted values lie from exact.
type tally struct{ values, withinTwo, beyondFour, beyondSix float64 }

func (t *tally) add(distance float64) {
	t.values++
	if distance <= 2 {
		t.withinTwo++
	}
	if !(distance <= 4) {
		t.beyondFour++
	}
	if !(distance <= 6) {
		t.beyondSix++
	}
}

func (t *tally) absorb(other tally) {
	t.values += other.values
	t.withinTwo += other.withinTwo
	t.beyondFour += other.beyondFour
	t.beyondSix += other.beyondSix
}

func (t tally) String() string { return fmt.Sprintf("%.0f | %s", t.values, t.shares()) }

func (t tally) shares() string {
	return fmt.Sprintf("%.1f%% | %.2f%%", 100*t.withinTwo/t.values, 100*t.beyondFour/t.values)
}
