package cli

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"
)

func TestExactPrintsPrecession(t *testing.T) {
	args := strings.Fields("exact --lattice 3 --j 0 --gamma 2 --observe mz,loschmidt --samples 10000")
	r := mustSucceed(t, args...)
	wantText(t, r.stderr, "--samples has no effect")
	header, columns := readTable(t, r.stdout)
	if !slices.Equal(header, []string{"t", "mz", "loschmidt"}) || len(columns["t"]) != 21 {
		t.Fatalf("%d rows of %v", len(columns["t"]), header)
	}
	for row, time := range columns["t"] {
		want := -math.Cos(2*time) / 2
		if got := columns["mz"][row]; math.Abs(got-want) > 1e-9 {
			t.Errorf("mz at t = %g is %g, want %g", time, got, want)
		}
	}
	if text := mustSucceed(t, append(args, "--format", "json")...).stdout; !json.Valid([]byte(text)) {
		t.Errorf("not JSON:\n%s", text)
	}
}

func TestExactStatesItsLimit(t *testing.T) {
	r := weiss(t, "exact", "fig2b")
	if r.status != 2 || r.stdout != "" {
		t.Errorf("exits %d and prints %q", r.status, r.stdout)
	}
	wantText(t, r.stderr, "lattice = 7x7", "limit is 20 spins")
}

func TestExactPrintsTheInfiniteLattice(t *testing.T) {
	args := strings.Fields("exact fig4b --infinite --gamma 0 --observe mx,zz --t-max 3 --every 0.5")
	r := mustSucceed(t, args...)
	wantText(t, r.stdout, "# status: infinite square lattice", "# converged to: 3\n")
	wantText(t, r.stderr, "has converged to t = 3")
	header, columns := readTable(t, r.stdout)
	if !slices.Equal(header, []string{"t", "mx", "mx_err", "zz", "zz_err", "converged"}) || len(columns["t"]) != 7 {
		t.Fatalf("%d rows of %v", len(columns["t"]), header)
	}
	for row, time := range columns["t"] {
		want := math.Pow(math.Cos(time/2), 4) / 2
		if got := columns["mx"][row]; math.Abs(got-want) > 1e-9 || columns["converged"][row] != 1 {
			t.Errorf("mx at t = %g is %g, want %g and converged", time, got, want)
		}
	}
	var facts struct {
		ConvergedTo float64 `json:"converged_to"`
	}
	text := mustSucceed(t, append(args, "--format", "json")...).stdout
	if err := json.Unmarshal([]byte(text), &facts); err != nil || facts.ConvergedTo != 3 {
		t.Errorf("JSON is converged to %g: %v", facts.ConvergedTo, err)
	}
}

func TestInfiniteKeepsTheLastOrderAtTheTimeLimit(t *testing.T) {
	r := mustSucceed(t, "exact", "fig4b", "--infinite", "--gamma", "1", "--t-max", "6", "--time-limit", "1s")
	wantText(t, r.stderr, "try --time-limit")
	_, columns := readTable(t, r.stdout)
	for row, converged := range columns["converged"] {
		within := columns["mx_err"][row] <= 1e-3
		if within != (converged == 1) || row == 1 && !within || row == 60 && within {
			t.Errorf("row %d has the error %g, and converged = %g", row, columns["mx_err"][row], converged)
		}
	}
}

func TestExactRefusesAndSuggestsTheInfiniteLattice(t *testing.T) {
	for _, c := range []struct {
		args   []string
		status int
		want   string
	}{
		{args: []string{"fig2b", "--infinite"}, status: 2, want: "initial = cat: is a sum of states"},
		{args: []string{"fig4b"}, status: 2, want: "--infinite gives the infinite lattice"},
		{args: []string{"fig2a", "--time-limit", "1ms"}, status: 1, want: "the time limit passed"},
	} {
		r := weiss(t, append([]string{"exact"}, c.args...)...)
		wantText(t, r.stderr, c.want)
		if r.status != c.status || r.stdout != "" {
			t.Errorf("%v exits %d and prints %q", c.args, r.status, r.stdout)
		}
	}
}
