package sector

import (
	"slices"

	"weiss/engine/internal/model/spin"
)

// BlockOperator acts on vectors of [Blocks]. It stores neither a matrix nor a diagonal.
//
// The entries of a product of Pauli matrices are a factor from the outer sites, which is the same for a whole block,
// times one from the inner sites. Terms are grouped by the second, so that it is applied once for each group.
type BlockOperator struct {
	blocks   *Blocks
	diagonal []diagonalTerm
	plain    []blockHop // real, and with no σᶻ or σʸ on an inner site
	signed   []signedHops
	unmoved  []order // by element: how it permutes a block, with no site flipped
}

// outerTerm is coeff·parity(z AND NOT state), for a state of the outer sites.
type outerTerm struct {
	z     uint32
	coeff float64
}

func (t outerTerm) at(state uint32) float64 { return t.coeff * parity(t.z&^state) }

// diagonalTerm is an outerTerm times parity(innerZ AND the inner state).
type diagonalTerm struct {
	outerTerm
	innerZ uint8
}

// blockHop is the terms that flip the same sites.
type blockHop struct {
	flip      uint32
	outerFlip uint32  // the outer sites of flip, packed
	orders    []order // Blocks.ordersAfter its inner sites
	terms     []outerTerm
}

// signedHops share the factor parity(innerZ AND NOT the inner state), and perhaps a factor i.
type signedHops struct {
	innerZ    uint8
	imaginary bool
	signs     *[BlockLength]float64 // that parity, by inner state
	hops      []blockHop
}

// Operator projects a sum of terms, which need not be symmetric. It is not safe for concurrent use,
// but its result is.
func (b *Blocks) Operator(terms []spin.Term) *BlockOperator {
	o := &BlockOperator{blocks: b, unmoved: b.ordersAfter(0)}
	for _, term := range b.group.average(terms) {
		phase := term.phase()
		sign := real(phase) + imag(phase) // one of them is 0
		outer := outerTerm{z: pack(term.z, b.outer), coeff: term.coeff * sign}
		innerZ := uint8(pack(term.z, b.inner))

		if term.x == 0 {
			outer.coeff *= parity(uint32(innerZ)) // parity(z AND NOT l) = parity(z)·parity(z AND l)
			o.diagonal = append(o.diagonal, diagonalTerm{outerTerm: outer, innerZ: innerZ})
		} else {
			hops := o.hopsWith(innerZ, imag(phase) != 0)
			*hops = b.appendTerm(*hops, term.x, outer)
		}
	}
	return o
}

// hopsWith returns the group of hops that have this inner factor, which it begins if there is none.
func (o *BlockOperator) hopsWith(innerZ uint8, imaginary bool) *[]blockHop {
	if innerZ == 0 && !imaginary {
		return &o.plain
	}
	isSame := func(s signedHops) bool { return s.innerZ == innerZ && s.imaginary == imaginary }
	if i := slices.IndexFunc(o.signed, isSame); i >= 0 {
		return &o.signed[i].hops
	}

	signs := new([BlockLength]float64)
	for state := range signs {
		signs[state] = parity(uint32(innerZ &^ uint8(state)))
	}
	o.signed = append(o.signed, signedHops{innerZ: innerZ, imaginary: imaginary, signs: signs})
	return &o.signed[len(o.signed)-1].hops
}

// appendTerm takes the terms in the order of [Group.average].
func (b *Blocks) appendTerm(hops []blockHop, flip uint32, term outerTerm) []blockHop {
	if len(hops) == 0 || hops[len(hops)-1].flip != flip {
		innerFlip := uint8(pack(flip, b.inner))
		hops = append(hops, blockHop{flip: flip, outerFlip: pack(flip, b.outer), orders: b.ordersAfter(innerFlip)})
	}
	last := &hops[len(hops)-1]
	last.terms = append(last.terms, term)
	return hops
}

// sourcesOnStack is how many hops one group may have before their list goes on the heap. Garbage from there would let
// the heap grow to twice the size of the vectors.
const sourcesOnStack = 128

// ApplyRows sets dst to len(dst) rows of the operator times src, from row first on. Both numbers
// are multiples of BlockLength.
func (o *BlockOperator) ApplyRows(dst, src []complex128, first int) {
	var unsigned block
	sources := make([]source, 0, sourcesOnStack)
	for i := first / BlockLength; len(dst) > 0; i++ {
		rows := (*block)(dst)
		dst = dst[BlockLength:]
		orbit := &o.blocks.orbits[i]

		o.setDiagonal(rows, blockAt(src, i), orbit.least)
		o.addHops(rows, src, orbit, o.plain, sources)
		for _, part := range o.signed {
			clear(unsigned[:])
			o.addHops(&unsigned, src, orbit, part.hops, sources)
			addSigned(rows, &unsigned, part.signs, part.imaginary)
		}
		if orbit.fixing != nil {
			o.averageCopies(rows, orbit.fixing)
		}
	}
}

func blockAt(vector []complex128, orbit int) *block { return (*block)(vector[orbit*BlockLength:]) }

// setDiagonal multiplies each src[l] by Σ_z c_z·parity(z AND l), where c_z sums the terms whose innerZ is z.
func (o *BlockOperator) setDiagonal(rows, src *block, outerState uint32) {
	if len(o.diagonal) == 0 {
		clear(rows[:])
		return
	}

	var values [BlockLength]float64
	for _, term := range o.diagonal {
		values[term.innerZ] += term.at(outerState)
	}
	hadamard(&values)
	for i := range rows {
		rows[i] = scale(values[i], src[i])
	}
}

// addHops takes sources empty, as scratch. A hop leads from the orbit's least state s to g·s′, for the least state s′
// of another orbit, and reads that orbit's block by
//
//	⟨g·s′, l XOR flip|ψ⟩ = sign(g)·⟨s′, g⁻¹(l XOR flip)|ψ⟩.
func (o *BlockOperator) addHops(rows *block, src []complex128, orbit *outerOrbit, hops []blockHop, sources []source) {
	b := o.blocks
	for _, h := range hops {
		coeff := 0.0
		for _, term := range h.terms {
			coeff += term.at(orbit.least)
		}
		if coeff == 0 {
			continue
		}

		to := b.places[orbit.least^h.outerFlip]
		coeff *= b.group.elements[to.element].sign * (orbit.scale / b.orbits[to.orbit].scale)
		values := blockAt(src, int(to.orbit))
		if to.element != 0 {
			fetch(values)
		}
		sources = append(sources, source{values: values, order: &h.orders[to.element], coeff: coeff})
	}
	addSources(rows, sources)
}

// averageCopies applies Σ sign(g)·g / (their number) over the elements that keep a block's outer state.
// Such a block holds each amplitude several times. Rounding must not drive the copies apart,
// since the operator is not Hermitian on their differences, which could then grow.
func (o *BlockOperator) averageCopies(rows *block, fixing []int) {
	uneven := *rows
	clear(rows[:])
	for _, e := range fixing {
		coeff := o.blocks.group.elements[e].sign / float64(len(fixing))
		addSources(rows, []source{{values: &uneven, order: &o.unmoved[e], coeff: coeff}})
	}
}
