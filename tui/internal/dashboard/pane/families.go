package pane

import (
	"slices"

	"weiss/engine"
	"weiss/tui/internal/report/spatial"
)

// families holds a run's observables of sites and distances.
type families struct {
	all     []spatial.Family
	isLine  bool // the sites are drawn by number, and not by place
	inSweep bool

	snapshot *engine.Snapshot
	places   [][3]float64
	planes   map[float64]spatial.Plane // by aspect; laying one out takes a look at every pair of sites
}

// follow takes up a snapshot, and keeps the planes if its sites are where they were.
func (f *families) follow(snapshot *engine.Snapshot) {
	if snapshot == f.snapshot {
		return
	}
	f.snapshot = snapshot
	f.all = spatial.Families(snapshot)
	if len(f.all) == 0 {
		return
	}
	if places := snapshot.Settings.SitePositions(); f.planes == nil || !slices.Equal(places, f.places) {
		f.places = places
		f.isLine = spatial.IsLine(places)
		f.planes = map[float64]spatial.Plane{}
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

func (f *families) lattice(column string) (spatial.Family, bool)    { return f.find(true, column) }
func (f *families) correlator(column string) (spatial.Family, bool) { return f.find(false, column) }

// cone is a correlator. On a chain it is the sites themselves, if the column is one of them or there is no correlator.
func (f *families) cone(column string) (spatial.Family, bool) {
	correlator, hasCorrelator := f.correlator(column)
	sites, hasSites := f.lattice(column)
	if hasSites && f.isLine && (!hasCorrelator || slices.Contains(sites.Columns, column)) {
		return sites, true
	}
	return correlator, hasCorrelator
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

// column returns the series that stands for an observable on the first chart: itself, the first
// of its family, or the default if the run lacks it.
func (d Data) column(observable string) string {
	if _, found := SeriesOf(d.Snapshot, observable); found || len(d.Observables) == 0 {
		return observable
	}
	for _, family := range d.families.all {
		if family.Name == observable {
			return family.Columns[0]
		}
	}
	return d.defaultColumn()
}

// defaultColumn prefers a series with a reach of its own, which no other chart shows, and then one in no family.
func (d Data) defaultColumn() string {
	for _, series := range d.Observables {
		if series.OwnTrust {
			return series.Name
		}
	}
	for _, name := range d.Settings.Observe {
		if _, found := SeriesOf(d.Snapshot, name); found {
			return name
		}
	}
	if len(d.Settings.Derived) > 0 {
		return d.Settings.Derived[0].Name
	}
	if correlator, found := d.families.correlator(""); found {
		return correlator.Columns[0]
	}
	return d.Observables[0].Name
}
