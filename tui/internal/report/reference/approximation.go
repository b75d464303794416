package reference

import (
	"context"
	"fmt"
	"slices"

	"weiss/engine/dtwa"
	"weiss/engine/quench"
	"weiss/tui/internal/report/words"
)

// approximation is the discrete truncated Wigner approximation. Whatever shows it must call it one.
type approximation struct{ table *dtwa.Table }

// FromApproximation returns the curves of a table of package dtwa.
func FromApproximation(table *dtwa.Table) *Curves {
	used := table.Settings
	return &Curves{
		Kind:        approximation{table: table},
		Hamiltonian: table.Hamiltonian,
		Times:       table.Times,
		Names:       table.Names,
		Values:      table.Values,
		Errors:      table.Errors,
		GoodRows:    len(table.Times),
		Used: []quench.Override{
			{Key: "every", Text: used.Get("every")},
			{Key: "dt", Text: used.Get("dt")},
			{Key: "samples", Text: used.Get("samples")},
			{Key: "seed", Text: used.Get("seed")},
		},
	}
}

func (approximation) IsExact() bool          { return false }
func (approximation) Label() string          { return "DTWA approximation" }
func (approximation) Noun() string           { return "DTWA approximation" }
func (approximation) GoodRowsColumn() string { return "" }

const errorsOfApproximation = "Its errors are those of its sampling, and say nothing of how far it is from the " +
	"quantum dynamics. Agreement at early times is no bound on later ones."

func (a approximation) Caveat() string {
	const format = "DTWA is the discrete truncated Wigner approximation, from %s samples. %s"
	return fmt.Sprintf(format, words.Count(float64(a.table.Samples)), errorsOfApproximation)
}

func (a approximation) Facts() []Fact {
	return []Fact{
		{Name: "status", Text: "approximation"},
		{Name: "method", Text: "discrete truncated Wigner approximation"},
		{Name: "caveat", Text: errorsOfApproximation},
		{Name: "samples done", Number: float64(a.table.Samples)},
	}
}

func (a approximation) Summary() string {
	samples := words.Count(float64(a.table.Samples))
	if a.table.Samples < a.table.Goal {
		samples += " of " + words.Count(float64(a.table.Goal))
	}
	return fmt.Sprintf("This is an approximation: DTWA, from %s samples with dt = %s. %s",
		samples, a.table.Settings.Get("dt"), errorsOfApproximation)
}

// SolveApproximately is the [Solver] of the approximation. When stopped, it returns the samples so far.
func SolveApproximately(ctx context.Context, s quench.Settings, limits Limits, user Listener) (*Curves, error) {
	user.Progress(0, "choosing the step")
	table, err := dtwa.Solve(ctx, s, dtwa.Options{
		Workers:   limits.Workers,
		TimeLimit: limits.Time,
		Progress: func(samples, goal int64) {
			remark := words.Count(
				float64(samples),
			) + " of " + words.Count(
				float64(goal),
			) + " samples of the approximation"
			user.Progress(float64(samples)/float64(goal), remark)
		},
	})
	if table == nil {
		return nil, err
	}
	for _, notice := range table.Notices {
		user.Notice(notice)
	}
	return FromApproximation(table), err
}

// ApproximationBeside returns the settings of the approximation that is drawn beside a run, and whether it has one.
func ApproximationBeside(run quench.Settings) (s quench.Settings, ok bool) {
	const samples = 4096 // whose errors are narrower than a line on all but the smallest lattices

	s = run.WithoutSampling()
	s.Samples = samples
	s.Observe = slices.DeleteFunc(slices.Clone(s.Observe), func(name string) bool { return name == "loschmidt" })
	s.Derived = slices.DeleteFunc(slices.Clone(s.Derived), func(d quench.Derived) bool { return d.Needs("loschmidt") })
	isProduct := len(s.States) == 1 || len(s.States) == 0 && s.Initial != "cat"
	return s, isProduct && len(s.Observe) > 0
}
