// Package guided samples the Loschmidt amplitude with a Weiss field that steers each trajectory towards
// the state that it must end in. docs/method.md has the equations.
//
// The amplitude is a sum over routes, each from one branch of the start to one branch of the end. A route's
// path integral has one or more saddle points. Each gives a guide, whose samples stay near it and see no other,
// so the route's amplitude is the sum over its saddles. What that sum may miss or count twice is its doubt.
//
// Close rows form a window, and each route to a window is a task. Start reading at prepare.go, which finds
// the saddles (search.go, solver.go) and picks those to sample (choose.go). sampler.go evolves the
// trajectories, and read.go turns their sums into λ.
package guided

import (
	"errors"
	"fmt"
	"math/cmplx"
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sums"
	"weiss/engine/quench"
)

// Name is the method's name in run files.
const Name = "saddles"

const (
	groupsArray     = "groups"
	amplitudesArray = "amplitudes"
	doubtsArray     = "doubts"

	flipSymmetricFact = "flip symmetric"
)

// The sums of the doubts array, for each row and route. Each group of trajectories adds to all of them.
const (
	doubtLogScale  = iota // ln of the unit of the others, which is near the route's amplitude
	doubtUnsampled        // the size of the saddles that are left out
	doubtStraysRe         // the group's mean of the trajectories that have left their saddle
	doubtStraysIm
	doubtSums
)

const (
	mostBranches = 4
	// The quarters of a group are kept apart. They are independent, so that a few groups give an error bar.
	quarters = 4
	// On large lattices an amplitude is below any float64. Range k holds those near 2^(−k·rangeOctaves),
	// scaled up by that.
	rangeOctaves  = 900
	sitesPerRange = 512
)

// Method is a [method.Method]. It is read-only once prepared.
type Method struct {
	*method.Setup
	Routes                     []Route
	ranges                     int
	groups, amplitudes, doubts sums.Rows

	// Prepare sets the rest.
	Classes             Classes
	classCouplings      [][]int32 // for each channel
	labels, sublattices []int     // of each site, which shape the seeds
	schedule            schedule
}

type Route struct {
	Start, End []spin.Spinor
	factor     complex128
}

// Takes returns why the model is not for this method, if it is not.
func Takes(m *model.Model) error {
	if len(m.Start) > mostBranches {
		return fmt.Errorf("takes a start of up to %d product states, not %d", mostBranches, len(m.Start))
	}
	return nil
}

// routesOf leaves out the mirror images of a flip pair's routes, which are equal to the rest.
func routesOf(m *model.Model, flipSymmetric bool) []Route {
	starts, copies := m.Start, complex(1, 0)
	if flipSymmetric {
		starts, copies = starts[:1], 2
	}
	var routes []Route
	for _, start := range starts {
		for _, end := range m.Start {
			routes = append(routes, Route{Start: start.Spins, End: end.Spins, factor: copies * start.Amplitude * cmplx.Conj(end.Amplitude)})
		}
	}
	return routes
}

// Describe returns the sums that a new run keeps.
func Describe(setup *method.Setup) sums.Part {
	part := sums.Part{Method: Name, Observe: []string{model.Loschmidt}}
	if setup.Model.IsFlipPair() {
		part.Facts = map[string][]int{flipSymmetricFact: {1}}
	}
	m := Method{
		Setup:  setup,
		Routes: routesOf(setup.Model, setup.Model.IsFlipPair()),
		ranges: 1 + setup.Model.Sites/sitesPerRange,
	}
	part.Sums = m.arrays()
	return part
}

func (m *Method) arrays() []sums.Array {
	return append(m.amplitudeArrays(), m.ByRow(doubtsArray, len(m.Routes), doubtSums))
}

func (m *Method) amplitudeArrays() []sums.Array {
	return []sums.Array{
		sums.Trajectories,
		m.ByRow(groupsArray, len(m.Routes)),
		m.ByRow(amplitudesArray, len(m.Routes), m.ranges, quarters, 2),
	}
}

// New is a [method.Builder].
func New(setup *method.Setup, part sums.Part) (method.Method, error) {
	m, err := newMethod(setup, part)
	if err != nil {
		return nil, err
	}
	return m, m.locate(part, m.arrays())
}

// NewWithoutDoubts builds the method for a part that keeps amplitudes alone.
func NewWithoutDoubts(setup *method.Setup, part sums.Part) (*Method, error) {
	m, err := newMethod(setup, part)
	if err != nil {
		return nil, err
	}
	return m, m.locate(part, m.amplitudeArrays())
}

// locate checks that a part has these arrays, and finds them.
func (m *Method) locate(part sums.Part, arrays []sums.Array) error {
	if err := part.Expect(arrays); err != nil {
		return err
	}
	m.groups = part.Rows(groupsArray)
	m.amplitudes = part.Rows(amplitudesArray)
	m.doubts = part.Rows(doubtsArray)
	return nil
}

func newMethod(setup *method.Setup, part sums.Part) (*Method, error) {
	isOfRate := slices.Equal(part.Observe, []string{model.Loschmidt})
	if Takes(setup.Model) != nil || setup.Settings.Scheme != quench.SchemeSplit || !isOfRate {
		return nil, errors.New("the run's settings are not those of the guided field")
	}
	m := &Method{Setup: setup, Routes: routesOf(setup.Model, part.Fact(flipSymmetricFact) == 1), ranges: 1}
	for _, array := range part.Sums {
		if array.Name == amplitudesArray && len(array.Shape) > 2 {
			m.ranges = max(1, array.Shape[2])
		}
	}
	return m, nil
}

// Memory counts the groups of one task, and for each channel its noise and its rotations. The guides are shared.
func (m *Method) Memory() (sampler, shared int64) {
	perSite := (mostGroupsAtOnce+2)*6*kernel.VecBytes + len(m.Channels)*(8*kernel.VecBytes+2*32)
	// A Guide lasts half of the steps on average, and rows share guides about as much as classes multiply them.
	kicks := int64(m.Rows) * int64(len(m.Routes)*len(m.Channels)*m.Grid.Steps()) / 2
	return int64(perSite) * int64(m.Model.Sites), min(mostGuideBytes, kicks*saddleBytes)
}
