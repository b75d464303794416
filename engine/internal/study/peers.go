package main

import (
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// peers builds and times the other programs, in a scratch folder.
type peers struct{ source, scratch string }

func newPeers(folder string) peers {
	source, err := filepath.Abs(folder)
	check(err)
	scratch, err := os.MkdirTemp("", "weiss-peers")
	check(err)
	return peers{source, scratch}
}

func (p peers) remove() { check(os.RemoveAll(p.scratch)) }

func (p peers) run(program string, arguments ...string) (output string, seconds float64) {
	command := exec.Command(program, arguments...)
	var problems strings.Builder
	command.Dir, command.Stderr = p.scratch, &problems
	began := time.Now()
	out, err := command.Output()
	if err != nil {
		log.Fatalf("%s: %v\n%s%s", program, err, out, &problems)
	}
	return string(out), time.Since(began).Seconds()
}

// plainC returns heun.c's nanoseconds for each site and step, and its 1/(error² × seconds).
// Its error is heavy-tailed, so a short run would flatter it.
func (p peers) plainC() (nanoseconds, merit float64) {
	const trajectories, seeds, mxErrColumn = 40_000, 10, 4
	p.run("cc", "-O3", "-march=native", "-ffast-math", filepath.Join(p.source, "heun.c"), "-o", "heun", "-lm")
	least, variance := math.Inf(1), 0.0
	for seed := range seeds {
		table, seconds := p.run("./heun", "7x7", "0.1", "plus", "0.01", "0.8", "0.1", strconv.Itoa(trajectories), strconv.Itoa(seed+1))
		lines := strings.Fields(table)
		mxErr, err := strconv.ParseFloat(strings.Split(lines[len(lines)-1], ",")[mxErrColumn], 64)
		check(err)
		least, variance = min(least, seconds), variance+mxErr*mxErr/seeds
	}
	return 1e9 * least / (trajectories * sameSteps), 1 / (variance * least)
}

func (p peers) xmds() (nanoseconds float64, installed bool) {
	const trajectories = 20_000
	if _, err := exec.LookPath("xmds2"); err != nil {
		return 0, false
	}
	script, _ := p.run(filepath.Join(p.source, "xmds-script"), "7x7", "0.1", "0.01", "0.8", "0.1", strconv.Itoa(trajectories))
	check(os.WriteFile(filepath.Join(p.scratch, "quench.xmds"), []byte(script), 0o600))
	p.run("xmds2", "quench.xmds")
	least := math.Inf(1)
	for range 3 {
		_, seconds := p.run("./quench")
		least = min(least, seconds)
	}
	return 1e9 * least / (trajectories * sameSteps), true
}
