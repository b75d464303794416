package quench

import (
	"slices"
	"sync"

	"weiss/engine/internal/model/geometry"
	"weiss/engine/internal/model/observable"
	"weiss/engine/internal/model/spin"
)

// Family is an observable with a column for each site, such as each_z, or for each distance, such as corr_zz.
type Family struct {
	Name    string
	Columns []string // by site, as [Settings.SitePositions] are, or by rising distance
	// Distances holds that of each column, and is nil for a family of sites. On a graph it counts edges.
	Distances []float64
}

// Families returns those among the observables of valid settings.
func (s Settings) Families() []Family {
	var families []Family
	shells := sync.OnceValue(s.geometry().Shells)
	for _, text := range s.Observe {
		if name, _ := observable.Parse(text); name.IsFamily() {
			families = append(families, s.family(name, shells))
		}
	}
	return families
}

func (s Settings) family(name observable.Name, shells func() *geometry.Shells) Family {
	f := Family{Name: name.String()}
	if name.Kind == observable.Each {
		for site := range s.SiteCount() {
			f.Columns = append(f.Columns, spin.Factor{Site: site, Axis: name.Axes[0]}.Name())
		}
		return f
	}

	f.Distances = slices.Clone(shells().Distances)
	for i := range f.Distances {
		f.Columns = append(f.Columns, name.At(i+1).String())
	}
	return f
}

// Distances returns those between the sites, rising. corr_zz_1 is at the first.
func (s Settings) Distances() []float64 { return s.geometry().Shells().Distances }

// DistanceNumber returns 2 for a column such as corr_zz_2, and 0 for one that has no distance.
func DistanceNumber(column string) int {
	name, _ := observable.Parse(column)
	return name.Shell
}

// Columns returns the names of the series that valid settings give: Observe with each [Family]
// written out, and then the Derived. A column that is asked for twice has its first place.
func (s Settings) Columns() []string {
	families := map[string][]string{}
	for _, family := range s.Families() {
		families[family.Name] = family.Columns
	}

	var columns []string
	seen := map[string]bool{}
	for _, observed := range s.Observe {
		names, isFamily := families[observed]
		if !isFamily {
			names = []string{observed}
		}
		for _, name := range names {
			if !seen[name] {
				seen[name] = true
				columns = append(columns, name)
			}
		}
	}

	for _, d := range s.Derived {
		columns = append(columns, d.Name)
	}
	return columns
}
