package geometry

// A pairTable holds a number for every pair of sites. On a lattice it holds one for each [Separation], so that its
// size grows with the sites and not with their square.
type pairTable struct {
	values        []float64
	rows, columns []int // the value of j and k is at rows[j] + columns[k]

	// A lattice has a block for each From and To. Along each axis, a block runs from 1 − side to side − 1 cells.
	cellSites int
	blockSize int
	strides   [3]int // within a block, with the first axis fastest
}

func (t *pairTable) at(j, k int) float64 { return t.values[t.rows[j]+t.columns[k]] }

// index returns the place of a separation among the values of a lattice.
func (t *pairTable) index(s Separation) int {
	block := s.From*t.cellSites + s.To
	centre := block*t.blockSize + t.blockSize/2
	return centre + s.Cells[0]*t.strides[0] + s.Cells[1]*t.strides[1] + s.Cells[2]*t.strides[2]
}

// separationAt is the inverse of index.
func (t *pairTable) separationAt(l Lattice, index int) Separation {
	block := index / t.blockSize
	s := Separation{From: block / t.cellSites, To: block % t.cellSites}
	for axis, side := range l.Sides {
		s.Cells[axis] = index/t.strides[axis]%(2*side-1) - (side - 1)
	}
	return s
}

// tabulate holds a function of the distance, for a geometry that has places.
func (g Geometry) tabulate(f func(r float64) float64) pairTable {
	if len(g.Sides) > 0 {
		return g.tabulateSeparations(func(s Separation) float64 { return f(g.length(s)) })
	}

	t := newMatrixTable(g.Sites)
	for j := range g.Sites {
		for k := range j {
			value := f(g.Distance(j, k))
			t.values[j*g.Sites+k] = value
			t.values[k*g.Sites+j] = value
		}
	}
	return t
}

// newMatrixTable has a zero for each j and k, row by row.
func newMatrixTable(sites int) pairTable {
	t := pairTable{values: make([]float64, sites*sites), rows: make([]int, sites), columns: make([]int, sites)}
	for site := range sites {
		t.rows[site] = site * sites
		t.columns[site] = site
	}
	return t
}

func (g Geometry) tabulateSeparations(f func(Separation) float64) pairTable {
	t := pairTable{cellSites: g.CellSites(), blockSize: 1}
	for axis, side := range g.Sides {
		t.strides[axis] = t.blockSize
		t.blockSize *= 2*side - 1
	}

	t.values = make([]float64, t.cellSites*t.cellSites*t.blockSize)
	for i := range t.values {
		t.values[i] = f(t.separationAt(g.Lattice, i))
	}

	// The index is linear in the separation, so the way from j to k can go through site 0.
	t.rows = make([]int, g.Sites)
	t.columns = make([]int, g.Sites)
	for site := range g.Sites {
		t.rows[site] = t.index(g.separation(site, 0))
		t.columns[site] = t.index(g.separation(0, site)) - t.index(Separation{})
	}
	return t
}

// tabulateSteps holds the least number of edges between two sites of a graph, and 0 where none lead across. It searches
// breadth first from each site, which is shorter than copying the graph into the types of gonum's graph/traverse.
func (g Geometry) tabulateSteps() pairTable {
	t := newMatrixTable(g.Sites)
	neighbours := g.neighbours()
	for from := range g.Sites {
		steps := t.values[t.rows[from]:]
		for queue := []int{from}; len(queue) > 0; queue = queue[1:] {
			site := queue[0]
			for _, next := range neighbours[site] {
				if next != from && steps[next] == 0 {
					steps[next] = steps[site] + 1
					queue = append(queue, next)
				}
			}
		}
	}
	return t
}
