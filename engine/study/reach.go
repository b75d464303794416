package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"weiss/engine"
)

// pastItsReach finds a time range that holds the breakdown from a short run, and then runs 10⁵ samples.
func pastItsReach(side int, weiss string) *engine.Snapshot {
	quench := fmt.Sprintf("fig4b lattice=%dx%d weiss=%s", side, side, weiss)
	end, margin := 12/float64(side), 2.2
	if strings.HasPrefix(weiss, "paired") {
		end, margin = 5, 1.5
	}
	inRows := func(end float64, samples string) string {
		every, err := strconv.ParseFloat(fmt.Sprintf("%.0e", end/40), 64)
		check(err)
		return fmt.Sprintf("%s samples=%s every=%g t-max=%.6g", quench, samples, every, every*math.Ceil(end/every))
	}
	short, _ := simulate(settings(inRows(end, "2048")), 0)
	for end = margin * max(short.Forecast.TrustedTo, short.Settings.Every); ; end *= 1.5 {
		if snapshot, _ := simulate(settings(inRows(end, "1e5")), 0); !snapshot.Forecast.Reached {
			return snapshot
		}
	}
}

// reachBySize shows how far each Weiss field is trusted on square lattices.
func reachBySize() {
	heading("Lattice", "`paired`", "`paired`, `tile = 1`", "`resolved`", "`averaged`")
	for _, side := range []int{3, 5, 7, 10, 14, 20, 32} {
		fmt.Printf("| %d×%[1]d |", side)
		for _, field := range []string{"paired", "paired tile=1", "resolved", "averaged"} {
			fmt.Printf(" %s |", trustedAndSharp(pastItsReach(side, field)))
		}
		fmt.Println()
	}
}
