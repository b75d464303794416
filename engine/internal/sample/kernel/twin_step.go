package kernel

import (
	"math"
	"math/cmplx"
)

func square(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

func (m *Matrix) apply(down, up complex128) (complex128, complex128) {
	return complex128(m[0][0])*down + complex128(m[0][1])*up, complex128(m[1][0])*down + complex128(m[1][1])*up
}

func (c *Coupling) rootTimes(p, q float32) complex128 {
	return complex(float64(c.Real*(p-q)), float64(c.Imaginary*(p+q)))
}

// pendingExp is the exponential in the units of Weight.Pending.
func pendingExp(z complex128) complex128 { return cmplx.Rect(math.Exp2(real(z)), math.Pi*imag(z)) }

func (w *Weight) addLog(lane int, log complex128) {
	w.Pending.Set(lane, w.Pending.At(lane)+complex(real(log)/math.Ln2, imag(log)/math.Pi))
}

func kick(noise []Vec, weight *Weight, mean, field []Vec, neighbours []int32, coupling *Coupling) {
	sites := len(noise) / 2
	degree := len(neighbours) / sites
	for lane := range Lanes {
		log := weight.Pending.At(lane) + complex(float64(coupling.Extra), 0)
		for site := range sites {
			var drift complex128
			for _, offset := range neighbours[site*degree:][:degree] {
				drift += complex(0, float64(coupling.Field*field[offset/VecBytes][lane]))
			}
			drawn, m := coupling.rootTimes(noise[2*site][lane], noise[2*site+1][lane]), complex(float64(mean[site][lane]), 0)
			log -= drawn*(m+0.5) + drift*(m+1)/2
			factor := complex64(pendingExp(drawn + drift))
			noise[2*site][lane], noise[2*site+1][lane] = real(factor), imag(factor)
		}
		weight.Pending.Set(lane, log)
	}
}

func rotate(spins []Spinor, factors, next []Vec, rotations []Matrix) {
	for site := range spins {
		spin := &spins[site]
		for lane := range Lanes {
			factor := complex128(complex(factors[2*site][lane], factors[2*site+1][lane]))
			down, up := rotations[site].apply(spin.Down.At(lane), spin.Up.At(lane)*factor)
			spin.Down.Set(lane, down)
			spin.Up.Set(lane, up)
			next[site][lane] = float32(square(up)/(square(down)+square(up)) - 0.5)
		}
	}
}

func drive(drives []Drive, weight *Weight, noise, mean0, mean1, field0, field1 []Vec, slots []Slot, coupling *Coupling) {
	for lane := range Lanes {
		var log complex128
		for site, slot := range slots {
			drawn := coupling.rootTimes(noise[2*site][lane], noise[2*site+1][lane])
			m0, m1 := float64(mean0[slot.Mean/VecBytes][lane]), float64(mean1[slot.Mean/VecBytes][lane])
			g0, g1 := float64(coupling.Field*field0[site][lane]), float64(coupling.Field*field1[site][lane])
			extra := float64(coupling.Extra*slot.Nu) * (0.25 - (m0*m0+m1*m1)/2)
			log += complex(extra, -(g0*m0+g1*m1)/4) - drawn*complex((m0+m1)/2, 0)
			out := &drives[slot.Drive/(3*VecBytes)]
			if slot.Keep == 0 {
				out.Re[lane], out.Im0[lane], out.Im1[lane] = 0, 0, 0
			}
			out.Re[lane] += float32(real(drawn))
			out.Im0[lane] += float32(imag(drawn) + g0)
			out.Im1[lane] += float32(imag(drawn) + g1)
		}
		weight.addLog(lane, log)
	}
}

// slopes returns the changes of ξ⁺ and of −ξᶻ/2 over a step, given iΔΦ. In the patch of the up
// state, side is −1: the spin is seen turned about x.
func slopes(xi complex128, phi [3]complex128, side complex128) (complex128, complex128) {
	raising, lowering, along := (phi[0]-1i*side*phi[1])/2, (phi[0]+1i*side*phi[1])/2, side*phi[2]
	return raising + along*xi - lowering*xi*xi, lowering*xi - along/2
}

func heun(axes int) HeunFunc {
	return func(spins []Spinor, weight *Weight, drives []Drive, next []Vec, fields []Field, blend *Blend) {
		early, late := complex(2*float64(blend[0]), 0), complex(2*float64(blend[1]), 0)
		for lane := range Lanes {
			var log complex128
			for site := range spins {
				var start, end [3]complex128
				for axis, field := range fields[site] {
					start[axis], end[axis] = complex(0, float64(field)), complex(0, float64(field))
					if slot := axis - 3 + axes; slot >= 0 {
						d := &drives[site*axes+slot]
						start[axis] += complex(float64(d.Re[lane]), float64(d.Im0[lane]))
						end[axis] += complex(float64(d.Re[lane]), float64(d.Im1[lane]))
					}
				}
				pole, other, side := &spins[site].Down, &spins[site].Up, 1.0
				if square(other.At(lane)) > square(pole.At(lane)) {
					pole, other, side = other, pole, -1
				}
				xi := other.At(lane) / pole.At(lane)
				firstXi, firstLog := slopes(xi, start, complex(side, 0))
				secondXi, secondLog := slopes(xi+firstXi, end, complex(side, 0))
				xi += early*firstXi + late*secondXi
				log += early*firstLog + late*secondLog
				other.Set(lane, pole.At(lane)*xi)
				poleward := 1 / (1 + square(xi))
				spin := [3]float64{real(xi) * poleward, -side * imag(xi) * poleward, side * (0.5 - poleward)}
				for slot, component := range spin[3-axes:] {
					next[site*axes+slot][lane] = float32(component)
				}
			}
			weight.addLog(lane, log)
		}
	}
}

// octaves returns the power of two below the largest part of the numbers.
func octaves(numbers ...complex128) int {
	largest := 0.0
	for _, z := range numbers {
		largest = max(largest, math.Abs(real(z)), math.Abs(imag(z)))
	}
	_, exponent := math.Frexp(largest)
	return exponent - 1
}

func shifted(z complex128, exponent int) complex128 {
	return complex(math.Ldexp(real(z), exponent), math.Ldexp(imag(z), exponent))
}

func (s *Scaled) set(lane int, mantissa complex128, exponent float64) {
	excess := octaves(mantissa)
	s.Mantissa.Set(lane, shifted(mantissa, -excess))
	s.Exponent[lane] = float32(exponent + float64(excess))
}

func renormalize(spins []Spinor, weight *Weight) {
	for lane := range Lanes {
		whole := math.Round(float64(weight.Pending.Re[lane]))
		exponent := float64(weight.Exponent[lane]) + whole
		for site := range spins {
			down, up := spins[site].Down.At(lane), spins[site].Up.At(lane)
			excess := octaves(down, up)
			spins[site].Down.Set(lane, shifted(down, -excess))
			spins[site].Up.Set(lane, shifted(up, -excess))
			exponent += float64(excess)
		}
		weight.set(lane, weight.Mantissa.At(lane)*pendingExp(weight.Pending.At(lane)-complex(whole, 0)), exponent)
		weight.Pending.Set(lane, 0)
	}
}
