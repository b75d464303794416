// Package reference holds the curves that do not come from a run: the exact solution, the infinite lattice, and
// the DTWA approximation.
//
// Settings go in, and [Curves] come out, which charts, images and tables show without asking which kind they are.
// What differs between the kinds is behind [Kind], and each kind is one file: start with exact.go. A command
// computes the kind that it was asked for through a [Solver]. [Find] chooses the one to draw a run against.
package reference

import (
	"slices"

	"weiss/engine/quench"
)

// Curves is the observables of a quench over time.
type Curves struct {
	Kind
	Hamiltonian string // written out

	Times  []float64
	Names  []string
	Values [][]float64 // by name and row
	Errors [][]float64 // likewise; nil if there are none

	// GoodRows is how far the curves hold, as a number of leading rows. Only those are drawn, and a table has all.
	GoodRows int
	// Used are the settings of the sampling that the curves depend on, and any others that it changed.
	Used []quench.Override
}

// Kind is what the means of computing some curves has to say about them.
type Kind interface {
	// IsExact reports whether the curves are the truth of the very quench, so that a run that leaves them is wrong.
	IsExact() bool

	// Label names the curves in a legend.
	Label() string
	// Noun names them in a sentence, after "the".
	Noun() string
	// Caveat is what the caption of an image must say of them, if anything.
	Caveat() string
	// Summary is what a command says once it has printed them, if anything.
	Summary() string

	// Facts are for the header of their table.
	Facts() []Fact
	// GoodRowsColumn names the column that marks the good rows. It is empty if the table has none.
	GoodRowsColumn() string
}

// Fact is a text or, if that is empty, a number.
type Fact struct {
	Name   string
	Text   string
	Number float64
}

// Complete reports whether the curves hold to the last row.
func (c *Curves) Complete() bool { return c.GoodRows == len(c.Times) }

// Curve is the good rows of one observable.
type Curve struct {
	Kind
	Times, Values []float64
	Errors        []float64 // nil if there are none
}

// Of returns the curve of an observable, if there is one. c may be nil.
func (c *Curves) Of(observable string) (Curve, bool) {
	if c == nil {
		return Curve{}, false
	}
	index := slices.Index(c.Names, observable)
	if index < 0 {
		return Curve{}, false
	}

	curve := Curve{Kind: c.Kind, Times: c.Times[:c.GoodRows], Values: c.Values[index][:c.GoodRows]}
	if c.Errors != nil {
		curve.Errors = c.Errors[index][:c.GoodRows]
	}
	return curve, true
}

// ErrorAt returns the uncertainty of a row.
func (c Curve) ErrorAt(row int) float64 {
	if c.Errors == nil {
		return 0
	}
	return c.Errors[row]
}
