// Package field says which settings each Weiss field takes, so that scans and the dashboard need not
// tell the fields apart by name.
//
// It keeps no list of its own. It has the engine plan a tiny quench with the field and the setting, and
// sees whether that is refused or remarked on. Whether a field suits a given quench is for [engine.Preview].
package field

import (
	"slices"
	"sync"

	"weiss/engine"
	"weiss/engine/quench"
)

// All returns the fields that a run can have, which auto is not.
func All() []quench.Weiss {
	return slices.DeleteFunc(choices(), func(w quench.Weiss) bool { return w == quench.WeissAuto })
}

// HasDelay reports whether a delay has any effect on the field.
func HasDelay(w quench.Weiss) bool { return hasDelay[w]() }

// HasGauge reports whether the field takes a gauge. Pilot runs choose that, and the step, unless they are given.
func HasGauge(w quench.Weiss) bool { return hasGauge[w]() }

// InPaper reports whether the paper's method has the field. Only those fields take its estimators and blocks.
func InPaper(w quench.Weiss) bool { return inPaper[w]() }

var (
	hasDelay = fieldsTaking(func(s *quench.Settings) { s.Delay = new(s.Dt) })
	hasGauge = fieldsTaking(func(s *quench.Settings) { s.Gauge = quench.Constant(1) })
	inPaper  = fieldsTaking(func(s *quench.Settings) { s.Method = quench.MethodPaper })
)

// fieldsTaking returns, for each value of weiss, a function that asks the engine the first time that it is called.
func fieldsTaking(change func(*quench.Settings)) map[quench.Weiss]func() bool {
	answers := map[quench.Weiss]func() bool{"": func() bool { return false }}
	for _, w := range choices() {
		answers[w] = sync.OnceValue(func() bool {
			s := tinyQuench()
			s.Weiss = w
			change(&s)
			plan, err := engine.Preview(s)
			return err == nil && len(plan.Notices) == 0
		})
	}
	return answers
}

// tinyQuench is one that every field can run.
func tinyQuench() quench.Settings {
	s := quench.Default()
	s.Lattice = []int{4}
	s.Gamma = quench.Constant(1)
	s.Observe = []string{"mz", "loschmidt"}
	s.TMax = 0.1
	s.Every = 0.1
	s.Dt = 0.1
	return s
}

func choices() []quench.Weiss {
	keys := quench.Keys()
	weiss := slices.IndexFunc(keys, func(key quench.Key) bool { return key.Name == "weiss" })

	var all []quench.Weiss
	for _, choice := range keys[weiss].Choices {
		all = append(all, quench.Weiss(choice))
	}
	return all
}
