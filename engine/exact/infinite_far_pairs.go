package exact

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/geometry"
	"weiss/engine/quench"
)

// A power law couples pairs that no box of an order holds, and the change between orders understates what they do.
// Each is weak and far away, so together they act much as a weak coupling of all pairs would. Their effect is taken
// from a small box, as the change when their whole strength is spread evenly over its pairs.

// summedRadius is as far as pairs are summed one by one. Beyond it, their sum is an integral.
const summedRadius = 32

func checkInfinitePower(s quench.Settings) error {
	axes := extendedAxes(s)
	switch isCutOff := s.Cutoff > 0 && s.Cutoff <= summedRadius; {
	case s.Power == nil:
		return nil
	case s.Kac:
		return refuse(s, "kac", "depends on the size of the lattice; divide the couplings by its factor yourself")
	case *s.Power <= float64(axes) && !isCutOff:
		const format = "falls too slowly: on the infinite lattice a site's couplings add up only for a power above %d"
		return refuse(s, "power", fmt.Sprintf(format, axes))
	}
	return nil
}

// missingWeight returns Σ 1/r^power over a site's partners that share no box of an order with it.
func (l infiniteLattice) missingWeight(order int) float64 {
	law := geometry.PowerLaw{Power: *l.settings.Power, Cutoff: l.settings.Cutoff}
	lattice := endlessOf(l.settings)

	var missing, partners float64
	for s, r := range lattice.Within(summedRadius) {
		sides := l.axes // of the least box that holds the pair, added up
		for _, cells := range s.Cells {
			sides += max(cells, -cells)
		}
		if sides > order {
			missing += law.Weight(r)
		}
		partners++
	}

	// With n partners within R in d dimensions, those beyond it add n·d·R^−power/(power − d).
	if isCutOff := law.Cutoff > 0 && law.Cutoff <= summedRadius; !isCutOff {
		d := float64(l.axes)
		missing += partners * d * law.Weight(summedRadius) / (law.Power - d)
	}
	return missing / float64(lattice.CellSites())
}

// probeBox has twelve sites.
func (l infiniteLattice) probeBox() box {
	switch l.settings.Geometry {
	case quench.Honeycomb:
		return box{0, 2, 3}
	case quench.Kagome:
		return box{0, 2, 2}
	}
	return [...]box{1: {0, 0, 12}, 2: {0, 3, 4}, 3: {2, 2, 3}}[l.axes]
}

// farPairErrors returns, for each observable of the boxes, what the pairs that an order lacks may do to it.
func (l infiniteLattice) farPairErrors(ctx context.Context, order int, times []float64) (map[string][]float64, error) {
	// A round factor, for the smallness of the probe. TestFarPairsAreInTheError holds the errors against a closed form.
	const margin = 2
	if l.settings.Power == nil {
		return nil, nil
	}
	missing := l.missingWeight(order)
	if missing == 0 {
		return nil, nil
	}

	plain := l.boxSettings(l.probeBox(), 0)
	plain.Boundary = quench.Periodic // so that a site has all its neighbours, and responds as in the lattice
	without, err := l.solveProbe(ctx, plain, times)
	if err != nil {
		return nil, err
	}
	sites := float64(plain.SiteCount())
	with, err := l.solveProbe(ctx, withAllPairs(plain, missing/(sites-1)), times)
	if err != nil {
		return nil, err
	}

	changes := changesByName(with, without)
	for _, change := range changes {
		floats.Scale(margin/sites, change)
	}
	return changes, nil
}

func (l infiniteLattice) solveProbe(ctx context.Context, s quench.Settings, times []float64) (curves, error) {
	m, err := model.BuildAt(s, rowTimes(s))
	if err != nil {
		return nil, err
	}
	columns, _ := model.NewColumns(m, s) // no box comes near their limit
	placed, _ := newPlacing(m, columns, times, InfiniteMemory)
	for _, name := range columns.Names {
		placed.shares = append(placed.shares, l.share(m, name, 0))
	}
	return boxTask{placings: []placing{placed}}.solve(ctx, func(float64) {})
}

// withAllPairs adds a share of each coupling on every pair of sites.
func withAllPairs(s quench.Settings, share float64) quench.Settings {
	couplings := []struct {
		axes     string
		schedule quench.Schedule
		formula  string
	}{
		{axes: "xx", schedule: s.JX, formula: s.Formulas.JX},
		{axes: "yy", schedule: s.JY, formula: s.Formulas.JY},
		{axes: "zz", schedule: s.J, formula: s.Formulas.J},
		{axes: "nn", schedule: s.JN, formula: s.Formulas.JN},
	}
	for _, c := range couplings {
		var scaled quench.Schedule
		for _, point := range c.schedule {
			scaled = append(scaled, quench.Point{Time: point.Time, Value: share * point.Value})
		}
		if c.formula != "" {
			c.formula = fmt.Sprintf("%g*(%s)", share, c.formula)
		}
		for j := range s.SiteCount() {
			for k := range j {
				s.Bonds = append(s.Bonds, quench.Bond{Sites: [2]int{k, j}, Axes: c.axes, J: scaled})
				s.Formulas.Bonds = append(s.Formulas.Bonds, c.formula)
			}
		}
	}
	return s
}
