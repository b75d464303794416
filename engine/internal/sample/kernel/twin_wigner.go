package kernel

import "math"

// precess is a stage of classical spins. With θ = π·halfTurns·field, for each of the two groups:
//
//	r ← R·(x·cos θ + y·sin θ,  y·cos θ − x·sin θ,  z),    m = z/2
func precess(spins []Bloch, means, field, imaginary []Vec, rotations []Rotation, halfTurns []float32) {
	turn := func(x, y *float32, field float32) {
		sin, cos := math.Sincos(math.Pi * float64(halfTurns[0]*field))
		*x, *y = *x*float32(cos)+*y*float32(sin), *y*float32(cos)-*x*float32(sin)
	}
	for site := range spins {
		r := &spins[site]
		for lane := range Lanes {
			turn(&r[0].Re[lane], &r[1].Re[lane], field[site][lane])
			turn(&r[0].Im[lane], &r[1].Im[lane], imaginary[site][lane])
			rotations[site].apply(r, r, lane)
			setComplexAt(means, site, lane, complex64(r[2].At(lane)/2))
		}
	}
}
