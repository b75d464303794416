package cli

import (
	"strings"
	"testing"
	"time"

	"weiss/presets"
)

func TestBadInputExitsTwoAndNamesTheCause(t *testing.T) {
	file := writeTemp(t, "q.toml", "lattice = \"2x2\"\ngama = 1\n")
	for line, want := range map[string]string{
		"rnu fig5":                             "rnu: is not a command, a preset or a file; did you mean run?",
		"rnu --format json":                    "did you mean run?",
		"run fig4":                             "fig4: is not a preset or a file; did you mean fig4a or fig4b?",
		"presets fig2":                         "did you mean fig2a or fig2b?",
		"run FILE":                             "q.toml:2: gama: is not a setting; did you mean gamma?",
		"run fig5 fig6":                        "more than one QUENCH",
		"run --lattic 3":                       "--lattic: is not a flag of weiss run; did you mean --lattice?",
		"run -lattice 3":                       "did you mean --lattice?",
		"run --threads 2":                      "did you mean --workers?",
		"--format json":                        "is a flag of weiss run",
		"run --dt":                             "--dt",
		"run --dt -1":                          "dt = -1: must be a number from 1e-18 to 1e6",
		"run --gamma 0,5":                      "gamma = 0,5: has a decimal comma",
		"run --lattice 100x100":                "lattice = 100x100: has 10000 sites; the limit is 4096",
		"run --lattice 2 --sites 2":            "give one of the two",
		"run --dt 1e-9":                        "dt",
		"run fig2a --estimator state":          "estimator",
		"run --observe mx --observe MX":        "lists mx twice",
		"run --format xml":                     "format = xml: must be csv or json",
		"run --workers 0":                      "workers = 0: must be a whole number from 1",
		"run --shard 2/2":                      "shard = 2/2: must be I/N",
		"run --time-limit 0":                   "time-limit = 0: must be a time",
		"run --target-error nan":               "target-error = nan: must be a number",
		"run --at 1":                           "at = 1: needs --target-error",
		"run --target-error 0.1 --at 99":       "99",
		"run --out=":                           "out: is empty",
		"run --weiss \x1b[2J":                  `weiss = \x1b[2J`,
		"scan --vary dt":                       "vary = dt: must be a setting and its values",
		"scan --vary dealy=0":                  "did you mean delay?",
		"scan --vary dt=0.1,-1":                "dt = -1",
		"scan --vary dt=0.1 --vary DT=1":       "vary = dt: is given twice",
		"scan --vary dt=0.1,0.2 --dt 0.1":      "is also fixed by --dt",
		"scan --vary lattice=2 --vary sites=2": "vary = lattice: has no effect beside sites",
		"completion csh":                       "shell = csh: must be bash",
	} {
		args := strings.Fields(line)
		if args[len(args)-1] == "FILE" {
			args[len(args)-1] = file
		}
		r := weiss(t, args...)
		if r.status != exitBadInput || r.stdout != "" || !strings.Contains(r.stderr, want) ||
			strings.Contains(r.stderr, "\x1b") {
			t.Errorf("weiss %q exits %d with %q and %q; want %q", line, r.status, r.stdout, r.stderr, want)
		}
	}
}

func TestEveryCommandHasHelpWithExamples(t *testing.T) {
	wantText(t, mustSucceed(t, "--help").stdout, "Commands:", "Examples:", "--t-max T")
	for _, cmd := range newRootCommand().Commands() {
		wantText(t, mustSucceed(t, cmd.Name(), "--help").stdout, "Examples:\n", "weiss "+cmd.Name())
	}
}

func TestVersion(t *testing.T) {
	if fields := strings.Fields(mustSucceed(t, "--version").stdout); len(fields) != 2 || fields[0] != "weiss" {
		t.Errorf("got %q", fields)
	}
}

func TestCompletion(t *testing.T) {
	wantText(t, mustSucceed(t, "completion", "bash").stdout, "__start_weiss")
	wantText(t, mustSucceed(t, "__complete", "run", "fig4").stdout, "fig4a\t", "fig4b\t")
	wantText(t, mustSucceed(t, "__complete", "").stdout, "run\t", "fig10\t")
	wantText(t, mustSucceed(t, "__complete", "scan", "--weiss", "").stdout, "resolved\naveraged\nnone\n")
}

func TestPresetsAreListed(t *testing.T) {
	lines := strings.Split(strings.TrimSpace(mustSucceed(t, "presets").stdout), "\n")[1:]
	for i, name := range presets.Names() {
		s, err := presets.Load(name)
		if err != nil || !strings.HasPrefix(lines[i], name+" ") || !strings.HasSuffix(lines[i], s.About) {
			t.Errorf("%s is listed as %q, %v", name, lines[i], err)
		}
	}
}

func TestParseDuration(t *testing.T) {
	for text, want := range map[string]time.Duration{
		"90s": 90 * time.Second, "90": 90 * time.Second, "1h30m": 90 * time.Minute, "1:30:00": 90 * time.Minute,
		"1.5 Hours": 90 * time.Minute, "20min": 20 * time.Minute, "2d": 48 * time.Hour, "250ms": 250 * time.Millisecond,
		"": 0, "-5s": 0, "1h30": 0, "1:30": 0, "5 fortnights": 0, "1e9d": 0, "inf": 0, "1,5h": 0,
	} {
		if got, err := parseDuration(text); got != want || (err != nil) != (want == 0) {
			t.Errorf("%q gives %v, %v; want %v", text, got, err, want)
		}
	}
}
