package cli

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestDTWAIsLabelledAndNeverTrusted(t *testing.T) {
	got := mustSucceed(t, "dtwa", "fig5", "--samples", "1000", "--t-max", "1", "--observe", "mx", "--seed", "7")
	if header, _ := readTable(t, got.stdout); !slices.Equal(header, []string{"t", "mx", "mx_err"}) {
		t.Errorf("the columns are %v", header)
	}
	wantText(t, got.stdout, "# status: approximation", "# samples done: 1024", "# seed = 7", "# dt = ")
	wantText(t, got.stderr, "This is an approximation", "no bound on later ones")
}

func TestARefusalNamesTheCommandsThatWouldWork(t *testing.T) {
	for line, want := range map[string]string{
		"exact fig4b":             "instead, weiss run samples it exactly; weiss exact --infinite gives",
		"dtwa fig2a":              "instead, weiss exact solves it; weiss run samples it exactly\n",
		"exact fig3 --infinite":   "instead, weiss run samples it exactly\n",
		"run fig5 --weiss guided": "weiss dtwa approximates it",
	} {
		got := weiss(t, strings.Fields(line)...)
		if got.status != 2 || !strings.Contains(got.stderr, want) {
			t.Errorf("%s: status %d, %s", line, got.status, got.stderr)
		}
	}
}

func TestExportDrawsTheApproximation(t *testing.T) {
	file := filepath.Join(t.TempDir(), "a.weiss")
	mustSucceed(t, "run", "fig5", "--samples", "2000", "--t-max", "1", "--out", file)
	image := mustSucceed(t, "export", file, "--dtwa", "--format", "svg").stdout
	wantText(t, image, "DTWA approximation", "has not left the")
}
