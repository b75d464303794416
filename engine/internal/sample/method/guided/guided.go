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

// The arrays and facts of a part. Package runfile says what each holds.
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
	// mostBranches limits the product states in a start, since the routes grow as their square.
	mostBranches = 4
	// The quarters of a group are kept apart. They are independent, so that a few groups give an error bar.
	quarters = 4
	// On large lattices an amplitude is below any float64. Range k holds those near 2^(−k·rangeOctaves),
	// scaled up by that. A float64 goes down to 2⁻¹⁰²², which leaves room for the mantissas.
	rangeOctaves = 900
	// sitesPerRange gives enough ranges for rates up to 2·ln 2·rangeOctaves/sitesPerRange = 2.4.
	sitesPerRange = 512
)

// Method is a [method.Method]. It is read-only once prepared.
type Method struct {
	*method.Setup
	Routes []Route
	ranges int

	groups, amplitudes, doubts sums.Rows

	// Prepare sets the rest.
	Classes        Classes
	classCouplings [][]int32 // for each channel
	patternLabels  []int     // of each site
	sublattices    []int     // the sign of each site
	schedule       schedule
}

// A Route is the term factor·⟨End|U(t)|Start⟩ of the amplitude, between two product states.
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
	starts := m.Start
	copies := complex(1, 0)
	if flipSymmetric {
		starts = starts[:1]
		copies = 2
	}

	var routes []Route
	for _, start := range starts {
		for _, end := range m.Start {
			factor := copies * start.Amplitude * cmplx.Conj(end.Amplitude)
			routes = append(routes, Route{Start: start.Spins, End: end.Spins, factor: factor})
		}
	}
	return routes
}

// Describe returns the sums that a new run keeps.
func Describe(setup *method.Setup) sums.Part {
	m := Method{
		Setup:  setup,
		Routes: routesOf(setup.Model, setup.Model.IsFlipPair()),
		ranges: 1 + setup.Model.Sites/sitesPerRange,
	}
	part := sums.Part{Method: Name, Observe: []string{model.Loschmidt}, Sums: m.arrays()}
	if setup.Model.IsFlipPair() {
		part.Facts = map[string][]int{flipSymmetricFact: {1}}
	}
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

func newMethod(setup *method.Setup, part sums.Part) (*Method, error) {
	isOfRate := slices.Equal(part.Observe, []string{model.Loschmidt})
	if Takes(setup.Model) != nil || setup.Settings.Scheme != quench.SchemeSplit || !isOfRate {
		return nil, errors.New("the run's settings are not those of the guided field")
	}
	routes := routesOf(setup.Model, part.Fact(flipSymmetricFact) == 1)
	return &Method{Setup: setup, Routes: routes, ranges: rangesIn(part)}, nil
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

// rangesIn reads the number of ranges from the shape of a part's amplitudes.
func rangesIn(part sums.Part) int {
	const rangeAxis = 2 // after rows and routes
	for _, array := range part.Sums {
		if array.Name == amplitudesArray && len(array.Shape) > rangeAxis {
			return max(1, array.Shape[rangeAxis])
		}
	}
	return 1
}

// Sizes for the estimates of memory.
const (
	matrixBytes = 32                  // a kernel.Matrix
	spinBytes   = 6 * kernel.VecBytes // a spinor and its complex m, in all lanes
	// For each kick and class:
	saddleBytes = 32                        // a kernel.Guide, m and Δ·J·m
	solverBytes = spinBytes + 3*matrixBytes // the bra with m, and the kick's rotations
)

// Memory counts the groups of one task, and for each channel its noise and its rotations. The guides are shared.
func (m *Method) Memory() (sampler, shared int64) {
	const (
		scratchGroups = 2 // about what a sampler's other buffers take
		channelBytes  = 8*kernel.VecBytes + 2*matrixBytes
	)
	perSite := (mostGroupsAtOnce+scratchGroups)*spinBytes + len(m.Channels)*channelBytes
	// A guide lasts half of the steps on average, and rows share guides about as much as classes multiply them.
	kicks := int64(m.Rows) * int64(len(m.Routes)*len(m.Channels)*m.Grid.Steps()) / 2
	return int64(perSite) * int64(m.Model.Sites), min(mostGuideBytes, kicks*saddleBytes)
}
