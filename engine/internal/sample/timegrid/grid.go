// Package timegrid cuts time into steps. Time is first cut into cells of length dt, whose ends every
// row falls on. A cell is one step unless a schedule needs more.
//
// [Uniform] and [Fit] make a [Grid], and the samplers ask it for each step's start, length and order of channels.
// Start with Grid, and then Fit.
package timegrid

import (
	"math"
	"sort"
)

// Grid is the steps of a run. It is read-only.
type Grid struct {
	Dt        float64
	stretches []stretch
}

// A stretch is steps of equal length, which take the channels in alternating order.
type stretch struct {
	first, count  int     // of its steps
	start, length float64 // of its first step
	reversed      bool    // likewise
}

// Step is one step.
type Step struct {
	Start, Length float64
	Reversed      bool // it takes the channels from last to first
}

// Channel returns which of some channels the step takes at a position.
func (s Step) Channel(position, channels int) int {
	if s.Reversed {
		return channels - 1 - position
	}
	return position
}

// Uniform returns one step for each cell.
func Uniform(dt float64, cells int) *Grid {
	return &Grid{Dt: dt, stretches: []stretch{{count: cells, length: dt}}}
}

// Steps returns the number of steps.
func (g *Grid) Steps() int {
	last := g.stretches[len(g.stretches)-1]
	return last.first + last.count
}

// Step returns step n, counted from 0. Past the end, the last length repeats.
func (g *Grid) Step(n int) Step {
	later := sort.Search(len(g.stretches), func(i int) bool { return g.stretches[i].first > n })
	s := &g.stretches[later-1]
	within := n - s.first
	return Step{
		Start:    s.start + float64(within)*s.length,
		Length:   s.length,
		Reversed: s.reversed != (within%2 == 1),
	}
}

// StepsBefore returns the number of steps before a cell.
func (g *Grid) StepsBefore(cell int) int {
	t := float64(cell) * g.Dt
	later := sort.Search(len(g.stretches), func(i int) bool { return g.stretches[i].start > t })
	s := &g.stretches[later-1]
	return s.first + int(math.Round((t-s.start)/s.length))
}

// Cell returns the cell in which step n lies.
func (g *Grid) Cell(n int) int {
	step := g.Step(n)
	return int((step.Start + step.Length/2) / g.Dt)
}

// Halved returns the grid with each step cut in two.
func (g *Grid) Halved() *Grid {
	halved := &Grid{Dt: g.Dt}
	for _, s := range g.stretches {
		halved.stretches = append(halved.stretches, stretch{
			first:  2 * s.first,
			count:  2 * s.count,
			start:  s.start,
			length: s.length / 2,
		})
	}
	return halved
}
