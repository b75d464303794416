package guided

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// A Window is close rows, which share their guides.
type Window struct {
	Tasks    []Task   // for each route; nil in a bridge, which has no rows
	Pilots   []Pilot  // of each route's noisiest guide, in the middle row
	searches []search // for each route; nil where there was no search
}

// A Task is one route to the rows from First to Last.
type Task struct {
	Route       int
	First, Last int
	// Guides has one for each saddle that is sampled. A sample is the sum of a trajectory from each.
	Guides []Guide
	sizes  []SaddleSizes // in each row
}

// SaddleSizes is ln|A| of a route's saddles in one row, as far as pilots show it.
type SaddleSizes struct {
	LogLeading      float64 // of the largest, as is likely
	LogLeastLeading float64 // of the largest, at the least
	LogSampled      float64 // of the other sampled ones together
	LogUnsampled    float64 // of the rest together
}

// logScale is the unit that a row's doubts are kept in.
func (s SaddleSizes) logScale() float64 { return max(s.LogLeading, s.LogUnsampled) }

// Middle returns the row that the task's guides are made for.
func (t *Task) Middle() int { return (t.First + t.Last) / 2 }

func (t *Task) rowCount() int { return t.Last - t.First + 1 }

// SizesIn takes it that a task without a search may have missed an amplitude of one.
func (t *Task) SizesIn(row int) SaddleSizes {
	if t.sizes == nil {
		return SaddleSizes{LogLeading: 0, LogUnsampled: 0}
	}
	return t.sizes[row-t.First]
}

// NoiseRate returns ν for the mean site, taking each channel at its strongest.
func (m *Method) NoiseRate() float64 {
	nu := 0.0
	for _, channel := range m.Channels {
		nu += stat.Mean(channel.Nu, nil)
	}
	return nu
}

// SoftnessAt returns the ε of the guides to a time:
//
//	ε = leastSoftness + softnessGrowth·(νt)²
//
// Later on kets stray further from the mean field, and a sharp guide would throw them.
func (m *Method) SoftnessAt(t float64) float64 {
	// Both are fitted to the least variance on Ising lattices from cat. No study repeats the fit.
	const (
		leastSoftness  = 0.015
		softnessGrowth = 0.009
	)
	return leastSoftness + softnessGrowth*math.Pow(m.NoiseRate()*t, 2)
}

// angleInRow returns the largest angle that a spin turns by, from a row to the next.
func (m *Method) angleInRow(row int, couplingRate float64) float64 {
	angles := make([][3]float64, m.Model.Sites)
	m.Model.FieldAngles(angles, m.Time(row), m.Settings.Every)
	byFields := 0.0
	for _, angle := range angles {
		byFields = max(byFields, floats.Norm(angle[:], 2))
	}
	return byFields + couplingRate*m.Time(1)
}

// WindowFrom takes in rows until the spins turn too far between its middle and its ends. A guide that is off by an
// angle φ adds about N·couplingRate·t·φ²/8 to the logarithm of the variance. The tasks start out unguided.
func (m *Method) WindowFrom(first int, couplingRate float64, hopeless bool) Window {
	const (
		mostAdded       = 0.4 // which makes the variance half as large again
		hopelessWindows = 16  // at most share all the rows that no guide would help
		widthPrecision  = 16  // a wide window grows by this part of itself at a time
	)
	anglePerRow := m.angleInRow(first, couplingRate)
	addedLogVariance := func(halfWidth int) float64 {
		action := couplingRate * m.Time(first+halfWidth)
		return float64(m.Model.Sites) * action * math.Pow(anglePerRow*float64(halfWidth), 2) / 8
	}

	halfWidth := 0
	for first+2*halfWidth < m.Rows && addedLogVariance(halfWidth+1) <= mostAdded {
		halfWidth += 1 + halfWidth/widthPrecision
	}
	if hopeless {
		halfWidth = max(halfWidth, m.Rows/hopelessWindows/2)
	}
	last := min(m.Rows-1, first+2*halfWidth)

	var w Window
	for route := range m.Routes {
		w.Tasks = append(w.Tasks, Task{Route: route, First: first, Last: last, Guides: []Guide{ResolvedGuide}})
	}
	return w
}

func (w Window) isBridge() bool { return w.Tasks == nil }

// Noisiest returns the pilot of the route with the most noise, or false if there is none to go by.
func (w Window) Noisiest() (Pilot, bool) {
	if len(w.Pilots) == 0 || slices.ContainsFunc(w.Pilots, Pilot.isSpoiled) {
		return Pilot{}, false
	}
	return slices.MaxFunc(w.Pilots, quieterFirst), true
}

// LogVariance returns ln of the relative variance on the noisiest route, up to [HopelessLogVariance].
func (w Window) LogVariance() float64 {
	p, ok := w.Noisiest()
	if !ok {
		return HopelessLogVariance
	}
	return min(p.logVariance(), HopelessLogVariance)
}

// IsWithinReach reports whether a long run could give the window's amplitude.
func (w Window) IsWithinReach() bool { return w.LogVariance() < HopelessLogVariance }
