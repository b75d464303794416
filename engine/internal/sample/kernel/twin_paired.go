package kernel

import (
	"math"
	"math/cmplx"
)

// Bloch is the vector r of one site's (1 + r·σ)/2, which is |ket⟩⟨bra| over its trace.
type Bloch [3]Complex

// Rotation acts on a Bloch vector, row by row.
type Rotation [3][3]float32

// RotationOf rounds a matrix times a scale.
func RotationOf(matrix [3][3]float64, scale float64) (r Rotation) {
	for row, entries := range matrix {
		for column, entry := range entries {
			r[row][column] = float32(scale * entry)
		}
	}
	return r
}

// MostMean is the size that the paired Weiss field is clipped to. Unclipped, it would drive spins
// to infinity; what the clip leaves out goes into the weight. Any value leaves the mean exact. This one is a round
// choice above ½, the largest mean of a real spin, so that only pairs whose bra and ket have parted are clipped.
const MostMean = 0.7

// PairedCoupling turns a site's two draws of noise p + iq, and its Weiss field h, into
//
//	η/2 = HalfEta[0]·(p₁ + q₁) + i·HalfEta[1]·(p₂ + q₂)
//	θ = π·(Theta[0]·(p₁ − q₁) + Field[0]·Re h) + i·ln 2·(Theta[1]·(p₂ − q₂) + Field[1]·Im h)
type PairedCoupling struct{ HalfEta, Theta, Field [2]float32 }

func (c *PairedCoupling) halfEta(first, second complex64) complex128 {
	re := c.HalfEta[0] * (real(first) + imag(first))
	im := c.HalfEta[1] * (real(second) + imag(second))
	return complex128(complex(re, im))
}

func (c *PairedCoupling) theta(first, second, h complex64) complex128 {
	re := c.Theta[0]*(real(first)-imag(first)) + c.Field[0]*real(h)
	im := c.Theta[1]*(real(second)-imag(second)) + c.Field[1]*imag(h)
	return complex(math.Pi*float64(re), math.Ln2*float64(im))
}

// centreMeans moves each m to its value in the middle of the kick, to first order in η:
//
//	m ← m + (¼ − m²)·η/2
func centreMeans(means, first, second []Vec, c *PairedCoupling) {
	for site := range len(means) / 2 {
		for lane := range Lanes {
			m := complex128(complexAt(means, site, lane))
			halfEta := c.halfEta(complexAt(first, site, lane), complexAt(second, site, lane))
			setComplexAt(means, site, lane, complex64(m+(0.25-m*m)*halfEta))
		}
	}
}

// A complexField gives a site's sum h over the complex Weiss field of its partners.
type complexField func(site, lane int) complex64

func neighbourField(means []Vec, neighbours []int32, sites int) complexField {
	degree := len(neighbours) / sites
	return func(site, lane int) (h complex64) {
		for _, offset := range neighbours[site*degree:][:degree] {
			h += complex(means[offset/VecBytes][lane], means[offset/VecBytes+1][lane])
		}
		return h
	}
}

func givenField(field, imaginary []Vec) complexField {
	return func(site, lane int) complex64 { return complex(field[site][lane], imaginary[site][lane]) }
}

func pairedKick(spins []Bloch, weight *Weight, first, second, means []Vec, neighbours []int32, c *PairedCoupling) {
	kickPairs(spins, weight, first, second, means, c, neighbourField(means, neighbours, len(spins)))
}

func pairedKickInField(spins []Bloch, weight *Weight, first, second, means, field, imaginary []Vec, c *PairedCoupling) {
	kickPairs(spins, weight, first, second, means, c, givenField(field, imaginary))
}

// kickPairs kicks the bra and the ket of each site along z, and gives the weight the trace T that this leaves:
//
//	T = cosh(η/2) + z·sinh(η/2)
//	(x, y, z) ← (x·cos θ + y·sin θ,  y·cos θ − x·sin θ,  z·cosh(η/2) + sinh(η/2))/T
//	W ← W·Π T·exp(−η·m)
func kickPairs(spins []Bloch, weight *Weight, first, second, means []Vec, c *PairedCoupling, field complexField) {
	for lane := range Lanes {
		mantissa := weight.Mantissa.At(lane)
		exponent := float64(weight.Exponent[lane])
		var log complex128

		for site := range spins {
			noise1, noise2 := complexAt(first, site, lane), complexAt(second, site, lane)
			halfEta := c.halfEta(noise1, noise2)
			theta := c.theta(noise1, noise2, field(site, lane))
			cosh, sinh := cmplx.Cosh(halfEta), cmplx.Sinh(halfEta)
			cos, sin := cmplx.Cos(theta), cmplx.Sin(theta)

			r := &spins[site]
			x, y, z := r[0].At(lane), r[1].At(lane), r[2].At(lane)
			trace := cosh + z*sinh
			r[0].Set(lane, (x*cos+y*sin)/trace)
			r[1].Set(lane, (y*cos-x*sin)/trace)
			r[2].Set(lane, (z*cosh+sinh)/trace)

			m := complex128(complexAt(means, site, lane))
			log -= 2 * halfEta * m
			mantissa *= trace
			if site%rescalePeriod == 0 {
				excess := exponentOf(mantissa)
				mantissa = ldexp(mantissa, -excess)
				exponent += float64(excess)
			}
		}

		weight.set(lane, mantissa, exponent)
		weight.addLog(lane, log)
	}
}

func (r *Rotation) apply(to, from *Bloch, lane int) {
	x, y, z := from[0].At(lane), from[1].At(lane), from[2].At(lane)
	for axis, row := range r {
		to[axis].Set(lane, asComplex(row[0])*x+asComplex(row[1])*y+asComplex(row[2])*z)
	}
}

// rotateBloch ends a stage, and finds the Weiss field for the next:
//
//	r ← R·r,   m = z·min(½, MostMean/|z|)
func rotateBloch(spins []Bloch, means []Vec, rotations []Rotation) {
	for site := range spins {
		for lane := range Lanes {
			rotations[site].apply(&spins[site], &spins[site], lane)
			z := spins[site][2].At(lane)
			scale := min(0.5, MostMean/cmplx.Abs(z))
			setComplexAt(means, site, lane, complex64(complex(scale*real(z), scale*imag(z))))
		}
	}
}

// observeBloch sets values[3·site + axis] to (R·r)[axis], and totals[axis] to their sum over the sites.
func observeBloch(values, totals []Complex, spins []Bloch, rotations []Rotation) {
	for lane := range Lanes {
		var sums [3]complex128
		for site := range spins {
			rotated := (*Bloch)(values[3*site:])
			rotations[site].apply(rotated, &spins[site], lane)
			for axis := range sums {
				sums[axis] += rotated[axis].At(lane)
			}
		}
		for axis, sum := range sums {
			totals[axis].Set(lane, sum)
		}
	}
}

// sumProducts sets each element of out to the next sumOfProducts in terms.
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
