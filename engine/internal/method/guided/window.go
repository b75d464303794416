package guided

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// A window is close rows, which share their guides.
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

// saddleSizes is what pilots show of the amplitudes of a route's saddles in one row.
type saddleSizes struct {
	logLeading float64 // ln of the leading one's
	logSpread  float64 // by how much that logarithm may be too large
	// The others add up to these, relative to the leading one.
	sampled, unsampled float64
}

func (t *task) middle() int { return (t.first + t.last) / 2 }

// noiseRate returns ν for the mean site, taking each channel at its strongest.
func (m *Method) noiseRate() float64 {
	nu := 0.0
	for _, channel := range m.Channels {
		nu += stat.Mean(channel.Nu, nil)
	}
	return nu
}

// softnessAt returns the ε of the guides to a row. Later on kets stray further from the mean field, and a sharp
// guide would throw them. The two numbers are fitted to the least variance on Ising lattices from cat.
func (m *Method) softnessAt(row int) float64 {
	return 0.015 + 0.009*math.Pow(m.noiseRate()*m.Time(row), 2)
}

// windowFrom takes in rows until the spins turn too far between its middle and its ends. A guide that
// is off by an angle φ adds about N·rate·t·φ²/8 to the logarithm of the variance, where the rate is that of
// the couplings. Its tasks start out unguided.
func (m *Method) windowFrom(first int, rate float64, hopeless bool) window {
	const (
		mostAdded       = 0.4 // which makes the variance half as large again
		hopelessWindows = 16  // share all the rows that no guide would help
	)
	angles := make([][3]float64, m.Model.Sites)
	m.Model.FieldAngles(angles, m.Time(first), m.Settings.Every)
	turnPerRow := 0.0
	for _, angle := range angles {
		turnPerRow = max(turnPerRow, floats.Norm(angle[:], 2))
	}
	turnPerRow += rate * m.Time(1)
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
