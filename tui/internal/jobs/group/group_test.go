package group

import (
	"slices"
	"testing"

	"weiss/engine"
	"weiss/engine/quench"
)

type run struct {
	name     string
	snapshot *engine.Snapshot
}

func (r run) Shown() (string, *engine.Snapshot) { return r.name, r.snapshot }

func newRun(name string, gamma, dt float64) run {
	s := quench.Default()
	s.Gamma = quench.Constant(gamma)
	s.Dt = dt
	return run{name: name, snapshot: &engine.Snapshot{Settings: s}}
}

func TestVariedListsKeysInTheOrderOfAFile(t *testing.T) {
	g := Group[run]{newRun("a", 1, 0.1), newRun("a", 1, 0.2), newRun("a", 2, 0.1)}
	for size, want := range [][]string{nil, nil, {"dt"}, {"gamma", "dt"}} {
		if got := g[:size].Varied(); !slices.Equal(got, want) {
			t.Errorf("%d members vary %v, want %v", size, got, want)
		}
	}
}

func TestSplitKeepsTheOrder(t *testing.T) {
	g := Group[run]{newRun("a", 1, 0.1), newRun("b", 2, 0.1), newRun("c", 1, 0.2)}
	want := []Group[run]{{g[0], g[2]}, {g[1]}}
	if got := g.Split("dt"); !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := g.Split(); len(got) != len(g) {
		t.Errorf("runs that all differ fall into %d parts", len(got))
	}
}

func TestNamedLeavesTheGroupAsItIs(t *testing.T) {
	g := Group[run]{newRun("a", 1, 0.1), newRun("b", 1, 0.1), newRun("a", 2, 0.1)}
	got := g.Named("a").Snapshots()
	if !slices.Equal(got, []*engine.Snapshot{g[0].snapshot, g[2].snapshot}) || g[1].name != "b" {
		t.Errorf("got %v from %v", got, g)
	}
}

func TestLabelNamesWhatDiffers(t *testing.T) {
	base := quench.Default()
	s := base
	s.Gamma = quench.Constant(2)
	s.Dt = 0.1
	s.Seed = 5
	if got := Compare(s, base, "dt").Label("=", " "); got != "gamma=2 seed=5" {
		t.Errorf("got %q", got)
	}
}

func TestMoreSamplesAreTheSameRun(t *testing.T) {
	base := quench.Default()
	longer := base
	longer.Samples *= 2
	longer.About = "twice as long"
	reseeded := base
	reseeded.Seed++
	if !SameRun(base, longer) {
		t.Error("more samples make another run")
	}
	if SameRun(base, reseeded) {
		t.Error("another seed makes the same run")
	}
}
