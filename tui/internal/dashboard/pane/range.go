package pane

import (
	"fmt"
	"math"
	"time"
)

// How the usual time range follows the reach, which is the end of trust.
const (
	reachMargin = 1.2             // the range wanted, over the reach
	nearEnd     = 0.95            // the range grows once the reach passes this share of it
	farTooLong  = 1.6             // it shrinks once it is so many times what is wanted
	catchUpTime = 2 * time.Second // but not before a new run has had this long
	almostAll   = 0.8             // from this share of the rows on, it shows them all
)

// Follow keeps the usual time range on what is trusted and a margin. To hold still it ends at a round
// time, grows only when trust nears its end, and shrinks only for a run that has had time to catch up.
func (g *Grid) Follow(d Data) {
	reach := d.furthestReach()
	if reach == 0 {
		return
	}
	wanted := d.endToShow(reach)
	end := g.window.usualEnd

	subject := fmt.Sprint(d.Observable, d.Hamiltonian, d.Settings.Lattice, d.Settings.Initial, d.Settings.TMax,
		d.Jobs.Approximating())
	if d.Sweep != nil { // whose points share one range
		subject = fmt.Sprint(d.Observable, d.Jobs.Approximating())
	}
	caughtUp := d.Progress.Elapsed > catchUpTime || d.Progress.Status.Ended()
	tooShort := reach > nearEnd*end
	tooLong := caughtUp && end > farTooLong*wanted
	if subject != g.followed || tooShort || tooLong {
		g.window.usualEnd = wanted
		g.followed = subject
	}
}

// furthestReach is that of the run, of any rival or of the approximation.
// It ignores the step, so that a bias stays in view.
func (d Data) furthestReach() float64 {
	if d.Jobs.Approximating() {
		return d.Times[len(d.Times)-1]
	}
	reach := d.ReachOf(d.IgnoringStep()).TrustedTo
	if d.Racing || d.Sweep != nil {
		for _, rival := range d.Others {
			reach = max(reach, d.ReachOf(rival.IgnoringStep()).TrustedTo)
		}
	}
	return reach
}

// endToShow returns a round time past the reach, and past the breakdown if that is near.
func (d Data) endToShow(reach float64) float64 {
	end := reachMargin * reach
	if d.Breakdown.Found && d.Breakdown.Time < farTooLong*reach {
		end = max(end, d.Breakdown.Time/nearEnd)
	}
	end = roundUp(max(end, fewestRows*rowSpacing(d.Times)))
	if last := d.Times[len(d.Times)-1]; end > almostAll*last {
		return last
	}
	return end
}

// roundUp returns the next round number from a positive x on.
func roundUp(x float64) float64 {
	decade := math.Pow(10, math.Floor(math.Log10(x)))
	for _, factor := range []float64{1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8} {
		if factor*decade >= x*(1-timeRounding) {
			return factor * decade
		}
	}
	return 10 * decade
}
