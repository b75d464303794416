package figure

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/tui/internal/report/picture"
)

func TestNamesAsTyped(t *testing.T) {
	for name, want := range map[string]string{
		"fig2": "fig2", "2": "fig2", "fig2a": "fig2a", "Fig. 2(b)": "fig2b",
		"figure 10": "fig10", "FIG04C": "fig4c", "7a": "fig7",
		"fig11": "", "0": "", "fig2c": "", "fig3a": "", "": "", "fig": "",
	} {
		figures, err := Select(name, false)
		_, refused := errors.AsType[*quench.Error](err)
		if refused != (want == "") || !refused && figures[0].Name != want {
			t.Errorf("%q gives %d figures and %v, want %q", name, len(figures), err, want)
		}
	}
}

// The paper's counts are batches × samples, and a sample of Mx is two trajectories.
func TestRunsHaveThePapersSizes(t *testing.T) {
	sizes := map[string]struct {
		trajectories int64
		batches      int
		dt           float64
	}{
		"fig2a": {trajectories: 5 * 1e5, batches: 5, dt: 0.001},
		"fig2b": {trajectories: 5 * 1e5, batches: 5, dt: 0.001},
		"fig3":  {trajectories: 5 * 1e5, batches: 5, dt: 0.001},
		"fig4a": {trajectories: 2 * 5 * 2e5, batches: 5, dt: 0.01},
		"fig4b": {trajectories: 2 * 5 * 6e5, batches: 5, dt: 0.01},
		"fig8a": {trajectories: 2 * 10 * 1e5, batches: 10, dt: 0.01},
		"fig9a": {trajectories: 2 * 4 * 1e5, batches: 4, dt: 0.01},
	}
	for name, want := range sizes {
		figures, err := Select(name, false)
		if err != nil {
			t.Fatal(err)
		}
		asked := figures[0].parts[0].tasks[0].settings
		plan, err := engine.Resolve(asked)
		if err != nil {
			t.Fatal(err)
		}
		s := plan.Settings
		sized := asked.Samples == want.trajectories && s.Batches == want.batches && s.Dt == want.dt
		if !sized || s.Scheme != quench.SchemeHeun || s.Estimator != quench.EstimatorPairs {
			t.Errorf("%s runs\n%s", name, s.TOML())
		}
	}
}

// shrunk keeps a figure's structure, on tiny lattices and for a few steps.
func shrunk(f Figure) Figure {
	for _, p := range f.parts {
		for i := range p.tasks {
			s := &p.tasks[i].settings
			s.Lattice = []int{3}
			s.Samples = min(s.Samples, 256)
			s.TMax, s.Every, s.Paper.Dt = 0.4, 0.04, 0.02
		}
	}
	return f
}

func TestEveryFigureIsDrawnWithDataAndClaims(t *testing.T) {
	folder := t.TempDir()
	for _, f := range catalogue(true) {
		f := shrunk(f)
		reached := 0.0
		result, err := f.Compute(t.Context(), func(work float64, _ string) {
			if work < reached || work > f.Work()*(1+1e-9) {
				t.Errorf("%s goes from %g to %g of %g", f.Name, reached, work, f.Work())
			}
			reached = work
		})
		if err != nil {
			t.Fatal(err)
		}
		if err := result.Save(folder, picture.SVG); err != nil {
			t.Fatal(err)
		}
		table := Markdown([]*Result{result})
		if !strings.Contains(table, "\n| "+f.Name[3:]) || !strings.Contains(table, "Quick") {
			t.Errorf("%s has the claims\n%s", f.Name, table)
		}
	}
	for _, name := range strings.Fields("1 2a 2b 3 4a 4b 4c 5 6 7a 7b 8a 8b 9a 9b 10a 10b") {
		data, err := os.ReadFile(filepath.Join(folder, "fig"+name+".csv"))
		isComment := func(line string) bool { return strings.HasPrefix(line, "#") }
		rows := slices.DeleteFunc(strings.Split(string(data), "\n"), isComment)
		if err != nil || len(rows) < 12 {
			t.Errorf("fig%s.csv has %d rows: %v", name, len(rows), err)
		}
	}
	if images, _ := filepath.Glob(filepath.Join(folder, "*.svg")); len(images) != 10 {
		t.Errorf("the images are %v", images)
	}
}

func TestCancelledFigureGivesNoResult(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	result, err := catalogue(false)[2].Compute(ctx, func(float64, string) { cancel() })
	if result != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, %v", result, err)
	}
}

func TestVerdicts(t *testing.T) {
	for value, want := range map[estimate]verdict{
		{value: 2.2, err: 0.1}:       agrees,
		{value: 2.45, err: 0.1}:      unclear,
		{value: 2.55, err: 0.1}:      unclear,
		{value: 2.7, err: 0.1}:       disagrees,
		{value: 1, err: 0}:           disagrees,
		{value: 2, err: 5}:           unclear,
		{value: math.NaN(), err: 0}:  unclear,
		{value: math.Inf(1), err: 0}: disagrees,
	} {
		if got := (claim{value: value, accepted: about(2)}).verdict(); got != want {
			t.Errorf("%v is judged %q, want %q", value, got, want)
		}
	}
}

func TestOnlyTrustedRowsAreMatched(t *testing.T) {
	run := engine.Series{
		Value:   []float64{0, 1, 2, 9, 9},
		Err:     []float64{0, 0.1, 0.1, 0.1, 0.1},
		Trusted: []bool{true, true, true, false, false},
	}
	if got := matchClaim("", run, engine.Series{Value: []float64{0, 1.2, 2, 3, 4}}).verdict(); got != agrees {
		t.Errorf("a match %s", got)
	}
	if got := matchClaim("", run, engine.Series{Value: []float64{0, 1.4, 2, 9, 9}}).verdict(); got != disagrees {
		t.Errorf("a mismatch %s", got)
	}
}

// lawfulRuns have t_b = ln(samples)/α ± 0.03, or none past t-max.
func lawfulRuns(tasks []task, alphas map[quench.Weiss]float64) []outcome {
	var outcomes []outcome
	for i, task := range tasks {
		s := task.settings
		time := math.Log(float64(s.Samples/2))/alphas[s.Weiss] + 0.03*float64(2*(i%2)-1)
		snapshot := &engine.Snapshot{
			Progress:  engine.Progress{Samples: s.Samples},
			Breakdown: engine.Breakdown{Found: time < s.TMax, Time: time},
		}
		outcomes = append(outcomes, outcome{settings: s, snapshot: snapshot})
	}
	return outcomes
}

func TestExponentsAreRecovered(t *testing.T) {
	tasks := scaling(paper("fig5", 5), 1<<20).tasks
	seeds := map[uint64]bool{}
	for _, task := range tasks {
		seeds[task.settings.Seed] = true
	}
	if len(seeds) != len(tasks) {
		t.Errorf("%d runs share %d seeds", len(tasks), len(seeds))
	}
	// With α = 2 the largest runs hold to their end, and must stay out of the fit.
	for averaged, want := range map[float64]verdict{5.4: agrees, 8: disagrees} {
		alphas := map[quench.Weiss]float64{quench.WeissResolved: 2, quench.WeissAveraged: averaged}
		ratio := analyseScaling(lawfulRuns(tasks, alphas)).claims[1]
		if math.Abs(ratio.value.value-averaged/2) > 1e-9 || !(ratio.value.err > 0) || ratio.verdict() != want {
			t.Errorf("α = 2 and %g give %s, which %s", averaged, ratio.measured(), ratio.verdict())
		}
	}
}

func TestSkewedWeightsAreNotCalledNormal(t *testing.T) {
	distance := func(quantile func(float64) float64) float64 {
		e := &engine.Ensemble{}
		for i := range 1000 {
			e.LogW = append(e.LogW, quantile((float64(i)+0.5)/1000))
		}
		return measureSpread(e).distance
	}
	// An exponential has no weight below its mean minus one σ, where a normal has 0.159.
	normal, skewed := distance(distuv.UnitNormal.Quantile), distance(distuv.Exponential{Rate: 1}.Quantile)
	if normal > 0.001 || math.Abs(skewed-0.159) > 0.002 {
		t.Errorf("the distances are %g and %g", normal, skewed)
	}
}
