package quench

import "weiss/engine/internal/model/observable"

// Column is the name of a column, or of a [Family], taken apart for writing it in another notation.
type Column struct {
	Kind     ColumnKind
	Axes     string // x, y, z or n for each operator: "z" in each_z, and "xy" in corr_xy and in sx1*sy4
	Sites    []int  // of each operator of a ColumnProduct
	Distance int    // the [DistanceNumber]
}

// ColumnKind is the form of a name. Later releases may add kinds.
type ColumnKind string

// The kinds.
const (
	ColumnEach       = ColumnKind(observable.Each)        // each_z
	ColumnStaggered  = ColumnKind(observable.Staggered)   // staggered_z
	ColumnVariance   = ColumnKind(observable.Variance)    // variance_z
	ColumnCorrelator = ColumnKind(observable.Correlation) // corr_xy, corr_xy_2
	ColumnProduct    = ColumnKind(observable.Product)     // sz0, n3, sx1*sy4
)

// ParseColumn takes apart a name from [Settings.Columns] or [Settings.Observe]. It returns the zero Column for one
// that has no parts, such as mx, energy or that of a [Derived] column.
func ParseColumn(name string) Column {
	parts := observable.ParseColumn(name)
	return Column{Kind: ColumnKind(parts.Kind), Axes: parts.Axes, Sites: parts.Sites, Distance: parts.Shell}
}
