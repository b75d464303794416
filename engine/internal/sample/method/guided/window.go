package guided

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// A Window is close rows, which share their guides. Between rows that lie far apart there are windows with
// searches alone, to follow the saddles through.
type Window struct {
	Tasks    []Task   // for each route
	searches []search // for each route; nil where there was no search
	Pilots   []Pilot  // of each route's noisiest guide, in the middle row
}

// A Task is one route to the rows from first to last.
type Task struct {
	Route       int
	First, Last int
	// Guides has one for each saddle that is sampled. A sample is the sum of a trajectory from each.
	Guides []Guide
	sizes  []SaddleSizes // in each row
}

// SaddleSizes is ln|A| of a route's saddles in one row, as far as pilots show it.
type SaddleSizes struct {
	LogLeading, LogLeastLeading float64 // a likely and a low estimate
	LogSampled, LogUnsampled    float64 // of the others together
}

// logScale is the unit that a row's doubts are kept in.
func (s SaddleSizes) logScale() float64 { return max(s.LogLeading, s.LogUnsampled) }

func (t *Task) Middle() int { return (t.First + t.Last) / 2 }

// NoiseRate returns ν for the mean site, taking each channel at its strongest.
func (m *Method) NoiseRate() float64 {
	nu := 0.0
	for _, channel := range m.Channels {
		nu += stat.Mean(channel.Nu, nil)
	}
	return nu
}

// SoftnessAt returns the ε of the guides to a time. Later on kets stray further from the mean field, and a sharp
// guide would throw them. The two numbers are fitted to the least variance on Ising lattices from cat.
func (m *Method) SoftnessAt(t float64) float64 {
	return 0.015 + 0.009*math.Pow(m.NoiseRate()*t, 2)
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

// WindowFrom takes in rows until the spins turn too far between its middle and its ends. A guide that
// is off by an angle φ adds about N·rate·t·φ²/8 to the logarithm of the variance, where the rate is that of
// the couplings. Its tasks start out unguided.
func (m *Method) WindowFrom(first int, rate float64, hopeless bool) Window {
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
	var w Window
	last := min(m.Rows-1, first+2*half)
	for route := range m.Routes {
		w.Tasks = append(w.Tasks, Task{Route: route, First: first, Last: last, Guides: []Guide{ResolvedGuide}})
	}
	return w
}

// Leading returns the pilot of the route with the most noise, or false if there is none to go by.
func (w Window) Leading() (Pilot, bool) {
	if len(w.Pilots) == 0 || slices.ContainsFunc(w.Pilots, func(p Pilot) bool { return !p.isKnown() }) {
		return Pilot{}, false
	}
	return slices.MaxFunc(w.Pilots, quieterFirst), true
}

func quieterFirst(a, b Pilot) int { return cmp.Compare(a.LogRMS(), b.LogRMS()) }

func (w Window) LogVariance() float64 {
	p, ok := w.Leading()
	if !ok {
		return HopelessLogVariance
	}
	return min(p.LogVariance(), HopelessLogVariance)
}

func (w Window) IsWithinReach() bool { return w.LogVariance() < HopelessLogVariance }
