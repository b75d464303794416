package sde

import "slices"

// noStep marks a table that has not been filled for any step.
const noStep = -1

// representative returns the first step whose tables are those of step n. Under a constant Hamiltonian steps differ
// only in the order of their channels, which alternates.
func (e *Ensemble) representative(n int) int {
	if e.isConstant {
		return n % 2
	}
	return n
}

// A stepCache keeps the tables of the steps between two renormalizations, which all groups share.
type stepCache[T splitStep | heunStep] struct {
	tables []T
	steps  []int // that they are for
	fill   func(tables *T, n int)
}

func newStepCache[T splitStep | heunStep](size int, fill func(*T, int)) stepCache[T] {
	return stepCache[T]{tables: make([]T, size), steps: slices.Repeat([]int{noStep}, size), fill: fill}
}

func (c *stepCache[T]) at(n int) *T {
	slot := n % len(c.tables)
	if c.steps[slot] != n {
		c.fill(&c.tables[slot], n)
		c.steps[slot] = n
	}
	return &c.tables[slot]
}
