package sector

import (
	"context"
	"errors"
	"slices"

	"weiss/engine/internal/model"
)

// mostStoredSymmetries bounds the work that a damaged file can cause, since isClosed multiplies all pairs.
// It is above the 2592 that 3×3×3 has with the flip.
const mostStoredSymmetries = 4096

var errNoGroup = errors.New("the run's symmetries do not form a group on its sites")

// Table writes the group out for a run file. Each symmetry is where it sends each site, then 1 if
// it flips the spins, then its eigenvalue on the start.
func (g *Group) Table() []int {
	var table []int
	for _, e := range g.elements {
		for _, site := range e.permutation[:g.sites] {
			table = append(table, int(site))
		}
		flip := 0
		if e.flip {
			flip = 1
		}
		table = append(table, flip, int(e.sign))
	}
	return table
}

// NewFromTable lists the sector of a stored group, whatever [Symmetries] would find now.
func NewFromTable(ctx context.Context, m *model.Model, table []int) (*Basis, error) {
	group, err := GroupOf(m.Sites, table)
	if err != nil {
		return nil, err
	}
	return newBasis(ctx, m, group)
}

// GroupOf reads a [Group.Table].
func GroupOf(sites int, table []int) (*Group, error) {
	rowLength := sites + 2
	hasWholeRows := len(table) > 0 && len(table)%rowLength == 0
	if sites > MaxSites || !hasWholeRows || len(table) > mostStoredSymmetries*rowLength {
		return nil, errNoGroup
	}

	g := &Group{sites: sites}
	for row := range slices.Chunk(table, rowLength) {
		targets, flip, sign := row[:sites], row[sites], row[sites+1]
		if !isPermutation(targets) {
			return nil, errNoGroup
		}
		move := newPermutation(sites, func(site int) int { return targets[site] })
		g.elements = append(g.elements, element{permutation: &move, flip: flip == 1, sign: float64(sign)})
	}
	if !g.isClosed() {
		return nil, errNoGroup
	}
	return g, nil
}

func isPermutation(targets []int) bool {
	for site, to := range targets {
		if to < 0 || to >= len(targets) || slices.Index(targets, to) != site {
			return false
		}
	}
	return true
}

// isClosed reports whether the product of any two elements is listed once, with the product of their signs.
func (g *Group) isClosed() bool {
	type unsigned struct {
		move permutation
		flip bool
	}
	signs := map[unsigned]float64{}
	for _, e := range g.elements {
		if e.sign != 1 && e.sign != -1 {
			return false
		}
		signs[unsigned{move: *e.permutation, flip: e.flip}] = e.sign
	}
	if len(signs) != len(g.elements) {
		return false
	}

	for _, a := range g.elements {
		for _, b := range g.elements {
			product := unsigned{move: a.after(b.permutation, g.sites), flip: a.flip != b.flip}
			if signs[product] != a.sign*b.sign {
				return false
			}
		}
	}
	return true
}
