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

func (s stage) transposed() stage {
	back := make(stage, len(s))
	for i, p := range s {
		back[i] = patch{p.to, p.from, p.matrix.T()}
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

// addStages takes several vectors through stages. place[parts·element + part] is where an element lies
// in the mixer's stretch, or −1 if it is zero. Afterwards the elements lie in that order from out.
func (m *mixer) addStages(stages []stage, place []int, parts int) {
	const mostSparse = 4 // inputs of a patch, above which Fold is quicker
	// For the cache's sake stages take turns with two buffers, whose gaps break up strides that are powers of two.
	spaced := func(i int) int { return i + i/32 + i/1024 }
	buffers := [2]int{m.reserve(spaced(len(place))), m.reserve(spaced(len(place)))}
	for n, s := range stages {
		m.out = buffers[n%2]
		next := make([]int, len(place))
		for i := range next {
			next[i] = m.out + i
			if n+1 < len(stages) {
				next[i] = m.out + spaced(i)
			}
		}
		if longest := len(slices.MaxFunc(s, func(a, b patch) int { return len(a.to) - len(b.to) }).to); longest > mostSparse {
			m.addDenseStage(s, place, next, parts, longest)
		} else {
			m.addSparseStage(s, place, next, parts)
		}
		place = next
	}
}

func (m *mixer) addSparseStage(s stage, place, next []int, parts int) {
	rows := make(sparseRows, next[len(next)-1]+1-m.out)
	for _, p := range s {
		for part := range parts {
			for i, to := range p.to {
				for k, from := range p.from {
					if at := place[parts*from+part]; at >= 0 {
						rows.add(next[parts*to+part]-m.out, at, p.matrix.At(i, k))
					}
				}
			}
		}
	}
	m.passes = append(m.passes, &pass{first: m.out, end: m.out + len(rows), tiles: rows.table()})
}

func (m *mixer) addDenseStage(s stage, place, next []int, parts, longest int) {
	pass, folded := m.addFoldPass((longest+1)/2), map[mat.Matrix][][2][]float64{}
	for _, p := range s {
		if folded[p.matrix] == nil {
			folded[p.matrix] = foldColumns(p.matrix)
		}
		for part := range parts {
			var inputs [2][]input
			for k, shapes := range folded[p.matrix] {
				if at := place[parts*p.from[k]+part]; at >= 0 {
					inputs[0], inputs[1] = append(inputs[0], input{at, shapes[0]}), append(inputs[1], input{at, shapes[1]})
				}
			}
			if len(inputs[0]) == 0 { // the outputs must still be cleared
				inputs[0] = []input{{at: pass.spare}}
			}
			outputs := slices.Repeat([][2]int{{pass.spare, pass.spare}}, (len(p.to)+1)/2)
			for i, to := range p.to {
				outputs[i/2][i%2] = next[parts*to+part]
			}
			if len(p.to)%2 == 1 { // both of the pair are the same
				outputs[len(outputs)-1][1] = outputs[len(outputs)-1][0]
			}
			pass.addLine(inputs, outputs)
		}
	}
}

// foldColumns puts a matrix in the form of the Fold kernels: rows 2i and 2i + 1 make a pair of outputs,
// so each column goes in twice, as half their sum and as half their difference.
func foldColumns(matrix mat.Matrix) [][2][]float64 {
	rows, columns := matrix.Dims()
	folded := make([][2][]float64, columns)
	for k := range folded {
		even, odd := make([]float64, (rows+1)/2), make([]float64, (rows+1)/2)
		for i := range even {
			first, second := matrix.At(2*i, k), matrix.At(min(2*i+1, rows-1), k)
			even[i], odd[i] = (first+second)/2, (first-second)/2
		}
		folded[k] = [2][]float64{even, odd}
	}
	return folded
}
