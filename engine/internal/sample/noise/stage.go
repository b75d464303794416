package noise

import (
	"slices"

	"gonum.org/v1/gonum/mat"
)

// A stage is a linear map on a vector with an element for each site, as small dense matrices that each
// act on some of the elements. Together they write every element once.
type stage []patch

// A patch sets the elements to[i] to Σ_k matrix[i, k]·from[k]. Patches often share a matrix.
type patch struct {
	from, to []int
	matrix   mat.Matrix
}

// patchOn returns a patch that writes the elements which it reads.
func patchOn(elements []int, matrix mat.Matrix) patch {
	return patch{from: elements, to: elements, matrix: matrix}
}

func (s stage) transposed() stage {
	back := make(stage, len(s))
	for i, p := range s {
		back[i] = patch{from: p.to, to: p.from, matrix: p.matrix.T()}
	}
	return back
}

// squared applies the squares of the stage's coefficients, which carry variances as it carries amplitudes.
func (s stage) squared(variances []float64) []float64 {
	out := make([]float64, len(variances))
	for _, p := range s {
		for i, to := range p.to {
			for k, from := range p.from {
				coefficient := p.matrix.At(i, k)
				out[to] += coefficient * coefficient * variances[from]
			}
		}
	}
	return out
}

func (s stage) largestPatch() int {
	largest := 0
	for _, p := range s {
		largest = max(largest, len(p.to))
	}
	return largest
}

// Patches up to this size go through Sparse, and larger ones through Fold, which is then quicker: it loads an input
// once for a whole tile of outputs.
const largestSparsePatch = 4

// A placement says where some vectors lie in a mixer's array, with their elements interleaved.
type placement struct {
	vectors int
	places  []int
}

// of returns the place of an element, or noPlace if it is zero.
func (p placement) of(element, vector int) int { return p.places[p.vectors*element+vector] }

// withGaps spaces out places, so that strides that are powers of two do not fall on the same lines of the cache.
func withGaps(i int) int { return i + i/32 + i/1024 }

// addStages takes vectors through stages. Afterwards their elements lie in order from out.
func (m *mixer) addStages(stages []stage, from placement) {
	// Stages take turns with two buffers, for the cache's sake.
	size := len(from.places)
	buffers := [2]int{m.reserve(withGaps(size)), m.reserve(withGaps(size))}

	for n, s := range stages {
		m.out = buffers[n%2]
		to := placement{vectors: from.vectors, places: make([]int, size)}
		for i := range to.places {
			to.places[i] = m.out + withGaps(i)
			if n == len(stages)-1 {
				to.places[i] = m.out + i
			}
		}

		if s.largestPatch() > largestSparsePatch {
			m.addDenseStage(s, from, to)
		} else {
			m.addSparseStage(s, from, to)
		}
		from = to
	}
}

func (m *mixer) addSparseStage(s stage, from, to placement) {
	first, last := to.places[0], to.places[len(to.places)-1]
	rows := make(sparseRows, last+1-first)
	for _, p := range s {
		for vector := range from.vectors {
			for i, written := range p.to {
				row := to.of(written, vector) - first
				for k, read := range p.from {
					if place := from.of(read, vector); place != noPlace {
						rows.add(row, place, p.matrix.At(i, k))
					}
				}
			}
		}
	}
	m.addSparsePass(first, rows)
}

func (m *mixer) addDenseStage(s stage, from, to placement) {
	pass := m.addFoldPass((s.largestPatch() + 1) / 2)
	folded := map[mat.Matrix][]foldedColumn{}
	for _, p := range s {
		if folded[p.matrix] == nil {
			folded[p.matrix] = foldColumns(p.matrix)
		}
		for vector := range from.vectors {
			var even, odd []input
			for k, column := range folded[p.matrix] {
				if place := from.of(p.from[k], vector); place != noPlace {
					even = append(even, input{place: place, shape: column.even})
					odd = append(odd, input{place: place, shape: column.odd})
				}
			}
			if len(even) == 0 { // the outputs must still be cleared
				even = []input{{place: pass.zero}}
			}

			var outputs [][2]int
			for pair := range slices.Chunk(p.to, 2) { // a last odd element makes a pair with itself
				outputs = append(outputs, [2]int{to.of(pair[0], vector), to.of(pair[len(pair)-1], vector)})
			}
			pass.addLine([2][]input{even, odd}, outputs)
		}
	}
}

// A foldedColumn is a column in the form of the Fold kernels. Rows 2i and 2i + 1 make a pair of outputs,
// so the column goes in twice: as half their sum, and as half their difference.
type foldedColumn struct{ even, odd []float64 }

func foldColumns(matrix mat.Matrix) []foldedColumn {
	rows, columns := matrix.Dims()
	pairs := (rows + 1) / 2
	folded := make([]foldedColumn, columns)
	for k := range folded {
		even, odd := make([]float64, pairs), make([]float64, pairs)
		for i := range pairs {
			first := matrix.At(2*i, k)
			second := matrix.At(min(2*i+1, rows-1), k)
			even[i] = (first + second) / 2
			odd[i] = (first - second) / 2
		}
		folded[k] = foldedColumn{even: even, odd: odd}
	}
	return folded
}
