// Package guided samples the Loschmidt amplitude A = ⟨ψ₀|U(t)|ψ₀⟩ with a Weiss field that steers each trajectory
// towards the state that it must end in. It takes a run's setup, and gives the rate λ = −ln|A|²/N in each row.
// docs/method.md has the equations.
//
// # Terms
//
// A route leads from one product state of ψ₀ to another, and A is the sum over routes. The path integral of a route
// has one or more saddles: mean fields that reproduce themselves. Each gives a guide, whose trajectories stay near
// that saddle and see no other, so a route's amplitude is the sum over its saddles. What that sum may miss or count
// twice is its doubt.
//
// Close rows form a window and share their guides. One route to one window is a task. A pilot is a few trajectories
// on fixed noise, which show how large and how noisy a guide's amplitudes a are.
//
// # Reading order
//
//  1. prepare.go cuts the rows into windows (window.go), and runs the next three steps on them.
//  2. search.go collects a route's saddles, by iterating (solver.go) from many first guesses (seeds.go).
//  3. choose.go picks the saddles to sample, from their pilots (pilot.go).
//  4. schedule.go shares the samples among the tasks.
//  5. sampler.go evolves the trajectories, and add.go adds their amplitudes to the sums.
//  6. read.go turns the sums into λ and its error.
//
// # Constants
//
// Any guide leaves the mean exact, so the constants for windows, softness and shares cost only time or noise if
// they are off. Those of the search and the choice decide which saddles are seen. They are checked as a whole, by
// `go run ./engine/study calibration loschmidt`. A constant whose comment names no measurement is a round guess.
//
// Plans use [Name], [Takes], [Describe] and [New]. The rest is exported for package upgrade/oneguide, which samples
// with guides of its own. Its run files rely on the classes, windows, pilots and schedule staying as they are.
package guided
