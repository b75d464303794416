package cli

import (
	"encoding/json"
	"math"
	"path/filepath"
	"strings"
	"testing"
)

func TestColumnsReachEveryTable(t *testing.T) {
	quench := strings.Fields("--lattice 4x4 --gamma 1 --initial plus --t-max 0.2 --observe corr_zz " +
		"--derived a=<sz0*sz1>-<sz0>*<sz1> --derived b=2*<corr_zz_1>")
	saved := filepath.Join(t.TempDir(), "run.weiss")
	table := mustSucceed(t, append([]string{"run", "--samples", "2000", "--out", saved}, quench...)...).stdout
	wantText(t, table, "# distances: 1, 1.414213562, 2, 2.236067977, 2.828427125\n",
		`# derived = {a = "<sz0*sz1>-<sz0>*<sz1>", b = "2*<corr_zz_1>"}`, "corr_zz_5_err,a,a_err,b,b_err,")
	if again := mustSucceed(t, "export", saved).stdout; again != table {
		t.Errorf("the saved run prints\n%s\nand not\n%s", again, table)
	}
	if _, columns := readTable(t, table); !(math.Abs(columns["b_err"][2]/columns["corr_zz_1_err"][2]-2) < 0.01) {
		t.Errorf("twice %g is not %g", columns["corr_zz_1_err"][2], columns["b_err"][2])
	}
	for _, args := range [][]string{
		append([]string{"exact"}, quench...),
		append([]string{"exact", "--infinite"}, quench[:10]...),
		{"export", saved},
	} {
		var got struct{ Distances []float64 }
		asJSON := mustSucceed(t, append(args, "--format", "json")...).stdout
		err := json.Unmarshal([]byte(asJSON), &got)
		if err != nil || len(got.Distances) != 5 || got.Distances[2] != 2 {
			t.Errorf("%v gives the distances %v, %v", args, got.Distances, err)
		}
	}
}

func TestScanOfJNLeavesJAtZeroUnlessItIsGiven(t *testing.T) {
	for _, c := range []struct {
		flags string
		noisy bool
	}{{"", false}, {"--j 1", true}} {
		args := strings.Fields(
			"scan --format json --lattice 4 --initial plus --observe mx --t-max 0.2 --samples 1024 " +
				"--weiss resolved --vary jn=1,0 " + c.flags,
		)
		var got struct {
			Rows []struct {
				Err float64 `json:"sampling_err"`
			}
		}
		err := json.Unmarshal([]byte(mustSucceed(t, args...).stdout), &got)
		if err != nil || got.Rows[1].Err > 1e-6 != c.noisy {
			t.Errorf("with %q the errors are %v, %v", c.flags, got.Rows, err)
		}
	}
}
