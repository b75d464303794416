package pane

import (
	"weiss/tui/internal/dashboard/chart"
)

// Pane is one of the numbered charts.
type Pane struct {
	Name, Explanation string

	timed   bool // its x axis is the shared time
	surveys bool // it draws trajectories that are computed when it is first shown
	plot    func(Data) chart.Plot
}

// The places of the panes in All.
const (
	observableIndex = iota
	normIndex
	varianceIndex
	reachIndex
	weightsIndex
	densityIndex
	weissIndex
	trajectoryIndex
	coneIndex    // only some runs have it
	latticeIndex // likewise
	cutIndex
	sweepMapIndex
	breakdownsIndex

	// FirstOfSweep is where the panes begin that only a sweep has.
	FirstOfSweep = cutIndex
)

// All gives the panes their numbers, their keys and their place in the help.
var All = []Pane{
	observableIndex: observablePane,
	normIndex:       normPane,
	varianceIndex:   variancePane,
	reachIndex:      reachPane,
	weightsIndex:    weightsPane,
	densityIndex:    densityPane,
	weissIndex:      weissPane,
	trajectoryIndex: trajectoryPane,
	coneIndex:       conePane,
	latticeIndex:    latticePane,
	cutIndex:        cutPane,
	sweepMapIndex:   sweepMapPane,
	breakdownsIndex: breakdownsPane,
}

// Key returns the key that stands for a pane of All.
func Key(index int) string { return "1234567890CMB"[index : index+1] }

// pages returns the panes that share the screen, in the order of a grid's columns. The light cone
// and the lattice come first where the run has them, but never in place of the norm.
func (f *families) pages() [][]int {
	_, cone := f.cone("")
	_, lattice := f.lattice("")
	sampling := []int{normIndex, varianceIndex, reachIndex}
	trajectories := []int{weightsIndex, densityIndex, weissIndex, trajectoryIndex}
	switch {
	case f.inSweep:
		pages := [][]int{{observableIndex, sweepMapIndex, cutIndex, breakdownsIndex}, sampling, trajectories}
		if cone {
			pages[1] = append(pages[1], coneIndex)
		}
		if lattice {
			pages = append(pages, []int{latticeIndex})
		}
		return pages
	case cone && lattice:
		return [][]int{{observableIndex, normIndex, latticeIndex, coneIndex}, {varianceIndex, reachIndex}, trajectories}
	case cone:
		return [][]int{{observableIndex, normIndex, coneIndex}, {varianceIndex, reachIndex}, trajectories}
	case lattice:
		return [][]int{{observableIndex, normIndex, latticeIndex}, {varianceIndex, reachIndex}, trajectories}
	}
	return [][]int{{observableIndex, normIndex, varianceIndex, reachIndex}, trajectories}
}
