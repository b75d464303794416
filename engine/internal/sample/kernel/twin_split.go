package kernel

// Coupling turns a site's noise p + iq, and its sum h over the Weiss field of its partners, into the two parts
// of a kick:
//
//	κ = Real·(p − q) + i·Imaginary·(p + q),   g = Field·h
//
// In the paper's terms κ is √(iΔ)·(O w), and g is Δ·(J m).
type Coupling struct {
	Real, Imaginary float32
	Field           float32
	Extra           float32 // a further term of the weight, which each kernel defines
}

func (c *Coupling) kappa(noise complex64) complex128 {
	p, q := real(noise), imag(noise)
	return complex(float64(c.Real*(p-q)), float64(c.Imaginary*(p+q)))
}

// kick splits each site's operator, which is diagonal, into a number and a factor for the up part:
//
//	exp(κ(Sᶻ − m) + ig(Sᶻ − m/2)) = exp(−κ(m + ½) − ig(m + 1)/2) · diag(1, exp(κ + ig))
//
// The number goes to the weight, and rotate applies the factor.
func kick(noise []Vec, weight *Weight, mean, field []Vec, neighbours []int32, coupling *Coupling) {
	sites := len(noise) / 2
	degree := len(neighbours) / sites
	for lane := range Lanes {
		log := weight.Pending.At(lane) + asComplex(coupling.Extra)
		for site := range sites {
			var ig complex128
			for _, offset := range neighbours[site*degree:][:degree] {
				ig += complex(0, float64(coupling.Field*field[offset/VecBytes][lane]))
			}
			kappa := coupling.kappa(complexAt(noise, site, lane))
			m := asComplex(mean[site][lane])

			log -= kappa*(m+0.5) + ig*(m+1)/2
			setComplexAt(noise, site, lane, complex64(pendingExp(kappa+ig)))
		}
		weight.Pending.Set(lane, log)
	}
}

// rotate ends a stage, and finds the spin's mean along the axis of the next:
//
//	ψ ← R·diag(1, factor)·ψ,   next = |ψ↑|²/(|ψ↓|² + |ψ↑|²) − ½
func rotate(spins []Spinor, factors, next []Vec, rotations []Matrix) {
	for site := range spins {
		spin := &spins[site]
		for lane := range Lanes {
			factor := complex128(complexAt(factors, site, lane))
			down, up := rotations[site].apply(spin.Down.At(lane), spin.Up.At(lane)*factor)
			spin.Down.Set(lane, down)
			spin.Up.Set(lane, up)
			next[site][lane] = float32(absSquared(up)/(absSquared(down)+absSquared(up)) - 0.5)
		}
	}
}
