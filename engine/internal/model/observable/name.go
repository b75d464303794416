// Package observable reads the names of observables, and formulas of their expectation values.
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
)

// Squeezing names Wineland's parameter.
const Squeezing = "squeezing"

// Name is an observable that takes axes, such as each_z, corr_xy or corr_xy_2.
type Name struct {
	Kind  Kind
	Axes  [2]spin.Axis // alike where the kind takes one
	Shell int          // which distance, counted from 1; 0 for all
}

var pattern = regexp.MustCompile(`^(?:(each|staggered|variance)_([xyzn])|(corr|pairs)_([xyzn]{2})(?:_([1-9]\d{0,6}))?)$`)

// Parse reads a name in lower case, and reports whether it is one that takes axes.
func Parse(text string) (Name, bool) {
	parts := pattern.FindStringSubmatch(text)
	if parts == nil {
		return Name{}, false
	}
	axes := parts[2] + parts[4]
	shell, _ := strconv.Atoi(parts[5])
	return Name{Kind(parts[1] + parts[3]), [2]spin.Axis{spin.AxisOf(axes[0]), spin.AxisOf(axes[len(axes)-1])}, shell}, true
}

func (n Name) String() string {
	const letters = "xyzn"
	text := string(n.Kind) + "_" + letters[n.Axes[0]:][:1]
	if n.Kind == Correlation || n.Kind == Pairs {
		text += letters[n.Axes[1]:][:1]
	}
	if n.Shell > 0 {
		text += "_" + strconv.Itoa(n.Shell)
	}
	return text
}

// IsFamily reports whether the name stands for a column at each site or at each distance.
func (n Name) IsFamily() bool { return n.Kind == Each || n.Kind == Correlation && n.Shell == 0 }

// At returns the name at one distance.
func (n Name) At(shell int) Name {
	n.Shell = shell
	return n
}
