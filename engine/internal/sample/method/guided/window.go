package guided

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// A window is close rows, which share their guides. Between rows that lie far apart there are windows with
// searches alone, to follow the saddles through.
type window struct {
	tasks    []task   // for each route
	searches []search // for each route; nil where there was no search
	pilots   []pilot  // of each route's noisiest guide, in the middle row
}

// A task is one route to the rows from first to last.
type task struct {
	route       int
	first, last int
	// guides has one for each saddle that is sampled. A sample is the sum of a trajectory from each.
	guides []guide
	sizes  []saddleSizes // in each row
}

// saddleSizes is ln|A| of a route's saddles in one row, as far as pilots show it.
type saddleSizes struct {
	logLeading, logLeastLeading float64 // a likely and a low estimate
	logSampled, logUnsampled    float64 // of the others together
}

// logScale is the unit that a row's doubts are kept in.
func (s saddleSizes) logScale() float64 { return max(s.logLeading, s.logUnsampled) }

func (t *task) middle() int { return (t.first + t.last) / 2 }

// noiseRate returns ν for the mean site, taking each channel at its strongest.
func (m *Method) noiseRate() float64 {
	nu := 0.0
	for _, channel := range m.Channels {
		nu += stat.Mean(channel.Nu, nil)
	}
	return nu
}

// softnessAt returns the ε of the guides to a time. Later on kets stray further from the mean field, and a sharp
// guide would throw them. The two numbers are fitted to the least variance on Ising lattices from cat.
func (m *Method) softnessAt(t float64) float64 {
	return 0.015 + 0.009*math.Pow(m.noiseRate()*t, 2)
}

// turnInRow returns the largest angle that a spin turns by, from a row to the next.
func (m *Method) turnInRow(row int, rate float64) float64 {
	angles := make([][3]float64, m.Model.Sites)
	m.Model.FieldAngles(angles, m.Time(row), m.Settings.Every)
	turn := 0.0
	for _, angle := range angles {
		turn = max(turn, floats.Norm(angle[:], 2))
	}
	return turn + rate*m.Time(1)
}

// windowFrom takes in rows until the spins turn too far between its middle and its ends. A guide that
// is off by an angle φ adds about N·rate·t·φ²/8 to the logarithm of the variance, where the rate is that of
// the couplings. Its tasks start out unguided.
func (m *Method) windowFrom(first int, rate float64, hopeless bool) window {
	const (
		mostAdded       = 0.4 // which makes the variance half as large again
		hopelessWindows = 16  // share all the rows that no guide would help
	)
	turnPerRow := m.turnInRow(first, rate)
	added := func(half int) float64 {
		return float64(m.Model.Sites) * (rate * m.Time(first+half)) * math.Pow(turnPerRow*float64(half), 2) / 8
	}
	half := 0
	for first+2*half < m.Rows && added(half+1) <= mostAdded {
		half += 1 + half/16
	}
	if hopeless {
		half = max(half, m.Rows/hopelessWindows/2)
	}
	var w window
	last := min(m.Rows-1, first+2*half)
	for route := range m.routes {
		w.tasks = append(w.tasks, task{route: route, first: first, last: last, guides: []guide{resolvedGuide}})
	}
	return w
}

// leading returns the pilot of the route with the most noise, or false if there is none to go by.
func (w window) leading() (pilot, bool) {
	if len(w.pilots) == 0 || slices.ContainsFunc(w.pilots, func(p pilot) bool { return !p.isKnown() }) {
		return pilot{}, false
	}
	return slices.MaxFunc(w.pilots, quieterFirst), true
}

func quieterFirst(a, b pilot) int { return cmp.Compare(a.logRMS(), b.logRMS()) }

func (w window) logVariance() float64 {
	p, ok := w.leading()
	if !ok {
		return hopelessLogVariance
	}
	return min(p.logVariance(), hopelessLogVariance)
}

func (w window) isWithinReach() bool { return w.logVariance() < hopelessLogVariance }
