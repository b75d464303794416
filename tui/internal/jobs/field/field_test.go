package field

import (
	"slices"
	"testing"

	"weiss/engine"
	"weiss/engine/quench"
)

// A notice or a refusal here would read as a field that takes nothing.
func TestEveryFieldRunsTheTinyQuench(t *testing.T) {
	for _, w := range choices() {
		s := tinyQuench()
		s.Weiss = w
		if plan, err := engine.Preview(s); err != nil || len(plan.Notices) > 0 {
			t.Errorf("%s gives %v, %v", w, plan.Notices, err)
		}
	}
}

func TestWhatEachFieldTakes(t *testing.T) {
	for name, c := range map[string]struct {
		takes func(quench.Weiss) bool
		want  []quench.Weiss
	}{
		"delay": {takes: HasDelay, want: []quench.Weiss{"auto", "resolved"}},
		"gauge": {takes: HasGauge, want: []quench.Weiss{"auto", "paired"}},
		"paper": {takes: InPaper, want: []quench.Weiss{"auto", "resolved", "averaged", "none"}},
	} {
		got := slices.DeleteFunc(choices(), func(w quench.Weiss) bool { return !c.takes(w) })
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}
