//go:build unix

package survival

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"weiss/engine/runfile"
)

var scratch string

func TestMain(m *testing.M) {
	var err error
	scratch, err = os.MkdirTemp("", "weiss-survival")
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	defer os.RemoveAll(scratch)
	os.Setenv("XDG_STATE_HOME", scratch)
	m.Run()
}

var build = sync.OnceValues(func() ([]byte, error) {
	return exec.Command("go", "build", "-buildvcs=false", "-ldflags=-s -w", "-o", scratch, "weiss").CombinedOutput()
})

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// weiss returns a command line of the real binary, which is killed when the test ends.
func weiss(t *testing.T, args ...string) *exec.Cmd {
	if output, err := build(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	return exec.CommandContext(t.Context(), filepath.Join(scratch, "weiss"), args...)
}

// output runs a command that must succeed, and returns its stdout.
func output(t *testing.T, cmd *exec.Cmd) string {
	t.Helper()
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v: %v\n%s", cmd.Args, err, &stderr)
	}
	return string(stdout)
}

// samplesIn fails the test if there is a file and it is not whole.
func samplesIn(t *testing.T, path string) int64 {
	t.Helper()
	if _, err := os.Stat(path); err != nil {
		return 0
	}
	state, err := runfile.Read(path)
	must(t, err)
	return state.Progress().Samples
}

func await(t *testing.T, what string, every time.Duration, happened func() bool) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !happened(); time.Sleep(every) {
		if time.Now().After(deadline) {
			t.Fatal("gave up waiting for ", what)
		}
	}
}

// wantSameNumbers allows for sums that were added in another order.
func wantSameNumbers(t *testing.T, got, want string) {
	t.Helper()
	cells := func(table string) (all []string) {
		reader := csv.NewReader(strings.NewReader(table))
		reader.Comment = '#'
		records, err := reader.ReadAll()
		if err != nil || len(records) < 3 {
			t.Fatalf("no table (%v) in:\n%s", err, table)
		}
		for _, record := range records {
			all = append(all, record...)
		}
		return all
	}
	gotCells, wantCells := cells(got), cells(want)
	same := len(gotCells) == len(wantCells)
	for i := 0; same && i < len(gotCells); i++ {
		x, errX := strconv.ParseFloat(gotCells[i], 64)
		y, errY := strconv.ParseFloat(wantCells[i], 64)
		same = gotCells[i] == wantCells[i] || errX == nil && errY == nil && math.Abs(x-y) < 1e-9
	}
	if !same {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}
