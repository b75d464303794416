//go:build unix

package cli

import (
	"os"
	"strings"
	"testing"
)

// appendingTo runs a command line with its stdout added to a file, and returns that file and stderr.
func appendingTo(t *testing.T, path string, args ...string) result {
	t.Helper()
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	var stderr strings.Builder
	cmd := command(t, args...)
	cmd.Stdout = file
	cmd.Stderr = &stderr
	_ = cmd.Run() // the status says how it went
	held, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return result{string(held), stderr.String(), cmd.ProcessState.ExitCode()}
}

func TestOutMayNameStdout(t *testing.T) {
	t.Chdir(t.TempDir())
	table := mustSucceed(t, smallRun("--out", "run")...).stdout

	exported := appendingTo(t, writeTemp(t, "log", "earlier\n"), "export", "run", "--out", "/dev/stdout")
	if exported.status != exitDone || exported.stdout != "earlier\n"+table {
		t.Errorf("export leaves %+v", exported)
	}

	// A merge prints nothing on stdout, so nothing is lost when it replaces that file.
	all := writeTemp(t, "all", "")
	merged := appendingTo(t, all, "merge", "run", "--out", "/dev/stdout")
	if merged.status != exitDone || mustSucceed(t, "export", all).stdout != table {
		t.Errorf("merge exits %d with %s", merged.status, merged.stderr)
	}
}

func TestTheRunFileCannotAlsoTakeWhatIsPrinted(t *testing.T) {
	path := writeTemp(t, "both", "")
	for _, out := range []string{"/dev/stdout", path, "/dev/stderr"} {
		r := appendingTo(t, path, smallRun("--out", out)...)
		if r.status != exitBadInput || r.stdout != "" || !strings.Contains(r.stderr, "is both the run file and std") {
			t.Errorf("--out %s exits %d with %s", out, r.status, r.stderr)
		}
	}
}
