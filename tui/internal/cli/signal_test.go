//go:build unix

package cli

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"

	"weiss/engine/runfile"
)

// startSampling runs without end on a terminal, and returns once the progress bar shows samples.
func startSampling(t *testing.T, out string) (process *os.Process, wait func() result) {
	t.Helper()
	screen, terminal, err := pty.Open()
	if err != nil {
		t.Skip("no terminal to be had:", err)
	}
	t.Cleanup(func() { screen.Close() })
	var stdout, stderr bytes.Buffer
	cmd := command(t, smallRun("--samples", "1e12", "--workers", "1", "--out", out)...)
	cmd.Stdout = &stdout
	cmd.Stderr = terminal
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	terminal.Close()
	watchdog := time.AfterFunc(time.Minute, func() { _ = cmd.Process.Kill() })
	for !strings.Contains(stderr.String(), "trusted to t = ") {
		if _, err := io.CopyN(&stderr, screen, 1); err != nil {
			t.Fatalf("no progress bar (%v) in %q", err, stderr.String())
		}
	}
	return cmd.Process, func() result {
		defer watchdog.Stop()
		_, _ = io.Copy(&stderr, screen) // a terminal ends with an error
		_ = cmd.Wait()
		return result{stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()}
	}
}

func TestSignalsSaveAndPrintWhatIsDone(t *testing.T) {
	for _, sent := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		t.Run(sent.String(), func(t *testing.T) {
			if sent == syscall.SIGHUP && signal.Ignored(sent) {
				t.Skip("under nohup")
			}
			out := filepath.Join(t.TempDir(), "q.run")
			process, wait := startSampling(t, out)
			if err := process.Signal(sent); err != nil {
				t.Fatal(err)
			}
			r := wait()
			state, err := runfile.Read(out)
			if err != nil || r.status != 128+int(sent) || state.Progress().Samples == 0 {
				t.Fatalf("exits %d, %v:\n%s", r.status, err, r.stderr)
			}
			wantText(t, r.stdout, fmt.Sprintf("# samples done: %d\n# status: interrupted\n", state.Progress().Samples))
			wantText(t, r.stderr, "\rStopped    interrupted", "The same command continues it.")
		})
	}
}

func TestClosedPipeEndsQuietly(t *testing.T) {
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	reader.Close()
	defer writer.Close()
	var stderr bytes.Buffer
	cmd := command(t, smallRun("--samples", "1")...)
	cmd.Stdout = writer
	cmd.Stderr = &stderr
	_ = cmd.Run()
	status := cmd.ProcessState.Sys().(syscall.WaitStatus)
	if status.Signal() != syscall.SIGPIPE && status.ExitStatus() != 128+int(syscall.SIGPIPE) {
		t.Errorf("ends with %v", cmd.ProcessState)
	}
	for line := range strings.Lines(stderr.String()) {
		if !strings.HasPrefix(line, "notice: ") {
			t.Errorf("prints %q", line)
		}
	}
}

func TestFullDiskUnderStdoutFails(t *testing.T) {
	full, err := os.OpenFile("/dev/full", os.O_WRONLY, 0)
	if err != nil {
		t.Skip(err)
	}
	defer full.Close()
	var stderr bytes.Buffer
	root := newRootCommand()
	root.SetOut(full)
	root.SetErr(&stderr)
	if status := execute(t.Context(), root, smallRun()); status != exitFailed {
		t.Errorf("exits %d", status)
	}
	wantText(t, stderr.String(), "cannot print the table", "no space left")
}
