package sector

import (
	"context"
	"errors"
	"slices"

	"weiss/engine/internal/model"
)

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

var errNoGroup = errors.New("the run's symmetries do not form a group on its sites")

// GroupOf reads a [Group.Table].
func GroupOf(sites int, table []int) (*Group, error) {
	const mostSymmetries = 4096
	if sites > MaxSites || len(table) == 0 || len(table)%(sites+2) != 0 || len(table) > mostSymmetries*(sites+2) {
		return nil, errNoGroup
	}
	g := &Group{sites: sites}
	for row := range slices.Chunk(table, sites+2) {
		e := element{permutation: new(permutation), flip: row[sites] == 1, sign: float64(row[sites+1])}
		for site, to := range row[:sites] {
			if to < 0 || to >= sites || slices.Index(row, to) != site {
				return nil, errNoGroup
			}
			e.permutation[site] = uint8(to)
		}
		g.elements = append(g.elements, e)
	}
	if !g.isClosed() {
		return nil, errNoGroup
	}
	return g, nil
}

// isClosed reports whether the product of any two elements is listed once, with the product of their signs.
func (g *Group) isClosed() bool {
	type move struct {
		permutation
		flip bool
	}
	signs := map[move]float64{}
	for _, e := range g.elements {
		signs[move{*e.permutation, e.flip}] = e.sign
	}
	for _, a := range g.elements {
		for _, b := range g.elements {
			product := move{flip: a.flip != b.flip}
			for site, to := range b.permutation[:g.sites] {
				product.permutation[site] = a.permutation[to]
			}
			if a.sign*a.sign != 1 || signs[product] != a.sign*b.sign {
				return false
			}
		}
	}
	return len(signs) == len(g.elements)
}

// NewFromTable lists the sector of a stored group, whatever [Symmetries] would find now.
func NewFromTable(ctx context.Context, m *model.Model, table []int) (*Basis, error) {
	group, err := GroupOf(m.Sites, table)
	if err != nil {
		return nil, err
	}
	return newBasis(ctx, m, group)
}
