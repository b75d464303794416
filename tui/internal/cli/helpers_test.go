package cli

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// actAsWeiss makes the test binary the program, for tests that need a process of their own.
const actAsWeiss = "WEISS_TEST_MAIN"

func TestMain(m *testing.M) {
	if os.Getenv(actAsWeiss) != "" {
		os.Exit(Main(os.Args[1:]))
	}
	state, err := os.MkdirTemp("", "weiss-state")
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	defer os.RemoveAll(state)
	os.Setenv("XDG_STATE_HOME", state)
	os.Setenv("LC_ALL", "C.UTF-8")
	m.Run()
}

type result struct {
	stdout, stderr string
	status         int
}

// weiss runs a command line in this process.
func weiss(t *testing.T, args ...string) result {
	t.Helper()
	var stdout, stderr bytes.Buffer
	root := newRootCommand()
	root.SetOut(&stdout)
	root.SetErr(&stderr)
	status := execute(t.Context(), root, args)
	return result{stdout.String(), stderr.String(), status}
}

// mustSucceed is weiss for a command line that has to exit 0.
func mustSucceed(t *testing.T, args ...string) result {
	t.Helper()
	r := weiss(t, args...)
	if r.status != exitDone {
		t.Fatalf("weiss %s exits %d:\n%s", strings.Join(args, " "), r.status, r.stderr)
	}
	return r
}

// command returns a command line as a process, which is killed when the test ends.
func command(t *testing.T, args ...string) *exec.Cmd {
	t.Helper()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), self, args...)
	cmd.Env = append(os.Environ(), actAsWeiss+"=1")
	return cmd
}

func writeTemp(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

// readTable returns the header of a CSV table, and its columns of numbers by name.
func readTable(t *testing.T, text string) (header []string, columns map[string][]float64) {
	t.Helper()
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comment = '#'
	records, err := reader.ReadAll()
	if err != nil || len(records) < 2 {
		t.Fatalf("no table (%v) in:\n%s", err, text)
	}
	columns = map[string][]float64{}
	for _, record := range records[1:] {
		for i, cell := range record {
			if x, err := strconv.ParseFloat(cell, 64); err == nil {
				columns[records[0][i]] = append(columns[records[0][i]], x)
			}
		}
	}
	return records[0], columns
}

func wantText(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from:\n%s", part, text)
		}
	}
}
