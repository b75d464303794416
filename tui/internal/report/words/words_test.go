package words

import (
	"math"
	"os/exec"
	"reflect"
	"strings"
	"testing"
	"time"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/presets"
)

func TestPhrases(t *testing.T) {
	for _, c := range [][2]string{
		{Clean("a\x1b[2Jb\r\nc\u009b\u202ed\u2028Γ"), "a?[2Jb  c??d Γ"},
		{Count(512), "512"},
		{Count(4096), "4.1k"},
		{Count(999_600), "1M"},
		{Count(1_048_576), "1.05M"},
		{Count(2.44e15), "2.4e15"},
		{Count(math.NaN()), "?"},
		{Count(math.Inf(1)), "?"},
		{RoughCount(1_248_576), "1.2M"},
		{Rounded(0.30000000000000004, 6), "0.3"},
		{Rounded(-3.14159e-5, 2), "-3.1e-5"},
		{Measured(2.81437, 0.0312), "2.814 ± 0.031"},
		{Measured(123.4, 12), "123 ± 12"},
		{Measured(2.5, math.NaN()), "2.5 ± ?"},
		{Duration(12 * time.Millisecond), "12 ms"},
		{Duration(420 * time.Millisecond), "0.4 s"},
		{Duration(12300 * time.Millisecond), "12 s"},
		{Duration(6 * time.Minute), "6 min"},
		{Duration(210 * time.Minute), "3.5 h"},
		{Seconds(1e6), "12 days"},
		{Seconds(1e10), "320 years"},
		{Seconds(math.Inf(1)), "over a million years"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

// shellWords returns the words that a real shell makes of a line.
func shellWords(t *testing.T, line string) []string {
	t.Helper()
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("no POSIX shell")
	}
	out, err := exec.Command("sh", "-c", `printf '%s\0' `+line).Output()
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(strings.TrimSuffix(string(out), "\x00"), "\x00")
}

func TestShellQuoteKeepsTextAsText(t *testing.T) {
	texts := []string{
		"plain.toml", "", "two words", "it's", `"$HOME"`, "`echo a`; echo b", "*", "~", "a\nb", `back\slash`, "#", "Γ",
	}
	quoted := make([]string, len(texts))
	for i, text := range texts {
		quoted[i] = ShellQuote(text)
	}
	if got := shellWords(t, strings.Join(quoted, " ")); !reflect.DeepEqual(got, texts) {
		t.Errorf("got %q", got)
	}
}

func TestRunCommand(t *testing.T) {
	fig8a, _ := presets.Text("fig8a")
	for _, c := range []struct{ file, want string }{
		{fig8a, "weiss run fig8a"},
		{"seed = 7\ncheck-step = true\n" + fig8a, "weiss run fig8a --seed 7 --check-step"},
		{"method = 'paper'\n" + fig8a, "weiss run fig8a --method paper --dt 0.01 --delay 0.2 --batches 10"},
		{
			"lattice = '2x3'\nj = -1\ngamma = [[0, 1], [2, 0]]\nobserve = 'sx0*sy1'",
			"weiss run --lattice 2x3 --j -1 --gamma '[[0, 1], [2, 0]]' --observe 'sx0*sy1'",
		},
		{"sites = 2\nmethod = 'paper'\npaper.noise = 'bond'", "weiss run --sites 2 --method paper --noise bond"},
		{"sites = 2\n[[field]]\nsite = 0\naxis = 'x'\nh = 1", "weiss run './-my run.toml'"},
	} {
		s, err := quench.Parse("", []byte(c.file))
		if err != nil {
			t.Fatal(err)
		}
		got, needsFile := RunCommand(s, "-my run.toml")
		if got != c.want || needsFile != strings.Contains(c.want, ".toml") {
			t.Errorf("got %s, %t; want %s", got, needsFile, c.want)
		}
	}
}

func TestVerdict(t *testing.T) {
	needs := func(samples, seconds float64) engine.Forecast {
		cost := engine.Cost{Samples: samples, Seconds: seconds}
		return engine.Forecast{TrustedTo: 1.2000000000000002, Fitted: true, Needed: cost}
	}
	s := &engine.Snapshot{Times: []float64{0, 1.5}, Progress: engine.Progress{Samples: 1000}}
	for want, forecast := range map[string]engine.Forecast{
		"Trusted to t = 1.2. Reaching 1.5 needs about 40× the samples, 6 min.": needs(43_000, 350),
		"Trusted to t = 1.2. Reaching 1.5 needs about 2.5× the samples.":       needs(2460, math.NaN()),
		"Trusted to t = 1.2. Reaching 1.5 needs a few more samples.":           needs(900, 0),
		"Trusted to t = 0. Too little data to say what reaching 1.5 needs.":    {},
		"Trusted to the end, t = 1.5.":                                         {Reached: true},
	} {
		s.Forecast = forecast
		if Verdict(s) != want {
			t.Errorf("got %q, want %q", Verdict(s), want)
		}
	}
	s.Observables = []engine.Series{{Name: "loschmidt", OwnTrust: true, Forecast: needs(900, 0)}}
	if got := Verdict(s); !strings.HasPrefix(got, "λ is trusted to t = 1.2.") {
		t.Errorf("got %q for λ", got)
	}
	s.Times = []float64{0, 0.6, 1.2, 1.5}
	s.Observables[0].Trusted = []bool{true, false, true, false}
	if got := Verdict(s); !strings.HasPrefix(got, "λ is trusted, with gaps, to t = 1.2.") {
		t.Errorf("got %q for λ with an untrusted peak", got)
	}
	s.Progress.Samples = 0
	if Verdict(s) != "No samples yet." {
		t.Errorf("got %q without samples", Verdict(s))
	}
}
