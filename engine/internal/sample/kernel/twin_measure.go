package kernel

import (
	"math"
	"math/cmplx"
)

// A braKet is one bra and one ket, whose weighted overlap over the sites so far is product·2^exponent.
type braKet struct {
	bra, ket         []Frame
	braLane, ketLane int
	product          complex128
	exponent         int
	sums             []Vec // of the PairFunc
}

// overPairs makes a kernel of a measurement on one pair. The product starts as the weights' W_bra*·W_ket.
func overPairs(measure func(p braKet, ratios []Complex, terms []int32), everyBra bool) PairFunc {
	return func(
		sums []Vec, bra []Frame, braWeight *Scaled, ket []Frame, ketWeight *Scaled, ratios []Complex, terms []int32,
	) {
		for ketLane := range Lanes {
			for braLane := range Lanes {
				if !everyBra && braLane != ketLane {
					continue
				}
				pair := braKet{
					bra:      bra,
					ket:      ket,
					braLane:  braLane,
					ketLane:  ketLane,
					product:  cmplx.Conj(braWeight.Mantissa.At(braLane)) * ketWeight.Mantissa.At(ketLane),
					exponent: int(braWeight.Exponent[braLane] + ketWeight.Exponent[ketLane]),
					sums:     sums,
				}
				measure(pair, ratios, terms)
			}
		}
	}
}

// amplitudes returns one site's, with the bra's conjugated.
func (p *braKet) amplitudes(site int) (braDown, braUp, ketDown, ketUp complex128) {
	bra, ket := &p.bra[site], &p.ket[site]
	return complex(float64(bra.Down[p.braLane]), 0), cmplx.Conj(bra.Up.At(p.braLane)),
		complex(float64(ket.Down[p.ketLane]), 0), ket.Up.At(p.ketLane)
}

// rescale keeps the product in range, and with it another number on the same scale, which it returns.
func (p *braKet) rescale(site int, other complex128) complex128 {
	if site%rescalePeriod != 0 && site != len(p.ket)-1 {
		return other
	}
	excess := exponentOf(p.product, other)
	p.product = ldexp(p.product, -excess)
	p.exponent += excess
	return ldexp(other, -excess)
}

// add adds number·2^exponent to one of the sums. They share the largest exponent that they have met.
func (p *braKet) add(index int, number complex128) {
	lane := p.ketLane
	shared := &p.sums[0][lane]
	mantissas := p.sums[1:]
	if rise := p.exponent - int(*shared); rise > 0 {
		for i := range mantissas {
			mantissas[i][lane] = float32(math.Ldexp(float64(mantissas[i][lane]), -rise))
		}
		*shared = float32(p.exponent)
	}

	number = ldexp(number, p.exponent-int(*shared))
	mantissas[2*index][lane] += float32(real(number))
	mantissas[2*index+1][lane] += float32(imag(number))
}

// overlap adds ⟨bra|ket⟩ = Π_j o_j, where o_j is the overlap on site j.
func overlap(p braKet, _ []Complex, _ []int32) {
	for site := range p.ket {
		braDown, braUp, ketDown, ketUp := p.amplitudes(site)
		p.product *= braDown*ketDown + braUp*ketUp
		p.rescale(site, 0)
	}
	p.add(0, p.product)
}

// magnetize also adds Σ_j d_j·Π_{k≠j} o_k, where d_j is the down state's part of o_j. It builds that site by site
// with the product rule, and so divides by no overlap.
func magnetize(p braKet, _ []Complex, _ []int32) {
	var downs complex128
	for site := range p.ket {
		braDown, braUp, ketDown, ketUp := p.amplitudes(site)
		o := braDown*ketDown + braUp*ketUp
		downs = downs*o + p.product*braDown*ketDown
		p.product *= o
		downs = p.rescale(site, downs)
	}
	p.add(0, p.product)
	p.add(1, downs)
}

// correlate uses that, between product states and for different sites j and k,
//
//	⟨bra|Sᵃ_j·Sᵇ_k|ket⟩ = ⟨bra|ket⟩·rᵃ_j·rᵇ_k,   with the ratios rᵃ_j = ⟨bra_j|Sᵃ|ket_j⟩/o_j.
func correlate(p braKet, ratios []Complex, terms []int32) {
	lane := p.ketLane
	ratios[0].Set(lane, 1)
	for site := range p.ket {
		braDown, braUp, ketDown, ketUp := p.amplitudes(site)
		o := braDown*ketDown + braUp*ketUp + zeroGuard
		ratios[3*site+1].Set(lane, (braDown*ketUp+braUp*ketDown)/(2*o))
		ratios[3*site+2].Set(lane, 1i*(braDown*ketUp-braUp*ketDown)/(2*o))
		ratios[3*site+3].Set(lane, 0.5-braDown*ketDown/o)
		p.product *= o
		p.rescale(site, 0)
	}

	operators := int(terms[0])
	terms = terms[1:]
	for operator := range operators {
		var ratio complex128
		ratio, terms = sumOfProducts(ratios, terms, lane)
		p.add(operator, ratio*p.product)
	}
}

// sumOfProducts reads a count and that many terms, and returns Σ coefficient·first·second and the rest of the table.
func sumOfProducts(values []Complex, terms []int32, lane int) (total complex128, rest []int32) {
	const complexBytes = 2 * VecBytes
	count := terms[0]
	terms = terms[1:]
	for range count {
		coefficient := asComplex(coefficientOf(terms[2]))
		first := values[terms[0]/complexBytes].At(lane)
		second := values[terms[1]/complexBytes].At(lane)
		total += coefficient * first * second
		terms = terms[3:]
	}
	return total, terms
}

// expand adds a site to a product state's amplitudes: (down, up) = in·(frame↓, frame↑), group by group.
func expand(down, up, in []Complex, frames []Frame, stride int) {
	const frameBytes = 3 * VecBytes
	for group := range in {
		frame := &frames[group*stride/frameBytes]
		for lane := range Lanes {
			amplitude := in[group].At(lane)
			up[group].Set(lane, amplitude*frame.Up.At(lane))
			down[group].Set(lane, amplitude*asComplex(frame.Down[lane]))
		}
	}
}

// outer is a 2×2 block of a matrix product: sums[2r + c] = Σ_g row_r[g]·column_c[g].
func outer(sums, row0, row1, column0, column1 []Complex) {
	for r, row := range [][]Complex{row0, row1} {
		for c, column := range [][]Complex{column0, column1} {
			for lane := range Lanes {
				var total complex128
				for group := range row {
					total += row[group].At(lane) * column[group].At(lane)
				}
				sums[2*r+c].Set(lane, total)
			}
		}
	}
}
