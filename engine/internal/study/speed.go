package main

import (
	"fmt"
	"math"
	"os"

	"weiss/engine/internal/kernel"
)

// The work that the peers do: the paper's step and plain pairs.
const (
	quenchToTime = "fig4b t-max=0.8 every=0.1"
	sameWork     = quenchToTime + " dt=0.01 estimator=pairs"
	sameSteps    = 80 * 49 // site-steps of one trajectory
	repeats      = 5       // of which the quickest counts
)

// siteStep returns the nanoseconds for each site and step of a whole run, measuring included.
func siteStep(changes string, workers int) float64 {
	s := settings(sameWork + " " + changes)
	s.Samples = int64(6_000_000 / s.SiteCount())
	least := math.Inf(1)
	for range repeats {
		snapshot, seconds := simulate(s, workers)
		least = min(least, 1e9*seconds/float64(snapshot.Progress.Samples)/80/float64(s.SiteCount()))
	}
	return least
}

// merit returns 1/(error² × seconds) for Mx at the last row. Many batches make the error precise.
func merit(changes string) float64 {
	snapshot, seconds := simulate(settings(quenchToTime+" batches=1024 "+changes), 1)
	err := snapshot.Observables[0].Err[len(snapshot.Times)-1]
	return 1 / (err * err * seconds)
}

func speed(folder string) {
	peers := newPeers(folder)
	defer peers.remove()
	c, cMerit := peers.plainC()
	heading("Program", "ns per site and step", "Against heun.c")
	show := func(name string, nanoseconds float64) float64 {
		fmt.Printf("| %s | %.2f | %.1f× |\n", name, nanoseconds, c/nanoseconds)
		return nanoseconds
	}
	show("heun.c", c)
	if xmds, ok := peers.xmds(); ok {
		show("XMDS2", xmds)
	} else {
		fmt.Println("| XMDS2 | not installed | |")
	}
	heun, split := show("weiss, `--method paper`", siteStep("method=paper", 1)), show("weiss, split step", siteStep("", 1))

	heading("Method", "1/(error² × s) for Mx at t = 0.8", "Against heun.c")
	fmt.Printf("| heun.c | %.3g | 1× |\n", cMerit)
	for _, method := range []string{"paper", "fast"} {
		ours := merit("samples=4e6 method=" + method)
		fmt.Printf("| weiss, `--method %s` | %.3g | %.0f× |\n", method, ours, ours/cMerit)
	}

	heading("Time per site and step, against 7×7 Ising", "Split step", "`--method paper`")
	compare := func(name, changes string, workers int) {
		fmt.Printf("| %s | %.2f× | %.2f× |\n", name, siteStep(changes, workers)/split, siteStep(changes+" method=paper", workers)/heun)
	}
	compare("Two workers", "", 2)
	compare("10×10×10", "lattice=10x10x10", 1)
	compare("32×32", "lattice=32x32", 1)
	compare("XYZ couplings", "jx=0.6 jy=-0.4", 1)
	compare("Bond noise", "noise=bond", 1)
	tiers := kernel.Tiers()
	for _, tier := range tiers[1:max(1, len(tiers)-1)] {
		check(os.Setenv("WEISS_KERNEL", tier.Name))
		compare(fmt.Sprintf("%s in place of %s", tier.Name, tiers[0].Name), "", 1)
	}
}

// growth shows how the cost of a step, and the reach, depend on the lattice.
func growth() {
	heading("Lattice", "ns per site and step", "Trusted to, 10⁴ samples", "10⁵", "10⁶", "α")
	for _, c := range []struct{ lattice, times string }{
		{"3x3", "t-max=9 every=0.25"}, {"5x5", "t-max=2.6 every=0.1"}, {"7x7", "t-max=1.6 every=0.05"},
		{"5x5x5", "t-max=0.6 every=0.025"}, {"20x20", "t-max=0.36 every=0.02"}, {"10x10x10", "t-max=0.12 every=0.01"},
	} {
		fmt.Printf("| %s | %.2f |", c.lattice, siteStep("lattice="+c.lattice, 1))
		alpha := 0.0
		for _, samples := range []string{"1e4", "1e5", "1e6"} {
			snapshot, _ := simulate(settings(fmt.Sprintf("fig4b lattice=%s %s samples=%s", c.lattice, c.times, samples)), 0)
			fmt.Printf(" %g |", snapshot.Forecast.TrustedTo)
			alpha = snapshot.Forecast.Alpha
		}
		fmt.Printf(" %.2g |\n", alpha)
	}
}
