package kernel

import (
	"math"
	"math/cmplx"
)

const (
	nudge     = 1e-10 // keeps an exact zero, which would be divided by, just off zero
	runLength = 16    // sites between rescalings of a product
)

func project(frames []Frame, scaled *Scaled, logW *Vec, spins []Spinor, weight *Weight, rotations []Matrix) {
	for lane := range Lanes {
		mantissa, exponent := weight.Mantissa.At(lane), 0
		for site := range spins {
			down, up := rotations[site].apply(spins[site].Down.At(lane), spins[site].Up.At(lane))
			down += nudge
			factor := down * complex(math.Sqrt(1+square(up)/square(down)), 0)
			frames[site].Down[lane] = float32(real(down / factor))
			frames[site].Up.Set(lane, up/factor)
			mantissa *= factor
			if site%runLength == 0 {
				excess := octaves(mantissa)
				mantissa, exponent = shifted(mantissa, -excess), exponent+excess
			}
		}
		scaled.set(lane, mantissa, float64(weight.Exponent[lane])+float64(exponent))
		logW[lane] = float32(real(scaled.Log(lane)))
	}
}

// A meeting is one bra and one ket, whose weighted overlap is product·2^exponent.
type meeting struct {
	bra, ket         []Frame
	braLane, ketLane int
	product          complex128
	exponent         int
	sums             []Vec
}

func (m *meeting) site(site int) (braDown, braUp, ketDown, ketUp complex128) {
	bra, ket := &m.bra[site], &m.ket[site]
	return complex(float64(bra.Down[m.braLane]), 0), cmplx.Conj(bra.Up.At(m.braLane)),
		complex(float64(ket.Down[m.ketLane]), 0), ket.Up.At(m.ketLane)
}

// rescale keeps the product, and another number on the same scale, in range.
func (m *meeting) rescale(site int, other complex128) complex128 {
	if site%runLength != 0 && site != len(m.ket)-1 {
		return other
	}
	excess := octaves(m.product, other)
	m.product, m.exponent = shifted(m.product, -excess), m.exponent+excess
	return shifted(other, -excess)
}

// add adds number·2^exponent to one of the sums.
func (m *meeting) add(index int, number complex128) {
	lane := m.ketLane
	if rise := m.exponent - int(m.sums[0][lane]); rise > 0 {
		for i := 1; i < len(m.sums); i++ {
			m.sums[i][lane] = float32(math.Ldexp(float64(m.sums[i][lane]), -rise))
		}
		m.sums[0][lane] = float32(m.exponent)
	}
	number = shifted(number, m.exponent-int(m.sums[0][lane]))
	m.sums[1+2*index][lane] += float32(real(number))
	m.sums[2+2*index][lane] += float32(imag(number))
}

func pairUp(measure func(meeting, []Complex, []int32), everyBra bool) PairFunc {
	return func(sums []Vec, bra []Frame, braWeight *Scaled, ket []Frame, ketWeight *Scaled, ratios []Complex, terms []int32) {
		for ketLane := range Lanes {
			for braLane := range Lanes {
				if everyBra || braLane == ketLane {
					product := cmplx.Conj(braWeight.Mantissa.At(braLane)) * ketWeight.Mantissa.At(ketLane)
					exponent := int(braWeight.Exponent[braLane] + ketWeight.Exponent[ketLane])
					measure(meeting{bra, ket, braLane, ketLane, product, exponent, sums}, ratios, terms)
				}
			}
		}
	}
}

func overlap(m meeting, _ []Complex, _ []int32) {
	for site := range m.ket {
		braDown, braUp, ketDown, ketUp := m.site(site)
		m.product *= braDown*ketDown + braUp*ketUp
		m.rescale(site, 0)
	}
	m.add(0, m.product)
}

func magnetize(m meeting, _ []Complex, _ []int32) {
	var downs complex128
	for site := range m.ket {
		braDown, braUp, ketDown, ketUp := m.site(site)
		whole := braDown*ketDown + braUp*ketUp
		downs = downs*whole + m.product*braDown*ketDown
		m.product *= whole
		downs = m.rescale(site, downs)
	}
	m.add(0, m.product)
	m.add(1, downs)
}

func correlate(m meeting, ratios []Complex, terms []int32) {
	lane := m.ketLane
	ratios[0].Set(lane, 1)
	for site := range m.ket {
		braDown, braUp, ketDown, ketUp := m.site(site)
		whole := braDown*ketDown + braUp*ketUp + nudge
		ratios[3*site+1].Set(lane, (braDown*ketUp+braUp*ketDown)/(2*whole))
		ratios[3*site+2].Set(lane, 1i*(braDown*ketUp-braUp*ketDown)/(2*whole))
		ratios[3*site+3].Set(lane, 0.5-braDown*ketDown/whole)
		m.product *= whole
		m.rescale(site, 0)
	}
	operators := int(terms[0])
	terms = terms[1:]
	for operator := range operators {
		var total complex128
		total, terms = sumOfProducts(ratios, terms, lane)
		m.add(operator, total*m.product)
	}
}

// sumOfProducts reads a count and that many terms, and returns those that follow.
func sumOfProducts(values []Complex, terms []int32, lane int) (total complex128, rest []int32) {
	count := terms[0]
	for terms = terms[1:]; count > 0; count, terms = count-1, terms[3:] {
		coefficient := complex(float64(math.Float32frombits(uint32(terms[2]))), 0)
		total += coefficient * values[terms[0]/(2*VecBytes)].At(lane) * values[terms[1]/(2*VecBytes)].At(lane)
	}
	return total, terms
}

func expand(down, up, in []Complex, frames []Frame, stride int) {
	for group := range in {
		frame := &frames[group*stride/(3*VecBytes)]
		for lane := range Lanes {
			amplitude := in[group].At(lane)
			up[group].Set(lane, amplitude*frame.Up.At(lane))
			down[group].Set(lane, amplitude*complex(float64(frame.Down[lane]), 0))
		}
	}
}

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
