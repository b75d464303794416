// Command study measures the figures that the docs quote, and prints them as Markdown tables.
// Run it on an idle machine:
//
//	go run ./engine/study speed PEERS   # PEERS holds heun.c and xmds-script
//	go run ./engine/study gain|forecast|step|orders
//	go run ./engine/study calibration [resolved|paired|loschmidt [FAMILY]]
//	go run ./engine/study campaign [-draws N] [-set K] [-family NAME] [-rate] [KEY=VALUE...]
//	go run ./engine/study reach|peaks PICTURE.png
//	go run ./engine/study infinite [KEY=VALUE...]
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"
	"time"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/presets"
)

func main() {
	log.SetFlags(0)
	studies := map[string]func(){"gain": gain, "forecast": forecast, "step": step, "orders": orders}
	withPath := map[string]func(string){"speed": speed, "reach": reachBySize, "peaks": peaks}
	switch arguments := os.Args[1:]; {
	case len(arguments) == 2 && withPath[arguments[0]] != nil:
		withPath[arguments[0]](arguments[1])
	case len(arguments) >= 1 && arguments[0] == "infinite":
		infinite(arguments[1:]...)
	case len(arguments) >= 1 && arguments[0] == "calibration":
		calibration(arguments[1:]...)
	case len(arguments) >= 1 && arguments[0] == "campaign":
		campaign(arguments[1:]...)
	case len(arguments) == 1 && studies[arguments[0]] != nil:
		studies[arguments[0]]()
	default:
		log.Fatal("usage: study speed PEERS | reach PICTURE | peaks PICTURE | gain | calibration [FIELD] | campaign [-h] | forecast | step | orders | infinite [KEY=VALUE...]")
	}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// settings reads changes to the defaults, or to a preset whose name goes first, as in "fig5 dt=0.1 seed=3".
func settings(text string) quench.Settings {
	s, changes := quench.Default(), strings.Fields(text)
	if !strings.Contains(changes[0], "=") {
		var err error
		s, err = presets.Load(changes[0])
		check(err)
		changes = changes[1:]
	}
	for _, change := range changes {
		key, value, _ := strings.Cut(change, "=")
		check(s.Set(key, value))
	}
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

func heading(columns ...string) {
	fmt.Printf("\n| %s |\n%s|\n", strings.Join(columns, " | "), strings.Repeat("| --- ", len(columns)))
}
