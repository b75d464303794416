package kernel

import "math"

// zeroGuard is added to an amplitude that will be divided by, in case it is exactly zero. It is far below float32's
// rounding of a number near 1, and its square is still a normal float32.
const zeroGuard = 1e-10

// renormalize keeps the state W·⊗ψ, and changes how it is written. Each spinor gives the weight a power of two, which
// rounds nothing, and is left with its largest part in [1, 2).
func renormalize(spins []Spinor, weight *Weight) {
	for lane := range Lanes {
		whole := math.Round(float64(weight.Pending.Re[lane]))
		exponent := float64(weight.Exponent[lane]) + whole

		for site := range spins {
			spin := &spins[site]
			down, up := spin.Down.At(lane), spin.Up.At(lane)
			excess := exponentOf(down, up)
			spin.Down.Set(lane, ldexp(down, -excess))
			spin.Up.Set(lane, ldexp(up, -excess))
			exponent += float64(excess)
		}

		fraction := weight.Pending.At(lane) - complex(whole, 0)
		weight.set(lane, weight.Mantissa.At(lane)*pendingExp(fraction), exponent)
		weight.Pending.Set(lane, 0)
	}
}

// project writes each rotated spinor ψ as a factor f times a frame, and gives the factors to the weight:
//
//	f = ψ↓·√(1 + |ψ↑|²/|ψ↓|²),   frame = ψ/f,   scaled = W·Π f
func project(frames []Frame, scaled *Scaled, logW *Vec, spins []Spinor, weight *Weight, rotations []Matrix) {
	for lane := range Lanes {
		mantissa := weight.Mantissa.At(lane)
		exponent := 0

		for site := range spins {
			down, up := rotations[site].apply(spins[site].Down.At(lane), spins[site].Up.At(lane))
			down += zeroGuard
			factor := down * complex(math.Sqrt(1+absSquared(up)/absSquared(down)), 0)
			frames[site].Down[lane] = float32(real(down / factor))
			frames[site].Up.Set(lane, up/factor)

			mantissa *= factor
			if site%rescalePeriod == 0 {
				excess := exponentOf(mantissa)
				mantissa = ldexp(mantissa, -excess)
				exponent += excess
			}
		}

		scaled.set(lane, mantissa, float64(weight.Exponent[lane])+float64(exponent))
		logW[lane] = float32(real(scaled.Log(lane)))
	}
}
