package exact

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/workers/parallel"
)

const (
	// negligibleOrbital is an entry that changes no contraction by as much as its rounding.
	negligibleOrbital = 1e-18
	// rowsAtOnce makes short rows of contractions worth handing to a core.
	rowsAtOnce = 16
)

// wickSum is an observable as Pfaffians of the contractions G_pq = −i⟨γ_p γ_q⟩.
type wickSum struct {
	bilinears []bilinear
	// strings also have both operators of each place between their first and last.
	strings []bilinear
	others  []wickProduct
}

// wickProduct is coeff times the Pfaffian over some Majorana operators, in rising order.
type wickProduct struct {
	coeff     float64
	majoranas []int
}

func (c *chain) wickSum(terms []spin.Term) wickSum {
	var sum wickSum
	for _, term := range terms {
		factors, factor := c.placed(term.Factors)
		coeff := factor * term.Coeff
		product, isBilinear := c.asBilinear(factors)
		switch {
		case factor == 0:
		case isBilinear:
			product.coeff *= coeff
			sum.bilinears = append(sum.bilinears, product)
		case isAcross(factors):
			first, sign := otherMajorana(factors[0])
			between := factors[1].Site - factors[0].Site - 1
			sign *= float64(1 - between%2*2) // σˣ = −(−i γ_2j γ_(2j+1))
			sum.strings = append(sum.strings, bilinear{coeff * sign / 4, first, ownMajorana(factors[1])})
		default:
			sum.others = append(sum.others, newWickProduct(coeff, factors))
		}
	}
	return sum
}

// newWickProduct takes placed factors.
func newWickProduct(coeff float64, factors []spin.Factor) wickProduct {
	if len(factors) == 0 {
		return wickProduct{coeff: coeff}
	}
	written := jordanWigner(factors)
	product := wickProduct{coeff: coeff * written.coeff}
	for _, one := range written.majoranas {
		index := 2 * one.site
		if one.b {
			index++
		}
		product.majoranas = append(product.majoranas, index)
	}
	return product
}

// chainObservables measures all the moments of a row together, since they share contractions.
type chainObservables struct {
	problem
	*chain
	sums []wickSum // by moment
	// For each Majorana operator, these are the last that it is contracted with, and that a string from it ends in.
	lastPartner, lastEnd []int
}

func newChainObservables(p problem, c *chain) *chainObservables {
	o := &chainObservables{problem: p, chain: c, lastPartner: make([]int, 2*c.modes), lastEnd: make([]int, 2*c.modes)}
	for _, name := range p.names {
		sum := c.wickSum(p.model.FewestTerms(name, 0))
		o.sums = append(o.sums, sum)
		for _, product := range sum.bilinears {
			o.lastPartner[product.first] = max(o.lastPartner[product.first], product.last)
		}
		for _, product := range sum.strings {
			o.lastEnd[product.first] = max(o.lastEnd[product.first], product.last|1)
		}
		for _, product := range sum.others {
			for _, index := range product.majoranas {
				o.lastPartner[index] = max(o.lastPartner[index], product.majoranas[len(product.majoranas)-1])
			}
		}
	}
	furthest := 0
	for index, last := range o.lastEnd {
		furthest = max(furthest, last)
		o.lastPartner[index] = max(o.lastPartner[index], furthest)
	}
	return o
}

// measure returns the moments from the orbitals, with 0 for λ. It may return anything once ctx is cancelled.
func (o *chainObservables) measure(ctx context.Context, t float64, state []complex128) []float64 {
	values := make([]float64, len(o.names))
	contractions := o.contract(ctx, state)
	if ctx.Err() != nil {
		return values
	}
	strings := make([][]float64, len(o.lastEnd))
	err := parallel.Ranges(ctx, len(strings), 1, func(first, _ int) {
		if o.lastEnd[first] > 0 {
			strings[first] = stringPfaffians(ctx, contractions, first, o.lastEnd[first])
		}
	})
	if err != nil {
		return values
	}
	for i, sum := range o.sums {
		if o.names[i] == model.Energy && !o.drive.constant {
			sum = o.wickSum(o.model.FewestTerms(model.Energy, t))
		}
		for _, product := range sum.bilinears {
			values[i] += product.coeff * contractions.at(product.first, product.last)
		}
		for _, product := range sum.strings {
			values[i] += product.coeff * strings[product.first][product.last-product.first]
		}
		for _, product := range sum.others {
			values[i] += product.coeff * pfaffian(ctx, contractions.among(product.majoranas))
		}
	}
	return values
}

// contractionTable holds G_pq at [p][q − p], for q ≥ p. The rest of a row is zero, or else not needed.
type contractionTable [][]float64

func (c contractionTable) at(p, q int) float64 {
	if q-p >= len(c[p]) {
		return 0
	}
	return c[p][q-p]
}

// among returns the antisymmetric matrix for some operators in rising order.
func (c contractionTable) among(majoranas []int) [][]float64 {
	matrix := newSquare(len(majoranas))
	for i, p := range majoranas {
		for k := i + 1; k < len(majoranas) && majoranas[k]-p < len(c[p]); k++ {
			matrix[i][k] = c[p][majoranas[k]-p]
			matrix[k][i] = -matrix[i][k]
		}
	}
	return matrix
}

func newSquare(size int) [][]float64 {
	rows, entries := make([][]float64, size), make([]float64, size*size)
	for i := range rows {
		rows[i] = entries[i*size:][:size]
	}
	return rows
}

// contract returns G_pq = 2 Im Σ_i W_pi W_qi*, summed over the orbitals that have reached both.
func (o *chainObservables) contract(ctx context.Context, state []complex128) contractionTable {
	rows := slices.Collect(slices.Chunk(state, o.modes))
	firsts, ends := make([]int, len(rows)), make([]int, len(rows))
	counts := func(w complex128) bool { return math.Abs(real(w))+math.Abs(imag(w)) > negligibleOrbital }
	for p, row := range rows {
		firsts[p], ends[p] = max(0, slices.IndexFunc(row, counts)), len(row)
		for ends[p] > 0 && !counts(row[ends[p]-1]) {
			ends[p]--
		}
	}
	table := make(contractionTable, len(rows))
	_ = parallel.Ranges(ctx, len(rows), rowsAtOnce, func(from, to int) { // the caller checks ctx
		for p := from; p < to; p++ {
			for q := p + 1; q <= o.lastPartner[p]; q++ {
				first, end := max(firsts[p], firsts[q]), min(ends[p], ends[q])
				if first < end {
					table[p] = append(table[p], make([]float64, q-p-len(table[p]))...)
					table[p] = append(table[p], 2*imag(cmplxs.Dot(rows[q][first:end], rows[p][first:end])))
				}
			}
		}
	})
	return table
}

// cost estimates the nanoseconds of measure, where an orbital covers so many places.
func (o *chainObservables) cost(spread float64) float64 {
	const (
		productCost = 0.5 // in a long sum
		entryCost   = 3   // to set up and pass over one entry of a matrix
		termCost    = 100 // of a small Pfaffian
	)
	width := 4 * spread // how many operators one is contracted with, on either side
	cost := entryCost * 2 * float64(o.modes*o.modes)
	for p := range o.lastPartner {
		cost += 2 * productCost * spread * min(width, float64(max(0, o.lastPartner[p]-p)))
		size := float64(max(0, o.lastEnd[p]-p))
		cost += size * (entryCost*size + termCost + productCost*math.Pow(min(size, width), 2)/3)
	}
	for _, sum := range o.sums {
		cost += entryCost * float64(len(sum.bilinears)+len(sum.strings))
		for _, product := range sum.others {
			cost += termCost + math.Pow(float64(len(product.majoranas)), 3)/4
		}
	}
	return cost
}
