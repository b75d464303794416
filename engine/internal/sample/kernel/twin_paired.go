package kernel

import (
	"math"
	"math/cmplx"
)

// Bloch is the vector r of one site's (1 + r·σ)/2, which is |ket⟩⟨bra| over its trace.
type Bloch [3]Complex

// Rotation acts on a Bloch vector, row by row.
type Rotation [3][3]float32

// MostMean is the size that the paired Weiss field is clipped to. Unclipped, it would drive spins
// to infinity; what the clip leaves out goes into the weight.
const MostMean = 0.7

// PairedCoupling turns a site's two draws of noise p + iq, and its Weiss field h, into
//
//	η/2 = HalfEta[0]·(p₁ + q₁) + i·HalfEta[1]·(p₂ + q₂)
//	θ = π·(Theta[0]·(p₁ − q₁) + Field[0]·Re h) + i·ln 2·(Theta[1]·(p₂ − q₂) + Field[1]·Im h)
type PairedCoupling struct{ HalfEta, Theta, Field [2]float32 }

// RotateBlochFunc ends a stage of the paired step.
type RotateBlochFunc func(spins []Bloch, means []Vec, rotations []Rotation)

// A complexField gives the two parts of a site's Weiss field.
type complexField func(site, lane int) (re, im float32)

func neighbourField(means []Vec, neighbours []int32, sites int) complexField {
	degree := len(neighbours) / sites
	return func(site, lane int) (re, im float32) {
		for _, offset := range neighbours[site*degree:][:degree] {
			re, im = re+means[offset/VecBytes][lane], im+means[offset/VecBytes+1][lane]
		}
		return re, im
	}
}

func givenField(field, imaginary []Vec) complexField {
	return func(site, lane int) (re, im float32) { return field[site][lane], imaginary[site][lane] }
}

func pairedKick(spins []Bloch, weight *Weight, first, second, means []Vec, neighbours []int32, coupling *PairedCoupling) {
	kickPairs(spins, weight, first, second, means, coupling, neighbourField(means, neighbours, len(spins)))
}

func pairedKickInField(spins []Bloch, weight *Weight, first, second, means, field, imaginary []Vec, coupling *PairedCoupling) {
	kickPairs(spins, weight, first, second, means, coupling, givenField(field, imaginary))
}

func kickPairs(spins []Bloch, weight *Weight, first, second, means []Vec, c *PairedCoupling, field complexField) {
	for lane := range Lanes {
		mantissa, exponent := weight.Mantissa.At(lane), float64(weight.Exponent[lane])
		var log complex128
		for site := range spins {
			p1, q1, p2, q2 := first[2*site][lane], first[2*site+1][lane], second[2*site][lane], second[2*site+1][lane]
			re, im := field(site, lane)
			half := complex128(complex(c.HalfEta[0]*(p1+q1), c.HalfEta[1]*(p2+q2)))
			theta := complex(math.Pi*float64(c.Theta[0]*(p1-q1)+c.Field[0]*re), math.Ln2*float64(c.Theta[1]*(p2-q2)+c.Field[1]*im))
			r := &spins[site]
			x, y, z := r[0].At(lane), r[1].At(lane), r[2].At(lane)
			cosh, sinh, cos, sin := cmplx.Cosh(half), cmplx.Sinh(half), cmplx.Cos(theta), cmplx.Sin(theta)
			trace := cosh + z*sinh
			r[0].Set(lane, (x*cos+y*sin)/trace)
			r[1].Set(lane, (y*cos-x*sin)/trace)
			r[2].Set(lane, (z*cosh+sinh)/trace)
			log -= 2 * half * complex128(complex(means[2*site][lane], means[2*site+1][lane]))
			mantissa *= trace
			if site%runLength == 0 {
				excess := octaves(mantissa)
				mantissa, exponent = shifted(mantissa, -excess), exponent+float64(excess)
			}
		}
		weight.set(lane, mantissa, exponent)
		weight.addLog(lane, log)
	}
}

func (r *Rotation) apply(to, from *Bloch, lane int) {
	x, y, z := from[0].At(lane), from[1].At(lane), from[2].At(lane)
	for axis, row := range r {
		to[axis].Set(lane, complex(float64(row[0]), 0)*x+complex(float64(row[1]), 0)*y+complex(float64(row[2]), 0)*z)
	}
}

func rotateBloch(spins []Bloch, means []Vec, rotations []Rotation) {
	for site := range spins {
		for lane := range Lanes {
			rotations[site].apply(&spins[site], &spins[site], lane)
			z := spins[site][2].At(lane)
			scale := min(0.5, MostMean/cmplx.Abs(z))
			means[2*site][lane], means[2*site+1][lane] = float32(scale*real(z)), float32(scale*imag(z))
		}
	}
}

func observeBloch(values, totals []Complex, spins []Bloch, rotations []Rotation) {
	for lane := range Lanes {
		var sums [3]complex128
		for site := range spins {
			seen := (*Bloch)(values[3*site:])
			rotations[site].apply(seen, &spins[site], lane)
			for axis := range sums {
				sums[axis] += seen[axis].At(lane)
			}
		}
		for axis, sum := range sums {
			totals[axis].Set(lane, sum)
		}
	}
}

func sumProducts(out, values []Complex, terms []int32) {
	for lane := range Lanes {
		rest := terms
		for i := range out {
			var total complex128
			total, rest = sumOfProducts(values, rest, lane)
			out[i].Set(lane, total)
		}
	}
}
