// Package words phrases results for people, so that the commands, the dashboard and the images say the same.
//
// Snapshots, settings and numbers go in, and plain text comes out. Start with [VerdictOn] in verdict.go, which says
// how far a run can be trusted. reach.go adds what going further costs, and step.go what the time step does.
// numbers.go rounds, command.go writes the command that repeats a run, and text.go makes users' text safe to show.
package words
