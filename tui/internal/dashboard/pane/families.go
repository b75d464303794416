package pane

import (
	"slices"

	"weiss/engine"
	"weiss/tui/internal/report/spatial"
)

// families holds a run's observables of sites and distances.
type families struct {
	all    []spatial.Family
	isLine bool

	snapshot *engine.Snapshot
	places   [][3]float64
	planes   map[float64]spatial.Plane // by aspect; laying one out takes a look at every pair of sites
}

func (f *families) follow(snapshot *engine.Snapshot) {
	if snapshot == f.snapshot {
		return
	}
	f.snapshot, f.all = snapshot, spatial.Families(snapshot)
	if len(f.all) == 0 {
		return
	}
	if places := snapshot.Settings.SitePositions(); f.planes == nil || !slices.Equal(places, f.places) {
		f.places, f.isLine, f.planes = places, spatial.IsLine(places), map[float64]spatial.Plane{}
	}
}

func (f *families) plane(aspect float64) spatial.Plane {
	if _, known := f.planes[aspect]; !known {
		f.planes[aspect] = spatial.Flatten(f.places, aspect)
	}
	return f.planes[aspect]
}

// find returns the family of sites, or of distances, that has the column, or else the first.
func (f *families) find(ofSites bool, column string) (found spatial.Family, exists bool) {
	for _, family := range f.all {
		if family.OfSites() == ofSites && (!exists || slices.Contains(family.Columns, column)) {
			found, exists = family, true
		}
	}
	return found, exists
}

func (f *families) lattice(column string) (spatial.Family, bool) { return f.find(true, column) }

// cone is a correlator, or on a chain the sites themselves.
func (f *families) cone(column string) (spatial.Family, bool) {
	correlator, observed := f.find(false, column)
	if sites, found := f.lattice(column); found && f.isLine && (!observed || slices.Contains(sites.Columns, column)) {
		return sites, true
	}
	return correlator, observed
}

// FamilyOf returns the observable, such as each_z, that a column belongs to, or else the column itself.
func (d Data) FamilyOf(column string) string {
	for _, family := range d.families.all {
		if slices.Contains(family.Columns, column) && !slices.Contains(d.Settings.Observe, column) {
			return family.Name
		}
	}
	return column
}

// column returns the series that stands for an observable on the first chart: itself, or the first
// of its family. For one that the run lacks, it prefers one with a reach of its own, which no other
// chart shows, and then one that is in no family.
func (d Data) column(observable string) string {
	if _, found := SeriesOf(d.Snapshot, observable); found || len(d.Observables) == 0 {
		return observable
	}
	if index := slices.IndexFunc(d.families.all, func(f spatial.Family) bool { return f.Name == observable }); index >= 0 {
		return d.families.all[index].Columns[0]
	}
	if own := slices.IndexFunc(d.Observables, func(series engine.Series) bool { return series.OwnTrust }); own >= 0 {
		return d.Observables[own].Name
	}
	for _, name := range d.Settings.Observe {
		if _, found := SeriesOf(d.Snapshot, name); found {
			return name
		}
	}
	if len(d.Settings.Derived) > 0 {
		return d.Settings.Derived[0].Name
	}
	if correlator, found := d.families.find(false, ""); found {
		return correlator.Columns[0]
	}
	return d.Observables[0].Name
}
