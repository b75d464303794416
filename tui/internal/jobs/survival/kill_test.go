//go:build unix

package survival

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"syscall"
	"testing"
	"time"
)

const (
	// killsEach, over three Weiss fields and three estimators, makes 54 kills.
	killsEach = 6
	// endless is a goal that no run here reaches, so that every kill hits a live run on any machine.
	endless = "1e11"
)

func forEachMethod(t *testing.T, test func(t *testing.T, run []string, random *rand.Rand)) {
	if testing.Short() {
		t.Skip("runs the binary some hundred times")
	}
	for i, field := range []string{"resolved", "averaged", "none"} {
		for j, estimator := range []string{"pairs", "blocks", "state"} {
			t.Run(field+"/"+estimator, func(t *testing.T) {
				t.Parallel()
				test(t, []string{
					"run", "--lattice=2x3", "--gamma=0.6", "--initial=plus", "--t-max=0.6", "--every=0.2",
					"--observe=mx,zz,loschmidt", "--weiss=" + field, "--estimator=" + estimator,
				}, rand.New(rand.NewPCG(uint64(i), uint64(j))))
			})
		}
	}
}

// kill sends SIGKILL at one of three kinds of moment, and checks that nothing saved is lost.
func kill(t *testing.T, cmd *exec.Cmd, file string, round int, random *rand.Rand) {
	t.Helper()
	before := samplesIn(t, file)
	must(t, cmd.Start())
	defer func() { _ = cmd.Process.Kill() }() // before the test process can exit on a failure
	switch round % 3 {
	case 0: // while it starts, finds its field or first saves
		time.Sleep(time.Duration(random.Int64N(int64(30 * time.Millisecond))))
	case 1: // while it samples
		await(t, "a save", 2*time.Millisecond, func() bool { return samplesIn(t, file) > before })
		time.Sleep(time.Duration(random.Int64N(int64(15 * time.Millisecond))))
	case 2: // in the middle of a save, if one can be caught
		aside := filepath.Join(filepath.Dir(file), "."+filepath.Base(file)+".tmp")
		await(t, "a save", 100*time.Microsecond, func() bool {
			_, err := os.Stat(aside)
			return err == nil || random.IntN(20) == 0 && samplesIn(t, file) > before
		})
	}
	must(t, cmd.Process.Kill())
	_ = cmd.Wait()
	if status := cmd.ProcessState.Sys().(syscall.WaitStatus); status.Signal() != syscall.SIGKILL {
		t.Fatalf("%v ended by itself: %v", cmd.Args, cmd.ProcessState)
	}
	if after := samplesIn(t, file); after < before {
		t.Fatalf("the file went from %d to %d samples", before, after)
	}
}

func with(args []string, more ...string) []string { return slices.Concat(args, more) }

func TestKilledRunEndsWithTheSameBytes(t *testing.T) {
	forEachMethod(t, func(t *testing.T, run []string, random *rand.Rand) {
		dir := t.TempDir()
		file := filepath.Join(dir, "run")
		for round := range killsEach {
			workers := fmt.Sprint("--workers=", 1+random.IntN(2))
			kill(t, weiss(t, with(run, "--out", file, "--samples", endless, workers)...), file, round, random)
		}
		goal := fmt.Sprint("--samples=", samplesIn(t, file)+10_000)
		got := output(t, weiss(t, "resume", file, goal))
		if want := output(t, weiss(t, with(run, goal)...)); got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
		if left, _ := os.ReadDir(dir); len(left) != 1 {
			t.Errorf("the folder holds %v", left)
		}
	})
}

func TestKilledShardsMergeToTheSameNumbers(t *testing.T) {
	const shards = 3
	forEachMethod(t, func(t *testing.T, run []string, random *rand.Rand) {
		dir := t.TempDir()
		file := func(shard int) string { return filepath.Join(dir, fmt.Sprint(shard)) }
		part := func(shard int, samples string) *exec.Cmd {
			shardFlag := fmt.Sprintf("--shard=%d/%d", shard, shards)
			return weiss(t, with(run, "--out", file(shard), "--samples", samples, "--workers=1", shardFlag)...)
		}
		var furthest int64
		for round := range killsEach {
			shard := random.IntN(shards)
			kill(t, part(shard, endless), file(shard), round, random)
			furthest = max(furthest, samplesIn(t, file(shard)))
		}
		goal := fmt.Sprint(shards*furthest + 10_000)
		for shard := range shards {
			output(t, part(shard, goal))
		}
		wantSameNumbers(t, output(t, weiss(t, "export", dir)), output(t, weiss(t, with(run, "--samples", goal)...)))
	})
}
