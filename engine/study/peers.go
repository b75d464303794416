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
type peers struct {
	scratch string
	hasXMDS bool
}

// A short run of a peer takes about as long as one of ours.
const shortRun = 2000

func newPeers(folder string) peers {
	source, err := filepath.Abs(folder)
	check(err)
	scratch, err := os.MkdirTemp("", "weiss-peers")
	check(err)
	p := peers{scratch: scratch}
	p.run("cc", "-O3", "-march=native", "-ffast-math", filepath.Join(source, "heun.c"), "-o", "heun", "-lm")
	if _, err := exec.LookPath("xmds2"); err != nil {
		log.Print("xmds2 is not installed, so its figures are NaN")
		return p
	}
	script, _ := p.run(filepath.Join(source, "xmds-script"), "7x7", "0.1", "0.01", "0.8", "0.1", strconv.Itoa(shortRun))
	check(os.WriteFile(filepath.Join(scratch, "quench.xmds"), []byte(script), 0o600))
	p.run("xmds2", "quench.xmds")
	p.hasXMDS = true
	return p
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

func (p peers) runC(trajectories int, end string) (table string, seconds float64) {
	return p.run("./heun", "7x7", "0.1", "plus", "0.01", end, "0.1", strconv.Itoa(trajectories), "1")
}

// plainC and xmds return nanoseconds for each site and step.
func (p peers) plainC() float64 {
	_, seconds := p.runC(shortRun, "0.8")
	return 1e9 * seconds / (shortRun * sameSteps)
}

func (p peers) xmds() float64 {
	if !p.hasXMDS {
		return math.NaN()
	}
	_, seconds := p.run("./quench")
	return 1e9 * seconds / (shortRun * sameSteps)
}

// plainCVariance returns heun.c's error² × trajectories for Mx at meritTime. The error is
// heavy-tailed, so it takes a long run, and even that tends to flatter it.
func (p peers) plainCVariance() float64 {
	const trajectories, mxErrColumn = 400_000, 4
	table, _ := p.runC(trajectories, meritTime)
	lines := strings.Fields(table)
	mxErr, err := strconv.ParseFloat(strings.Split(lines[len(lines)-1], ",")[mxErrColumn], 64)
	check(err)
	return mxErr * mxErr * trajectories
}
