package cli

import (
	"math"
	"os"
	"path/filepath"
	"testing"
)

func TestFigureSavesImageDataAndClaims(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "new folder")
	r := mustSucceed(t, "figure", "6", "--out", folder, "--format", "PDF")
	wantText(t, r.stdout, "Figure 6", "paper", "measured", "verdict")
	read := func(name string) string {
		data, err := os.ReadFile(filepath.Join(folder, name))
		if err != nil {
			t.Fatal(err)
		}
		return string(data)
	}
	wantText(t, read("fig6.pdf")[:5], "%PDF-")
	wantText(t, read("fig6-claims.md"), "| 6 | One trajectory's norm follows the formula |")
	_, columns := readTable(t, read("fig6.csv"))
	last := len(columns["t"]) - 1
	norm := columns["log_norm"][last]
	formula := columns["log_formula"][last]
	if !(math.Abs(norm/formula-1) < 0.05) {
		t.Errorf("the norm ends at %g and its formula at %g", norm, formula)
	}
}

func TestFigureRefusesBeforeComputing(t *testing.T) {
	folder := t.TempDir()
	for want, args := range map[string][]string{
		"needs one name":    {"--out", folder},
		"fig1 to fig10":     {"fig11", "--out", folder},
		"give --out":        {"all"},
		"cannot be written": {"all", "--out", writeTemp(t, "file", "")},
		"svg, png or pdf":   {"all", "--out", folder, "--format", "jpg"},
	} {
		r := weiss(t, append([]string{"figure"}, args...)...)
		if r.status != 2 {
			t.Errorf("%v exits %d", args, r.status)
		}
		wantText(t, r.stderr, want)
	}
}
