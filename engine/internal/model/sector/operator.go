package sector

import "weiss/engine/internal/model/spin"

// Operator is B†OB for the basis B. It stores no matrix.
type Operator struct {
	basis    *Basis
	diagonal []float64 // by vector; nil if it is zero
	hops     []hop
}

// hop is the terms that flip the same sites: ⟨s|O|s XOR flip⟩ = Σ coeff·parity(z AND NOT s).
type hop struct {
	flip       uint32
	terms      []hopTerm
	neighbours []place // see Basis.neighboursBy
}

type hopTerm struct {
	z     uint32
	coeff complex128
}

// rowsAtOnce keeps a stretch of the result, 8 kB, in the first-level cache across all hops.
const rowsAtOnce = 512

// Operator projects a sum of terms, which need not be symmetric.
func (b *Basis) Operator(terms []spin.Term) *Operator {
	o := &Operator{basis: b}
	for _, term := range b.group.average(terms) {
		if term.x == 0 {
			o.addDiagonalTerm(term)
		} else {
			o.addHopTerm(term)
		}
	}
	return o
}

func (o *Operator) addDiagonalTerm(term weightedPauli) {
	if o.diagonal == nil {
		o.diagonal = make([]float64, o.basis.Dim())
	}
	for i, state := range o.basis.states {
		o.diagonal[i] += term.coeff * parity(term.z&^state)
	}
}

// addHopTerm takes the terms in the order of [Group.average].
func (o *Operator) addHopTerm(term weightedPauli) {
	if len(o.hops) == 0 || o.hops[len(o.hops)-1].flip != term.x {
		o.hops = append(o.hops, hop{flip: term.x, neighbours: o.basis.neighboursBy(term.x)})
	}
	last := &o.hops[len(o.hops)-1]
	last.terms = append(last.terms, hopTerm{z: term.z, coeff: complex(term.coeff, 0) * term.phase()})
}

// Apply sets dst to the operator times src. They must not overlap. It is safe for concurrent use.
func (o *Operator) Apply(dst, src []complex128) { o.ApplyRows(dst[:o.basis.Dim()], src, 0) }

// ApplyRows sets dst to len(dst) rows of the operator times src, from row first on.
//
// Once averaged, O keeps ψ = B·src in the sector. So the row of a vector b follows from its least state s alone:
//
//	⟨b|O|ψ⟩ = ⟨s|O|ψ⟩/⟨s|b⟩ = Σ_flip ⟨s|O|s XOR flip⟩·⟨s XOR flip|ψ⟩/⟨s|b⟩.
func (o *Operator) ApplyRows(dst, src []complex128, first int) {
	b := o.basis
	for ; len(dst) > 0; first += rowsAtOnce {
		rows := dst[:min(len(dst), rowsAtOnce)]
		dst = dst[len(rows):]

		clear(rows)
		o.addHops(rows, src, first)
		for i, class := range b.classes[first:][:len(rows)] {
			rows[i] = scale(1/b.amplitudes[class], rows[i])
		}

		if o.diagonal != nil {
			for i, value := range o.diagonal[first:][:len(rows)] {
				rows[i] += scale(value, src[first+i])
			}
		}
	}
}

// addHops adds ⟨s|O|ψ⟩, without the diagonal, for the least state s of each row.
func (o *Operator) addHops(rows, src []complex128, first int) {
	b := o.basis
	states := b.states[first:][:len(rows)]
	var lookedUp [rowsAtOnce]place
	for _, h := range o.hops {
		neighbours := lookedUp[:len(rows)]
		if h.neighbours != nil {
			neighbours = h.neighbours[first:][:len(rows)]
		} else {
			for i, state := range states {
				neighbours[i] = b.places[state^h.flip]
			}
		}

		if len(h.terms) == 1 && h.terms[0].z == 0 {
			addPlain(rows, src, neighbours, &b.amplitudes, real(h.terms[0].coeff))
			continue
		}
		for i, p := range neighbours {
			var coeff complex128
			for _, term := range h.terms {
				coeff += scale(parity(term.z&^states[i]), term.coeff)
			}
			rows[i] += coeff * scale(b.amplitudes[p.class()], src[p.index()])
		}
	}
}

// addPlain adds a product of σˣ alone, which is all that an Ising quench has.
func addPlain(rows, src []complex128, neighbours []place, amplitudes *[1 << classBits]float64, coeff float64) {
	rows = rows[:len(neighbours)]
	for i, p := range neighbours {
		rows[i] += scale(coeff*amplitudes[p.class()], src[p.index()])
	}
}

// scale takes two multiplications, where a product of complex numbers takes four.
func scale(factor float64, z complex128) complex128 { return complex(factor*real(z), factor*imag(z)) }
