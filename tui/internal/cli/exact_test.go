package cli

import (
	"encoding/json"
	"math"
	"slices"
	"testing"
)

func TestExactPrintsPrecession(t *testing.T) {
	args := []string{"exact", "--lattice", "3", "--j", "0", "--gamma", "2", "--observe", "mz,loschmidt", "--samples", "10000"}
	r := mustSucceed(t, args...)
	wantText(t, r.stderr, "--samples has no effect")
	header, columns := readTable(t, r.stdout)
	if !slices.Equal(header, []string{"t", "mz", "loschmidt"}) || len(columns["t"]) != 21 {
		t.Fatalf("%d rows of %v", len(columns["t"]), header)
	}
	for row, time := range columns["t"] {
		if got, want := columns["mz"][row], -math.Cos(2*time)/2; math.Abs(got-want) > 1e-9 {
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
