//go:build unix

package dashboard_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"weiss/engine"
	"weiss/engine/runfile"
)

var (
	brief   = strings.Fields("fig8a --t-max 1 --samples 8192 --workers 1")
	endless = strings.Fields("fig8a --t-max 1 --samples 1e11 --workers 1")
)

func savedRun(t testing.TB, state string) *engine.State {
	t.Helper()
	files, _ := filepath.Glob(filepath.Join(state, "weiss", "runs", "*.weiss"))
	if len(files) != 1 {
		t.Fatalf("the history holds %v", files)
	}
	run, err := runfile.Read(files[0])
	if err != nil {
		t.Fatal(err)
	}
	return run
}

func TestEveryWayOutSavesTheRunOnScreen(t *testing.T) {
	for name, leave := range map[string]func(*terminal){
		"q":       func(p *terminal) { p.send("q") },
		"ctrl+c":  func(p *terminal) { p.send("e\x03") },
		"SIGTERM": func(p *terminal) { _ = p.process.Process.Signal(syscall.SIGTERM) },
		"hang-up": func(p *terminal) { _ = p.master.Close() },
	} {
		t.Run(name, func(t *testing.T) {
			state := t.TempDir()
			home := setup{env: []string{"XDG_STATE_HOME=" + state}, width: 120, height: 40}
			p := home.open(t, append(brief, "--weiss", "none")...)
			p.see("done in")
			p.send("w")
			p.until("a second run", regexp.MustCompile(`(?s)done in.*#2 `).MatchString)
			leave(p)
			if status := p.wait(); status != 0 {
				t.Errorf("exit status %d:\n%s", status, p.screen())
			}
			if name != "hang-up" {
				p.wantSane()
				p.see("weiss resume")
			}
			if run := savedRun(t, state); run.Settings.Weiss != "paired" || run.Progress().Samples == 0 {
				t.Errorf("saved %s with %+v", run.Settings.Weiss, run.Progress())
			}
			if name == "hang-up" {
				resumed := home.open(t, "resume")
				resumed.see("Weiss paired")
				resumed.see("fig8a")
			}
		})
	}
}

func TestItEndsWithItsTerminalWhereHangUpsAreIgnored(t *testing.T) {
	p := setup{program: "/bin/sh"}.open(t, append([]string{"-c", `trap '' HUP; exec "$0" "$@"`, self(t)}, brief...)...)
	p.see("done in")
	p.see("exact")
	_ = p.master.Close()
	if status := p.wait(); status != 0 {
		t.Errorf("exit status %d", status)
	}
}

func TestAFailedRunIsShownAndLeavesTheTerminalSane(t *testing.T) {
	p := setup{env: []string{"WEISS_KERNEL=abacus"}}.open(t, brief...)
	p.see("The run failed: WEISS_KERNEL")
	p.send("v")
	p.see("P(γ)")
	p.send("q")
	if status := p.wait(); status != 1 {
		t.Errorf("exit status %d", status)
	}
	p.wantSane()
	p.see("abacus")
}

func TestASignalEndsItOnAStalledTerminal(t *testing.T) {
	t.Parallel()
	state := t.TempDir()
	p := setup{env: []string{"XDG_STATE_HOME=" + state}, width: 200, height: 60}.open(t, brief...)
	p.see("done in")
	p.reading.Lock()
	defer p.reading.Unlock()
	for range 25 { // far more than the pty holds
		p.send("\x0c")
		time.Sleep(20 * time.Millisecond)
	}
	_ = p.process.Process.Signal(syscall.SIGTERM)
	if status := p.wait(); status != 0 || savedRun(t, state).Progress().Status != engine.Complete {
		t.Errorf("exit status %d", status)
	}
}

func TestSuspendReturnsToTheShellAndBack(t *testing.T) {
	script := `"$0" "$@"; echo stopped-$?; read line; fg; echo ended-$?`
	p := setup{program: "/bin/sh"}.open(t, append([]string{"-mc", script, self(t)}, brief...)...)
	p.see("done in")
	p.send("\x1a")
	p.see("stopped-")
	p.wantSane()
	p.send("\n")
	p.see("Norm drift")
	p.send("q")
	p.see("ended-0")
	p.wantSane()

	alone := setup{}.open(t, brief...)
	alone.see("done in")
	alone.send("\x1a")
	alone.see("no shell")
}

func TestItFollowsTheSizeOfATerminalThatAnswersNothing(t *testing.T) {
	p := setup{mute: true}.open(t, brief...)
	p.see("exact")
	for i, size := range [][2]int{{1, 1}, {60, 15}, {3, 40}, {200, 2}, {132, 50}, {20, 8}, {80, 24}} {
		p.resize(size[0], size[1])
		if size[0] < 60 || size[1] < 15 {
			time.Sleep(30 * time.Millisecond)
			continue
		}
		p.until(fmt.Sprint("size ", i), func(screen string) bool {
			lines := strings.Split(screen, "\n")
			if len(lines) != size[1] {
				return false
			}
			fillsHeight := strings.Contains(lines[0], "done in") && strings.Contains(lines[size[1]-1], "q quit")
			fillsWidth := len([]rune(lines[2])) == size[0] && strings.HasSuffix(lines[2], "╮")
			return fillsHeight && fillsWidth
		})
	}
}

func TestNothingIsWrittenWhilePausedOrFinished(t *testing.T) {
	t.Parallel()
	paused := setup{}.open(t, endless...)
	finished := setup{}.open(t, brief...)
	paused.see("exact")
	paused.send(" ")
	paused.see("paused")
	finished.see("done in")
	finished.see("exact")
	// The last news may still be on its way, but a quiet spell longer than any tick must follow.
	paused.until("silence", func(string) bool {
		before := paused.written() + finished.written()
		time.Sleep(1200 * time.Millisecond)
		return paused.written()+finished.written() == before
	})
	paused.send(" ")
	paused.see("left")
}

func TestPlainTerminalsGetASCIIAndNoColour(t *testing.T) {
	colour := regexp.MustCompile(`\x1b\[(\d+;)*[349]\d(;\d+)*m`)
	for _, c := range []struct {
		env, flag     string
		ascii, colour bool
	}{
		{env: "LANG=C", flag: "--seed=1", ascii: true, colour: true},
		{env: "NO_COLOR=yes", flag: "--ascii", ascii: true},
		{env: "NO_COLOR=1", flag: "--seed=1"},
	} {
		p := setup{env: []string{c.env}}.open(t, append(brief, c.flag)...)
		p.see("done in")
		p.send("?")
		p.see("Help")
		output := p.written()
		ascii := !strings.ContainsFunc(output, func(r rune) bool { return r > 127 })
		if ascii != c.ascii || colour.MatchString(output) != c.colour {
			t.Errorf("%s %s: ASCII is %t and colour %t", c.env, c.flag, ascii, colour.MatchString(output))
		}
	}
}

func TestWatchFollowsARunInAnotherProcess(t *testing.T) {
	t.Parallel()
	out := filepath.Join(t.TempDir(), "run.weiss")
	writer := setup{}.open(t, append(brief, "--out", out)...)
	writer.see("done in")
	watcher := setup{width: 120, height: 40}.open(t, "watch", out)
	watcher.see("1 finished")
	writer.send("n")
	watcher.see("32.8k/32.8k")
}

func TestWithoutATerminalItPointsToRun(t *testing.T) {
	command := exec.Command(self(t))
	command.Env = append(os.Environ(), actAsWeiss+"=1")
	output, _ := command.CombinedOutput()
	if command.ProcessState.ExitCode() != 2 || !strings.Contains(string(output), "weiss run") {
		t.Errorf("exit status %d: %s", command.ProcessState.ExitCode(), output)
	}
}

func TestADumbTerminalIsNamed(t *testing.T) {
	p := setup{env: []string{"TERM=dumb"}}.open(t)
	p.see("TERM=dumb")
	if p.wait() != 2 {
		t.Error("it is not bad input")
	}
}

func TestTheLinuxConsoleGetsNoBraille(t *testing.T) {
	p := setup{env: []string{"TERM=linux"}}.open(t, brief...)
	p.see("exact")
	p.send("b")
	p.see("braille")
	if strings.ContainsFunc(p.written(), func(r rune) bool { return r >= 0x2800 && r <= 0x28ff }) {
		t.Error(p.screen())
	}
}
