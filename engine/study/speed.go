package main

import (
	"fmt"
	"math"
	"os"
	"slices"

	"weiss/engine/internal/sample/kernel"
)

// The work that the peers do: the paper's step and plain pairs.
const (
	quenchToTime = "fig4b t-max=0.8 every=0.1"
	sameWork     = quenchToTime + " dt=0.01 estimator=pairs"
	sameSteps    = 80 * 49 // site-steps of one trajectory
	// Of many short runs the quickest counts: on a shared host, neighbours slow most of them.
	repeats = 40
)

// siteStep returns the nanoseconds for each site and step of a whole run, measuring included.
func siteStep(changes string, workers int) float64 {
	s := settings(sameWork + " " + changes)
	s.Samples = int64(workers * max(1024, 1_000_000/s.SiteCount()))
	snapshot, seconds := simulate(s, workers)
	return 1e9 * seconds / float64(snapshot.Progress.Samples) / 80 / float64(s.SiteCount())
}

// quickest takes the timings in turn, so that all see the same conditions.
func quickest(timings ...func() float64) []float64 {
	least := slices.Repeat([]float64{math.Inf(1)}, len(timings))
	for range repeats {
		for i, timing := range timings {
			least[i] = min(least[i], timing())
		}
	}
	return least
}

// The time to a given error is compared where the paper's method is still trusted, and sharp.
const (
	meritTime  = "0.5"
	meritSteps = 50 * 49
)

// merit returns 1/(error² × seconds) for Mx at meritTime, from the mean variance of some seeds
// and the quickest of their times.
func merit(weiss string) float64 {
	const seeds = 12
	variance, least := 0.0, math.Inf(1)
	for seed := range seeds {
		s := settings(fmt.Sprintf("fig4b t-max=%s weiss=%s samples=5e5 batches=256 seed=%d", meritTime, weiss, seed+1))
		snapshot, seconds := simulate(s, 1)
		err := snapshot.Observables[0].Err[len(snapshot.Times)-1]
		variance += err * err / seeds
		least = min(least, seconds)
	}
	return 1 / (variance * least)
}

func speed(folder string) {
	peers := newPeers(folder)
	defer peers.remove()
	type variant struct {
		name, changes, tier string
		workers             int
	}
	variants := []variant{
		{"7×7 Ising", "", "", 1},
		{"Two workers", "", "", 2},
		{"10×10×10", "lattice=10x10x10", "", 1},
		{"32×32", "lattice=32x32", "", 1},
		{"XYZ couplings", "jx=0.6 jy=-0.4", "", 1},
		{"Bond noise", "noise=bond", "", 1},
	}
	tiers := kernel.Tiers()
	for _, tier := range tiers[1:max(1, len(tiers)-1)] {
		variants = append(variants, variant{tier.Name + " in place of " + tiers[0].Name, "", tier.Name, 1})
	}
	timings := []func() float64{peers.plainC, peers.xmds}
	for _, v := range variants {
		for _, method := range []string{"fast", "paper"} {
			timings = append(timings, func() float64 {
				check(os.Setenv("WEISS_KERNEL", v.tier))
				defer os.Unsetenv("WEISS_KERNEL")
				return siteStep(v.changes+" method="+method, v.workers)
			})
		}
	}
	times := quickest(timings...)
	c, ours := times[0], times[2:]
	heading("Program", "ns per site and step", "Against heun.c")
	for i, name := range []string{"heun.c", "XMDS2", "weiss, split step", "weiss, `--method paper`"} {
		fmt.Printf("| %s | %.2f | %.1f× |\n", name, times[i], c/times[i])
	}
	heading("Time per site and step, against 7×7 Ising", "Split step", "`--method paper`")
	for i, v := range variants[1:] {
		fmt.Printf("| %s | %.2f× | %.2f× |\n", v.name, ours[2*i+2]/ours[0], ours[2*i+3]/ours[1])
	}
	fieldSteps()
}

// timeToError lets weiss choose its step and its estimator.
func timeToError(folder string) {
	peers := newPeers(folder)
	defer peers.remove()
	cMerit := 1e9 / (peers.plainCVariance() * quickest(peers.plainC)[0] * meritSteps)
	heading("Method", "1/(error² × s) for Mx at t = "+meritTime, "Against heun.c")
	fmt.Printf("| heun.c | %.3g | 1× |\n", cMerit)
	for _, weiss := range []string{"resolved", "auto"} {
		ours := merit(weiss)
		fmt.Printf("| weiss, `--weiss %s` | %.3g | %.3g× |\n", weiss, ours, ours/cMerit)
	}
}

// fieldSteps compares a step of a pair with one of a resolved trajectory. A pair counts as two samples.
func fieldSteps() {
	heading("Lattice", "Resolved: ns per site and step", "Paired, for one pair", "Ratio")
	for _, lattice := range []string{"3x3", "7x7", "20x20", "32x32", "10x10x10", "7x7 jx=0.6 jy=-0.4"} {
		times := quickest(
			func() float64 { return siteStep("lattice="+lattice, 1) },
			func() float64 { return 2 * siteStep("weiss=paired gauge=1 lattice="+lattice, 1) })
		fmt.Printf("| %s | %.2f | %.2f | %.1f |\n", lattice, times[0], times[1], times[1]/times[0])
	}
}
