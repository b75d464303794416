package sector

import (
	"slices"

	"weiss/engine/internal/model/spin"
)

// BlockOperator acts on vectors of [Blocks]. It stores neither a matrix nor a diagonal.
type BlockOperator struct {
	blocks   *Blocks
	diagonal []diagonalTerm
	plain    []blockHop // real, and with no σᶻ or σʸ on an inner site
	signed   []signedHops
	unmoved  []order
}

// outerTerm is coeff·parity(z AND NOT state), for the packed state of the outer sites.
type outerTerm struct {
	z     uint32
	coeff float64
}

func (t outerTerm) at(state uint32) float64 { return t.coeff * parity(t.z&^state) }

// diagonalTerm is an outerTerm times parity(inner AND the inner state).
type diagonalTerm struct {
	outerTerm
	inner uint8
}

// blockHop is the terms that flip the same sites.
type blockHop struct {
	flip, outerFlip uint32
	orders          []order
	terms           []outerTerm
}

// signedHops share the factor parity(z AND NOT the inner state), and perhaps a factor i.
type signedHops struct {
	z         uint8
	imaginary bool
	signs     *[BlockLength]float64
	hops      []blockHop
}

// Operator projects a sum of terms, which need not be symmetric. It is not safe for concurrent use,
// but its result is.
func (b *Blocks) Operator(terms []spin.Term) *BlockOperator {
	o := &BlockOperator{blocks: b, unmoved: b.ordersAfter(0)}
	for _, term := range b.group.average(terms) {
		phase, innerZ := term.phase(), uint8(pack(term.z, b.inner))
		outer := outerTerm{pack(term.z, b.outer), term.coeff * (real(phase) + imag(phase))}
		if term.x == 0 {
			outer.coeff *= parity(uint32(innerZ))
			o.diagonal = append(o.diagonal, diagonalTerm{outer, innerZ})
			continue
		}
		hops := o.hopsWith(innerZ, imag(phase) != 0)
		if len(*hops) == 0 || (*hops)[len(*hops)-1].flip != term.x {
			*hops = append(*hops, blockHop{flip: term.x, outerFlip: pack(term.x, b.outer), orders: b.ordersAfter(uint8(pack(term.x, b.inner)))})
		}
		last := &(*hops)[len(*hops)-1]
		last.terms = append(last.terms, outer)
	}
	return o
}

func (o *BlockOperator) hopsWith(z uint8, imaginary bool) *[]blockHop {
	if z == 0 && !imaginary {
		return &o.plain
	}
	i := slices.IndexFunc(o.signed, func(s signedHops) bool { return s.z == z && s.imaginary == imaginary })
	if i < 0 {
		signs := new([BlockLength]float64)
		for state := range signs {
			signs[state] = parity(uint32(z &^ uint8(state)))
		}
		i, o.signed = len(o.signed), append(o.signed, signedHops{z: z, imaginary: imaginary, signs: signs})
	}
	return &o.signed[i].hops
}

// ApplyRows sets dst to len(dst) rows of the operator times src, from row first on. Both numbers
// are multiples of BlockLength.
func (o *BlockOperator) ApplyRows(dst, src []complex128, first int) {
	var scratch block
	// Garbage from here would let the heap grow to twice the size of the vectors.
	sources := make([]source, 0, 128)
	for i := first / BlockLength; len(dst) > 0; i, dst = i+1, dst[BlockLength:] {
		rows, orbit := (*block)(dst), &o.blocks.orbits[i]
		o.setDiagonal(rows, (*block)(src[i*BlockLength:]), orbit.least)
		o.addHops(rows, src, orbit, o.plain, sources)
		for _, part := range o.signed {
			clear(scratch[:])
			o.addHops(&scratch, src, orbit, part.hops, sources)
			addSigned(rows, &scratch, part.signs, part.imaginary)
		}
		// Such a block holds each amplitude several times. Rounding must not drive the copies apart,
		// since the operator is not Hermitian on their differences, which could then grow.
		if orbit.fixing != nil {
			scratch, *rows = *rows, block{}
			for _, e := range orbit.fixing {
				addSources(rows, []source{{&scratch, &o.unmoved[e], o.blocks.group.elements[e].sign / float64(len(orbit.fixing))}})
			}
		}
	}
}

func (o *BlockOperator) setDiagonal(rows, src *block, outer uint32) {
	if len(o.diagonal) == 0 {
		clear(rows[:])
		return
	}
	var values [BlockLength]float64
	for _, term := range o.diagonal {
		values[term.inner] += term.at(outer)
	}
	hadamard(&values)
	for i := range rows {
		rows[i] = scale(values[i], src[i])
	}
}

// addHops takes sources empty, as scratch.
func (o *BlockOperator) addHops(rows *block, src []complex128, orbit *outerOrbit, hops []blockHop, sources []source) {
	b := o.blocks
	for _, h := range hops {
		coeff := 0.0
		for _, term := range h.terms {
			coeff += term.at(orbit.least)
		}
		if coeff != 0 {
			p := b.places[orbit.least^h.outerFlip]
			coeff *= b.group.elements[p.element].sign * (orbit.scale / b.orbits[p.orbit].scale)
			if p.element != 0 {
				fetch((*block)(src[int(p.orbit)*BlockLength:]))
			}
			sources = append(sources, source{(*block)(src[int(p.orbit)*BlockLength:]), &h.orders[p.element], coeff})
		}
	}
	addSources(rows, sources)
}
