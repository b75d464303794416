package quench

import (
	"errors"
	"fmt"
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
	var columns []string
	families, seen := s.Families(), map[string]bool{}
	for _, name := range s.Observe {
		names := []string{name}
		if len(families) > 0 && families[0].Name == name {
			names, families = families[0].Columns, families[1:]
		}
		for _, name := range names {
			if !seen[name] {
				columns, seen[name] = append(columns, name), true
			}
		}
	}
	for _, d := range s.Derived {
		columns = append(columns, d.Name)
	}
	return columns
}

func (s Settings) checkObservables() *Error {
	shells, columns := sync.OnceValue(s.geometry().Shells), len(s.Derived)
	for _, text := range s.Observe {
		if err := s.checkObservable(text, shells); err != nil {
			return &Error{Key: "observe", Value: text, Problem: err.Error()}
		}
		switch name, _ := observable.Parse(text); {
		case name.Kind == observable.Each:
			columns += s.SiteCount()
		case name.IsFamily():
			columns += len(shells().Distances)
		default:
			columns++
		}
		if columns > maxColumns {
			return &Error{Key: "observe", Value: text, Problem: fmt.Sprintf("brings the columns to %d; the limit is %d", columns, maxColumns)}
		}
	}
	for _, d := range s.Derived {
		parsed, _ := observable.ParseDerived(d.Formula)
		for _, text := range parsed.Observables {
			if err := s.checkObservable(text, shells); err != nil {
				return &Error{Key: derivedKey, Value: d.Name, Problem: fmt.Sprintf("in <%s>: %v", excerpt(text), err)}
			}
		}
	}
	return nil
}

func (s Settings) checkObservable(text string, shells func() *geometry.Shells) error {
	name, takesAxes := observable.Parse(text)
	switch {
	case text == "zz" && (len(s.Lattice)+len(s.Edges) == 0 || s.SiteCount() == 1):
		return errors.New("is a mean over a lattice's bonds, and there are none; use a product such as sz0*sz1")
	case name.Kind == observable.Staggered:
		return s.checkStaggered(shells)
	case name.Kind == observable.Correlation:
		return s.checkShell(name.Shell, shells)
	case takesAxes || slices.Contains(namedObservables, text):
		return nil
	}
	_, err := spin.ParseProduct(text, s.SiteCount())
	return err
}

func (s Settings) checkShell(shell int, shells func() *geometry.Shells) error {
	switch {
	case s.SiteCount() == 1 || !s.hasPairs():
		return errors.New("needs distances between sites: a lattice, positions or edges")
	case s.Sites > maxPositions:
		return fmt.Errorf("takes a graph of at most %d sites", maxPositions)
	case shell > len(shells().Distances):
		return fmt.Errorf("is past the last of the %d distances between these sites", len(shells().Distances))
	}
	return nil
}

func (s Settings) checkStaggered(shells func() *geometry.Shells) error {
	const instead = "; write your own signs as a derived formula, such as (<sz0> - <sz1> + <sz2>)/3"
	signs, bipartite := s.geometry().Sublattices()
	if !bipartite {
		return errors.New("needs two sublattices, and these bonds form loops of odd length" + instead)
	}
	for j := range s.Positions {
		for k := range j {
			if signs[j] == signs[k] && shells().Of(j, k) == 1 {
				return fmt.Errorf("takes positions to alternate by their number, and sites %d and %d are a closest pair%s", k, j, instead)
			}
		}
	}
	return nil
}
