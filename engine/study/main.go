// Command study measures the figures that the docs quote, and prints them as Markdown tables.
// Run it on an idle machine:
//
//	go run ./engine/study speed|merit PEERS   # PEERS holds heun.c and xmds-script
//	go run ./engine/study reach|gain|tiles|forecast|step|orders|paired
//	go run ./engine/study rates [FAMILY]
//	go run ./engine/study campaign [-draws N] [-set K] [-family NAME] [-rate] [KEY=VALUE...]
//	go run ./engine/study infinite|disorder [KEY=VALUE...]
package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"os"
	"strings"
	"time"

	"weiss/engine"
	"weiss/engine/exact"
	"weiss/engine/quench"
	"weiss/presets"
)

// A study takes from least to most arguments.
type study struct {
	name, usage string
	least, most int
	run         func(arguments ...string)
}

func plain(name string, run func()) study {
	return study{name: name, run: func(...string) { run() }}
}

func withPath(name, usage string, run func(path string)) study {
	return study{name: name, usage: usage, least: 1, most: 1, run: func(path ...string) { run(path[0]) }}
}

var studies = []study{
	withPath("speed", "PEERS", speed),
	withPath("merit", "PEERS", timeToError),
	plain("reach", reachBySize),
	plain("gain", gain),
	plain("tiles", tiles),
	plain("forecast", forecast),
	plain("step", step),
	plain("orders", orders),
	plain("paired", calibratePaired),
	{name: "rates", usage: "[FAMILY]", most: 1, run: calibrateRates},
	{name: "campaign", usage: "[-h]", most: math.MaxInt, run: campaign},
	{name: "disorder", usage: "[KEY=VALUE...]", most: math.MaxInt, run: disorder},
	{name: "infinite", usage: "[KEY=VALUE...]", most: math.MaxInt, run: infinite},
}

func main() {
	log.SetFlags(0)
	given := len(os.Args) - 2
	usage := "usage:"
	for _, s := range studies {
		if s.least <= given && given <= s.most && os.Args[1] == s.name {
			s.run(os.Args[2:]...)
			return
		}
		usage += fmt.Sprintf("\n  study %s %s", s.name, s.usage)
	}
	log.Fatal(usage)
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// settings reads changes to the defaults, or to a preset whose name goes first, as in "fig5 dt=0.1 seed=3".
func settings(text string) quench.Settings {
	s := quench.Default()
	changes := strings.Fields(text)
	if !strings.Contains(changes[0], "=") {
		var err error
		s, err = presets.Load(changes[0])
		check(err)
		changes = changes[1:]
	}
	for _, change := range changes {
		s = changed(s, change)
	}
	return s
}

func changed(s quench.Settings, change string) quench.Settings {
	key, value, _ := strings.Cut(change, "=")
	check(s.Set(key, value))
	return s
}

// simulate returns a finished run and its seconds from start to end.
func simulate(s quench.Settings, workers int) (*engine.Snapshot, float64) {
	began := time.Now()
	run, err := engine.Start(context.Background(), s, engine.Options{Workers: workers})
	check(err)
	snapshot, err := run.Wait()
	check(err)
	return snapshot, time.Since(began).Seconds()
}

func solve(s quench.Settings) [][]float64 { return solveTable(s).Values }

func solveTable(s quench.Settings) *exact.Table {
	table, err := exact.Solve(context.Background(), s, nil)
	check(err)
	return table
}

func heading(columns ...string) {
	fmt.Printf("\n| %s |\n%s|\n", strings.Join(columns, " | "), strings.Repeat("| --- ", len(columns)))
}
