package exact

import (
	"math"
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/spin"
	"weiss/engine/quench"
)

// integral returns ∫₀ᵗ f(s(t′)) dt′ by trapezoids between the knots: exact if f is linear, and an
// upper bound if it is convex.
func integral(s quench.Schedule, t float64, f func(float64) float64) float64 {
	sum, last := 0.0, quench.Point{Value: s.At(0)}
	for _, point := range s {
		if point.Time > 0 && point.Time < t {
			sum += (point.Time - last.Time) * (f(last.Value) + f(point.Value)) / 2
			last = point
		}
	}
	return sum + (t-last.Time)*(f(last.Value)+f(s.At(t)))/2
}

// integratedHamiltonian returns the terms of H with ∫₀ᵗ f(strength) dt′ in place of each strength.
func integratedHamiltonian(m *model.Model, t float64, f func(float64) float64) []spin.Term {
	terms := m.Hamiltonian(0)
	var previous quench.Schedule
	var value float64
	for i, interaction := range m.Interactions() {
		if !sameSchedule(interaction.Strength, previous) {
			previous, value = interaction.Strength, integral(interaction.Strength, t, f)
		}
		terms[i].Coeff = -value
	}
	return terms
}

// sameSchedule spots the copies that a lattice makes of one schedule for every site.
func sameSchedule(a, b quench.Schedule) bool { return len(a) == len(b) && &a[0] == &b[0] }

// kinks returns 0, the knots of all schedules before end, and end. Between them H is linear in t.
func kinks(m *model.Model, end float64) []float64 {
	times := []float64{0, end}
	var previous quench.Schedule
	for _, interaction := range m.Interactions() {
		if sameSchedule(interaction.Strength, previous) {
			continue
		}
		previous = interaction.Strength
		for _, point := range previous {
			if point.Time > 0 && point.Time < end {
				times = append(times, point.Time)
			}
		}
	}
	slices.Sort(times)
	return slices.Compact(times)
}

// termNorm returns Σ ‖term‖, which bounds the norm of the sum.
func termNorm(terms []spin.Term) float64 {
	sum := 0.0
	for _, term := range terms {
		sum += math.Ldexp(math.Abs(term.Coeff), -len(term.Factors))
	}
	return sum
}
