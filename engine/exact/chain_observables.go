package exact

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/workers/parallel"
)

// negligibleOrbital is an entry that changes no contraction by as much as its rounding.
const negligibleOrbital = 1e-18

// wickSum is an observable as Pfaffians of the contractions G_pq = −i⟨γ_p γ_q⟩. The first two kinds of term have
// quicker ways than the last.
type wickSum struct {
	bilinears []bilinear
	// strings also have both operators of each place between their first and last.
	strings []bilinear
	others  []majoranaProduct
}

func (c *chain) wickSum(terms []spin.Term) wickSum {
	var sum wickSum
	for _, term := range terms {
		factors, multiple := c.placed(term.Factors)
		if multiple == 0 {
			continue
		}
		coeff := multiple * term.Coeff

		product, isBilinear := c.asBilinear(factors)
		switch {
		case isBilinear:
			product.coeff *= coeff
			sum.bilinears = append(sum.bilinears, product)
		case isAcross(factors):
			sum.strings = append(sum.strings, asString(coeff, factors[0], factors[1]))
		default:
			sum.others = append(sum.others, jordanWigner(coeff, factors))
		}
	}
	return sum
}

// asString takes two placed factors across the strings.
func asString(coeff float64, left, right spin.Factor) bilinear {
	first, sign := otherMajorana(left)
	if between := right.Site - left.Site - 1; between%2 == 1 {
		sign = -sign // each place between has σˣ = −(−i γ_2j γ_(2j+1))
	}
	return bilinear{coeff: coeff * sign / 4, first: first, last: ownMajorana(right)}
}

// chainObservables measures all the moments of a row together, since they share contractions.
type chainObservables struct {
	problem
	*chain
	sums []wickSum // by moment

	// Both of these are by Majorana operator, and 0 where there is none.
	lastPartner []int // the last operator that it is contracted with
	lastEnd     []int // the last operator of the furthest place that a string from it ends at
}

func newChainObservables(p problem, c *chain) *chainObservables {
	o := &chainObservables{problem: p, chain: c, lastPartner: make([]int, 2*c.modes), lastEnd: make([]int, 2*c.modes)}
	for _, name := range p.moments {
		o.add(c.wickSum(p.model.FewestTerms(name, 0)))
	}

	// A string contracts all the operators that it passes with each other.
	furthest := 0
	for index, last := range o.lastEnd {
		furthest = max(furthest, last)
		o.lastPartner[index] = max(o.lastPartner[index], furthest)
	}
	return o
}

func (o *chainObservables) add(sum wickSum) {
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

// measure returns the moments from the orbitals, with 0 for λ. It may return anything once ctx is cancelled.
func (o *chainObservables) measure(ctx context.Context, t float64, state []complex128) []float64 {
	values := make([]float64, len(o.moments))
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
		if o.changesInTime(o.moments[i]) {
			sum = o.wickSum(o.model.FewestTerms(o.moments[i], t))
		}
		values[i] = sum.value(ctx, contractions, strings)
	}
	return values
}

// value takes the stringPfaffians from each operator.
func (s wickSum) value(ctx context.Context, contractions contractionTable, strings [][]float64) float64 {
	total := 0.0
	for _, product := range s.bilinears {
		total += product.coeff * contractions.at(product.first, product.last)
	}
	for _, product := range s.strings {
		total += product.coeff * strings[product.first][product.last-product.first]
	}
	for _, product := range s.others {
		total += product.coeff * pfaffian(ctx, contractions.among(product.majoranas))
	}
	return total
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

// contract returns G_pq = 2 Im Σ_i W_pi W_qi*, summed over the orbitals that have reached both.
func (o *chainObservables) contract(ctx context.Context, state []complex128) contractionTable {
	const rowsPerTask = 16 // makes short rows worth handing to a core

	rows := o.rowsOf(state)
	firsts := make([]int, len(rows))
	ends := make([]int, len(rows))
	for p, row := range rows {
		firsts[p], ends[p] = support(row)
	}

	table := make(contractionTable, len(rows))
	_ = parallel.Ranges(ctx, len(rows), rowsPerTask, func(from, to int) { // the caller checks ctx
		for p := from; p < to; p++ {
			for q := p + 1; q <= o.lastPartner[p]; q++ {
				first := max(firsts[p], firsts[q])
				end := min(ends[p], ends[q])
				if first >= end {
					continue
				}
				skipped := q - p - len(table[p])
				table[p] = append(table[p], make([]float64, skipped)...)
				table[p] = append(table[p], 2*imag(cmplxs.Dot(rows[q][first:end], rows[p][first:end])))
			}
		}
	})
	return table
}

// support returns the range [first, end) outside which a row of the orbitals is negligible.
func support(row []complex128) (first, end int) {
	matters := func(w complex128) bool { return math.Abs(real(w))+math.Abs(imag(w)) > negligibleOrbital }
	first = max(0, slices.IndexFunc(row, matters))
	end = len(row)
	for end > 0 && !matters(row[end-1]) {
		end--
	}
	return first, end
}

// cost estimates the nanoseconds of measure, where an orbital covers so many places.
func (o *chainObservables) cost(spread float64) float64 {
	const (
		productCost = 0.5 // in a long sum
		entryCost   = 3   // to set up and pass over one entry of a matrix
		termCost    = 100 // of a small Pfaffian
	)
	width := 4 * spread // how many operators one is contracted with, on either side

	cost := entryCost * 2 * float64(o.modes*o.modes) // to find the supports
	for p := range o.lastPartner {
		partners := min(width, float64(max(0, o.lastPartner[p]-p)))
		cost += 2 * productCost * spread * partners

		stringLength := float64(max(0, o.lastEnd[p]-p))
		eliminating := productCost * math.Pow(min(stringLength, width), 2) / 3
		cost += stringLength * (entryCost*stringLength + termCost + eliminating)
	}
	for _, sum := range o.sums {
		cost += entryCost * float64(len(sum.bilinears)+len(sum.strings))
		for _, product := range sum.others {
			cost += termCost + pfaffianCost*math.Pow(float64(len(product.majoranas)), 3)
		}
	}
	return cost
}
