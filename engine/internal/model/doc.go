// Package model writes valid settings out as explicit terms and states, so that samplers and exact solvers need to
// know nothing of units, formulas, periods or the names of starts.
//
// [Build] turns a quench.Settings into a [Model]: the Hamiltonian as a list of [Interaction]s, each with a
// piecewise linear strength, and the start as a sum of product states. Start with model.go, and then build.go.
//
// [NewColumns] says what to measure. Trajectories can add up only moments, the expectation values of sums of products
// of spins. A column of results is a moment, or a function of some, as a variance is. [Columns] lists the moments and
// the functions (columns.go, rules.go), and [Model.Observable] gives the terms of each moment (observable.go).
package model
