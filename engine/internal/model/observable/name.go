// Package observable reads the names of observables, and formulas of their expectation values.
//
// Text from the settings goes in, and its parts come out; what they mean for a given Hamiltonian is for package
// model. Start with [Parse], for the names that take axes, such as corr_zz_2. [ParseColumn] also reads products of
// spins, such as sx1*sy4, and [ParseDerived] reads formulas, such as <sz0*sz3> - <sz0>*<sz3>.
package observable

import (
	"regexp"
	"strconv"

	"weiss/engine/internal/model/spin"
)

// Kind is the first word of a [Name].
type Kind string

// The kinds.
const (
	Each        Kind = "each"
	Staggered   Kind = "staggered"
	Variance    Kind = "variance"
	Correlation Kind = "corr"
	// Pairs is a sum of products over pairs of sites. Runs keep it, and settings cannot name it.
	Pairs Kind = "pairs"
	// Covariance is a Variance along two axes. The infinite lattice needs it, and settings cannot name it.
	Covariance Kind = "covariance"
)

// Squeezing names Wineland's parameter.
const Squeezing = "squeezing"

// The means over sites, and over the bonds of neighbours.
var (
	SiteMeans = []string{"mx", "my", "mz", "mn"}
	BondMeans = []string{"xx", "yy", "zz", "nn"}
)

// Name is an observable that takes axes, such as each_z, corr_xy or corr_xy_2.
type Name struct {
	Kind  Kind
	Axes  [2]spin.Axis // alike where the kind takes one
	Shell int          // which distance, counted from 1; 0 for all
}

// The groups of both patterns are the kind and the axes. The second also has the shell.
var (
	oneAxisName = regexp.MustCompile(`^(each|staggered|variance)_([xyzn])$`)
	twoAxesName = regexp.MustCompile(`^(corr|pairs|covariance)_([xyzn]{2})(?:_([1-9]\d{0,6}))?$`)
)

// Parse reads a name in lower case, and reports whether it is one that takes axes.
func Parse(text string) (Name, bool) {
	if parts := twoAxesName.FindStringSubmatch(text); parts != nil {
		axes := [2]spin.Axis{spin.AxisOf(parts[2][0]), spin.AxisOf(parts[2][1])}
		shell, _ := strconv.Atoi(parts[3]) // 0 if there is none
		return Name{Kind: Kind(parts[1]), Axes: axes, Shell: shell}, true
	}
	if parts := oneAxisName.FindStringSubmatch(text); parts != nil {
		axis := spin.AxisOf(parts[2][0])
		return Name{Kind: Kind(parts[1]), Axes: [2]spin.Axis{axis, axis}}, true
	}
	return Name{}, false
}

// String returns the name as [Parse] reads it.
func (n Name) String() string {
	text := string(n.Kind) + "_" + n.letters()
	if n.Shell > 0 {
		text += "_" + strconv.Itoa(n.Shell)
	}
	return text
}

// letters spells as many axes as the kind takes.
func (n Name) letters() string {
	if n.Kind == Correlation || n.IsInternal() {
		return letterOf(n.Axes[0]) + letterOf(n.Axes[1])
	}
	return letterOf(n.Axes[0])
}

var axisLetters = [...]string{spin.X: "x", spin.Y: "y", spin.Z: "z", spin.Number: "n"}

func letterOf(axis spin.Axis) string { return axisLetters[axis] }

// IsInternal reports whether the name is one that settings cannot have.
func (n Name) IsInternal() bool { return n.Kind == Pairs || n.Kind == Covariance }

// IsFamily reports whether the name stands for a column at each site or at each distance.
func (n Name) IsFamily() bool { return n.Kind == Each || n.Kind == Correlation && n.Shell == 0 }

// At returns the name at one distance.
func (n Name) At(shell int) Name {
	n.Shell = shell
	return n
}
