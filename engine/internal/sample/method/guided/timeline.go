package guided

import (
	"math"
	"math/rand/v2"
)

const (
	// mostGuideBytes limits the saddles of all windows together, and also each solver. It trades how late a run is
	// guided against the memory of a small machine.
	mostGuideBytes = 256 << 20
	// usualAngle is how far spins turn from one search to the next, in radians, if the steps allow. A smaller one
	// follows a saddle more surely, and takes more searches.
	usualAngle = 0.4
)

// A timeline lays windows out in order of time, each with its searches still to be run. Where rows lie too far apart
// to follow a saddle from one to the next, it puts bridges between them: windows with searches and no rows.
type timeline struct {
	*Method
	couplingRate float64
	windows      []Window
	nextRow      int // the first that no window has
	lastMiddle   int // the row that the latest searches end in
	bytesLeft    int // for saddles; once they are used up, windows go without searches
}

func (m *Method) newTimeline() *timeline {
	return &timeline{
		Method: m,
		// With long range the noise on each site is weak, but a guide's error is felt through the mean field.
		couplingRate: max(m.NoiseRate(), m.meanFieldRate()),
		nextRow:      1,
		bytesLeft:    mostGuideBytes,
	}
}

// extend adds up to so many windows, and the bridges before them. Hopeless windows get no searches.
func (l *timeline) extend(count int, hopeless bool) {
	for ; count > 0 && l.nextRow < l.Rows; count-- {
		w := l.WindowFrom(l.nextRow, l.couplingRate, hopeless)
		t := &w.Tasks[0]
		if !hopeless {
			angle := l.bridgeTo(t.Middle())
			w.searches = l.newSearches(t.Middle()*l.Stride, t.Last*l.Stride, angle)
		}
		l.windows = append(l.windows, w)
		l.nextRow = t.Last + 1
		l.lastMiddle = t.Middle()
	}
}

// bridgeTo cuts the time up to a row into equal parts, with a bridge at each cut. It returns the angle that spins
// turn by in one part.
func (l *timeline) bridgeTo(row int) float64 {
	// mostBridges in a whole run bounds the time that the search takes on a long quench with few rows.
	const mostBridges = 128
	rows := row - l.lastMiddle
	cells := rows * l.Stride
	angle := float64(rows) * l.angleInRow(l.lastMiddle, l.couplingRate)

	wanted := angle / usualAngle
	allowed := mostBridges * float64(rows) / float64(l.Rows-1)
	parts := int(math.Ceil(min(wanted, allowed)))
	parts = max(1, min(parts, cells))
	angle /= float64(parts)

	for part := 1; part < parts; part++ {
		cell := l.lastMiddle*l.Stride + cells*part/parts
		l.windows = append(l.windows, Window{searches: l.newSearches(cell, cell, angle)})
	}
	return angle
}

// newSearches returns one for each route, for saddles that end at one cell of the grid and guides that last to
// another. It returns nil if there is no memory for them.
func (l *timeline) newSearches(endCell, lastCell int, angle float64) (searches []search) {
	// usualSaddles is what a search is charged for before it has run: the two that exchange the lead at a peak.
	const usualSaddles = 2
	p := problem{
		stepsToEnd: l.Grid.StepsBefore(endCell),
		steps:      l.Grid.StepsBefore(lastCell),
		softness:   l.SoftnessAt(float64(endCell) * l.Grid.Dt),
	}
	length := l.pathLength(p.steps)
	l.bytesLeft -= len(l.Routes) * usualSaddles * saddleBytes * length
	if l.bytesLeft < 0 || solverBytes*length > mostGuideBytes {
		return nil
	}

	for i, route := range l.Routes {
		p.route = route
		random := rand.New(rand.NewPCG(uint64(endCell), uint64(i))) // so that neither seed nor workers matter
		searches = append(searches, search{problem: p, angle: angle, random: random})
	}
	return searches
}
