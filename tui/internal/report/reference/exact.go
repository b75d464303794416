package reference

import "weiss/engine/exact"

// FromExact returns the curves of an exact solution.
func FromExact(table *exact.Table) *Curves {
	return &Curves{
		Kind:        exactSolution{},
		Hamiltonian: table.Hamiltonian,
		Times:       table.Times,
		Names:       table.Names,
		Values:      table.Values,
		Errors:      table.Errors,
		GoodRows:    len(table.Times),
	}
}

type exactSolution struct{}

func (exactSolution) IsExact() bool          { return true }
func (exactSolution) Label() string          { return "exact" }
func (exactSolution) Noun() string           { return "exact curve" }
func (exactSolution) Caveat() string         { return "" }
func (exactSolution) Summary() string        { return "" }
func (exactSolution) Facts() []Fact          { return []Fact{{Name: "status", Text: "exact"}} }
func (exactSolution) GoodRowsColumn() string { return "" }
