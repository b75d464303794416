package table

import (
	"encoding/json"
	"math"
	"strings"
	"testing"
	"time"

	"weiss/engine"
	"weiss/engine/exact"
	"weiss/engine/quench"
	"weiss/tui/internal/report/reference"
)

func snapshot(t *testing.T) *engine.Snapshot {
	t.Helper()
	s, err := quench.Parse("", []byte(`about = "a\n1,2\u001b[2J\u009b\""
sites = 2
observe = "sz0*sz1, loschmidt"
seed = "18446744073709551615"
field = [{site = 1, axis = "x", h = 2}]`))
	if err != nil {
		t.Fatal(err)
	}
	series := func(name string, value float64, trusted bool) engine.Series {
		return engine.Series{
			Name:     name,
			Value:    []float64{1, value},
			Err:      []float64{0, math.Inf(1)},
			StepErr:  []float64{0, 1e-7},
			Trusted:  []bool{true, trusted},
			OwnTrust: name == "loschmidt",
		}
	}
	return &engine.Snapshot{
		Settings:    s,
		Hamiltonian: "H = -2 Sx_1",
		Progress: engine.Progress{
			Status:  engine.TimeLimitReached,
			Samples: 12_345_678_901_234,
			Elapsed: time.Second,
		},
		Times:       []float64{0, math.Nextafter(0.3, 1)},
		Norm:        series("norm", math.NaN(), false),
		Observables: []engine.Series{series("sz0*sz1", -1.0/3, false), series("loschmidt", math.Pi*1e-9, true)},
		LogWMean:    []float64{math.Copysign(0, -1), 2},
		LogWVar:     []float64{0, 1e300},
		NonFinite:   []int64{0, 3},
		Breakdown:   engine.Breakdown{Found: true, Time: 0.25, Err: 0.01},
		Warnings:    []string{"A \"quoted\"\nwarning."},
	}
}

func printed(t *testing.T, s *engine.Snapshot, f Format) string {
	t.Helper()
	var out strings.Builder
	if err := Write(&out, s, f); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestCSV(t *testing.T) {
	s := snapshot(t)
	got := printed(t, s, CSV)
	const facts = `# hamiltonian: H = -2 Sx_1
# samples done: 12345678901234
# status: time limit
# breakdown time: 0.25 +- 0.01
# non-finite trajectories: 3
# warnings: A "quoted" warning.
`
	const rows = `
t,norm,norm_err,sz0*sz1,sz0*sz1_err,loschmidt,loschmidt_err,logw_mean,logw_var,trusted,` +
		`loschmidt_trusted,sz0*sz1_step_err,loschmidt_step_err
0,1,0,1,0,1,0,0,0,1,1,0,0
0.3,nan,nan,-0.3333333333,nan,3.141592654e-09,nan,2,1e+300,0,1,1e-07,1e-07
`
	_, rest, hasFacts := strings.Cut(got, facts)
	settings, hasRows := strings.CutSuffix(rest, rows)
	if !strings.HasPrefix(got, "# weiss version: ") || !hasFacts || !hasRows {
		t.Fatalf("got:\n%s", got)
	}
	var file strings.Builder
	for line := range strings.Lines(settings) {
		text, isComment := strings.CutPrefix(line, "# ")
		if !isComment || strings.ContainsAny(line, "\x1b\u009b") {
			t.Errorf("line %q escapes its comment", line)
		}
		file.WriteString(text)
	}
	again, err := quench.Parse("comments", []byte(file.String()))
	if err != nil || again.Differences(s.Settings) != nil {
		t.Errorf("the comments do not give the settings back: %v, %v", err, again.Differences(s.Settings))
	}
}

func TestBreakdownIsNeverInvented(t *testing.T) {
	s := snapshot(t)
	s.Breakdown = engine.Breakdown{Held: true}
	if got := printed(t, s, CSV); !strings.Contains(got, "# breakdown time: > t-max\n") {
		t.Errorf("got:\n%s", got)
	}
	const held = `"breakdown_time": {"found":false,"held":true,"value":null,"err":null}`
	if got := printed(t, s, JSON); !strings.Contains(got, held) {
		t.Errorf("got:\n%s", got)
	}
	s.Breakdown = engine.Breakdown{}
	if got := printed(t, s, CSV); !strings.Contains(got, "# breakdown time: unknown\n") {
		t.Errorf("got:\n%s", got)
	}
}

func TestJSON(t *testing.T) {
	text := printed(t, snapshot(t), JSON)
	var got struct {
		Samples  int64 `json:"samples_done"`
		Warnings []string
		Settings struct {
			About, Seed string
			Every       float64
			Field       []struct{ Site int }
		}
		Rows []map[string]*float64
	}
	if err := json.Unmarshal([]byte(text), &got); err != nil {
		t.Fatalf("%v in:\n%s", err, text)
	}
	factsOK := got.Samples == 12_345_678_901_234 && got.Warnings[0] == `A "quoted" warning.`
	settings := got.Settings
	textsOK := settings.About == `a 1,2?[2J?"` && settings.Seed == "18446744073709551615"
	numbersOK := settings.Every == 0.1 && settings.Field[0].Site == 1
	last := got.Rows[1]
	rowOK := len(last) == 13 && last["norm"] == nil && last["norm_err"] == nil && *last["sz0*sz1"] == -0.3333333333
	if !factsOK || !textsOK || !numbersOK || !rowOK {
		t.Errorf("got:\n%s", text)
	}
}

func TestJSONKeepsNamesAsTextAndColumnsInOrder(t *testing.T) {
	for _, c := range []struct {
		columns []Column
		rows    string
	}{
		{columns: []Column{{Name: "t"}}, rows: "[\n  ]"},
		{
			columns: []Column{
				{Name: "z", Numbers: []float64{1, math.NaN()}},
				{Name: `<a>"\`, Texts: []string{"\xff", "\x1b\n"}},
			},
			rows: "[\n    " + `{"z": 1, "<a>\"\\": "�"},` + "\n    " + `{"z": null, "<a>\"\\": "? "}` + "\n  ]",
		},
	} {
		var out strings.Builder
		err := Sheet{Columns: c.columns}.Write(&out, JSON)
		if got := out.String(); err != nil || !json.Valid([]byte(got)) || !strings.Contains(got, `"rows": `+c.rows) {
			t.Errorf("got %v and:\n%s", err, got)
		}
	}
}

func TestExactTableLeavesOutTheSampling(t *testing.T) {
	var out strings.Builder
	solution := &exact.Table{Times: []float64{0, 0.1}, Names: []string{"mx"}, Values: [][]float64{{0.5, 0.25}}}
	if err := WriteReference(&out, snapshot(t).Settings, reference.FromExact(solution), CSV); err != nil {
		t.Fatal(err)
	}
	got := out.String()
	const end = "# h = 2\nt,mx\n0,0.5\n0.1,0.25\n"
	if !strings.HasSuffix(got, end) || !strings.Contains(got, "# sites = 2\n") || strings.Contains(got, "seed") {
		t.Errorf("got:\n%s", got)
	}
}
