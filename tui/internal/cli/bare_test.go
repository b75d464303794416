package cli

import (
	"path/filepath"
	"regexp"
	"slices"
	"testing"
)

func TestBareLeavesOutTheCommentsAndNothingElse(t *testing.T) {
	file := filepath.Join(t.TempDir(), "run")
	comments := regexp.MustCompile(`(?m)^#.*\n`)
	for _, args := range [][]string{
		{"run", "--lattice=3", "--gamma=1", "--t-max=0.2", "--samples=1e3", "--out", file},
		{"resume", file},
		{"export", file},
		{"exact", "--lattice=3", "--gamma=1", "--t-max=0.2"},
	} {
		with := func(flags ...string) []string { return slices.Concat(args, flags) }
		full := mustSucceed(t, args...).stdout
		bare := mustSucceed(t, with("--bare", "--format=csv")...).stdout
		if bare == full || bare != comments.ReplaceAllString(full, "") {
			t.Errorf("%s --bare prints\n%s\nof\n%s", args[0], bare, full)
		}
		for _, flags := range [][]string{{"--bare", "--format=json"}, {"--format=json", "--bare"}} {
			r := weiss(t, with(flags...)...)
			wantText(t, r.stderr, "--bare is for csv")
			if r.status != exitBadInput {
				t.Errorf("%s %v exits %d", args[0], flags, r.status)
			}
		}
	}
}
