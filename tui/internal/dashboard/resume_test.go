//go:build unix

package dashboard_test

import (
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// inShell runs the dashboard under job control, and brings it back at each Enter.
func inShell(t *testing.T, home setup, args ...string) *terminal {
	home.program = "/bin/sh"
	return home.open(t, append([]string{"-mc", `"$0" "$@"; echo stopped-$?; read line; fg`, self(t)}, args...)...)
}

func TestResumeTakesOverFromAStaleDashboard(t *testing.T) {
	t.Parallel()
	for name, goStale := range map[string]func(*terminal){
		"stalled": func(p *terminal) {
			p.reading.Lock()
			t.Cleanup(p.reading.Unlock)
			p.send(strings.Repeat("\x0c", 50))
		},
		"suspended": func(p *terminal) {
			p.send("\x1a")
			p.see("stopped-")
		},
	} {
		t.Run(name, func(t *testing.T) {
			state := t.TempDir()
			home := setup{env: []string{"XDG_STATE_HOME=" + state}}
			stale := inShell(t, home, endless...)
			stale.until("a first save", func(string) bool {
				notes, _ := filepath.Glob(filepath.Join(state, "weiss", "notes", "*.table"))
				return len(notes) > 0
			})
			stale.send(" ")
			stale.see("paused")
			goStale(stale)
			declined := home.open(t, "resume")
			declined.see("[y/N]")
			declined.send("\n")
			declined.see("left running")

			before := savedRun(t, state).Progress().Samples
			fresh := home.open(t, "resume")
			fresh.see("[y/N]")
			fresh.send("y\n")
			fresh.see("Trusted")
			fresh.send("q")
			if status := fresh.wait(); status != 0 || savedRun(t, state).Progress().Samples <= before {
				t.Errorf("exit status %d:\n%s", status, fresh.screen())
			}
		})
	}
}

func TestResumeLeavesABatchJobAlone(t *testing.T) {
	t.Parallel()
	home := setup{env: []string{"XDG_STATE_HOME=" + t.TempDir()}}
	shown := home.open(t, brief...)
	shown.see("done in")
	shown.send("q")
	shown.wait()
	out := filepath.Join(t.TempDir(), "job.weiss")
	watcher := home.open(t, "watch", out)
	watcher.see("Waiting for")
	job := home.open(t, "run", "fig7", "--samples=1e11", "--workers=1", "--out", out)
	watcher.see("1 running")

	home.open(t, "resume").see("fig8a")
	named := home.open(t, "resume", out)
	named.see("in use")
	status := named.wait()
	offersToEnd := strings.Contains(named.written(), "end ") || strings.Contains(named.written(), "y/N")
	if status != 1 || offersToEnd {
		t.Errorf("exit status %d:\n%s", status, named.screen())
	}
	select {
	case <-job.exited:
		t.Error("the job has ended")
	default:
	}
}

func TestTimeSpentSuspendedDoesNotCount(t *testing.T) {
	t.Parallel()
	const away = 1500 * time.Millisecond
	state := t.TempDir()
	p := inShell(t, setup{env: []string{"XDG_STATE_HOME=" + state}}, endless...)
	p.see("Trusted")
	p.send("\x1a")
	p.see("stopped-")
	time.Sleep(away)
	p.send("\n")
	p.see("Norm drift")
	p.send("q")
	p.wait()
	elapsed := savedRun(t, state).Elapsed
	present := time.Since(p.began) - away
	if elapsed > present {
		t.Errorf("it counts %v of sampling in %v", elapsed, present)
	}
}
