package kernel

// Drive is iΔΦ along one axis, less the applied field. Its imaginary part is given for the start
// and the end of the step.
type Drive struct{ Re, Im0, Im1 Vec }

// DriveVecs is the size of a Drive.
const DriveVecs = 3

// Field is Δ times a site's applied field along x, y and z.
type Field [3]float32

// Blend is half the share of the slope at the start of a step, and of that at its predicted end.
type Blend [2]float32

// The blends of the two schemes.
var (
	HeunBlend  = Blend{0.25, 0.25}
	EulerBlend = Blend{0.5, 0}
)

// Slot says where one site's spin and drive along a coupled axis lie.
type Slot struct {
	Mean, Drive int32   // in bytes
	Keep        int32   // all ones to add to the drive, zero to replace it
	Nu          float32 // the strength ν of the site's noise
}

// drive adds one channel's part of the effective field Φ = φ/√i + h + J·m to the drives, and the terms of ξᶻ that
// hold no spin to the weight. With the κ and g of [Coupling], and means over the two ends of the step,
//
//	drive += κ + ig   at each end
//	ln W  += −κ·mean(m) − (i/2)·mean(g·m) + Extra·ν·(¼ − mean(m²))
func drive(
	drives []Drive, weight *Weight, noise, mean0, mean1, field0, field1 []Vec, slots []Slot, coupling *Coupling,
) {
	for lane := range Lanes {
		var log complex128
		for site, slot := range slots {
			kappa := coupling.kappa(complexAt(noise, site, lane))
			m0 := float64(mean0[slot.Mean/VecBytes][lane])
			m1 := float64(mean1[slot.Mean/VecBytes][lane])
			g0 := float64(coupling.Field * field0[site][lane])
			g1 := float64(coupling.Field * field1[site][lane])

			extra := float64(coupling.Extra*slot.Nu) * (0.25 - (m0*m0+m1*m1)/2)
			phase := -(g0*m0 + g1*m1) / 4
			log += complex(extra, phase) - kappa*complex((m0+m1)/2, 0)

			out := &drives[slot.Drive/(DriveVecs*VecBytes)]
			if slot.Keep == 0 {
				out.Re[lane], out.Im0[lane], out.Im1[lane] = 0, 0, 0
			}
			out.Re[lane] += float32(real(kappa))
			out.Im0[lane] += float32(imag(kappa) + g0)
			out.Im1[lane] += float32(imag(kappa) + g1)
		}
		weight.addLog(lane, log)
	}
}

// heun returns the step for sites with drives along their last so many axes: z alone, or all three.
//
// The paper's spin is exp(−ξᶻ/2)·(|↓⟩ + ξ⁺|↑⟩), so ξ⁺ is the ratio of a spinor's parts, and −ξᶻ/2 goes to ln W.
// Where |ξ⁺| would pass 1, up and down change places: that is the second patch. With f for the slopes,
//
//	ξ ← ξ + early·f(ξ, start) + late·f(ξ + f(ξ, start), end)
//	⟨S⟩ = (Re ξ⁺, −Im ξ⁺, (|ξ⁺|² − 1)/2)/(1 + |ξ⁺|²),   with y and z negated in the second patch
func heun(axes int) HeunFunc {
	firstAxis := 3 - axes
	return func(spins []Spinor, weight *Weight, drives []Drive, next []Vec, fields []Field, blend *Blend) {
		early := complex(2*float64(blend[0]), 0)
		late := complex(2*float64(blend[1]), 0)
		for lane := range Lanes {
			var log complex128
			for site := range spins {
				var start, end [3]complex128 // iΔΦ
				for axis, field := range fields[site] {
					applied := complex(0, float64(field))
					start[axis], end[axis] = applied, applied
					if axis >= firstAxis {
						d := &drives[site*axes+axis-firstAxis]
						start[axis] += complex(float64(d.Re[lane]), float64(d.Im0[lane]))
						end[axis] += complex(float64(d.Re[lane]), float64(d.Im1[lane]))
					}
				}

				pole, other := &spins[site].Down, &spins[site].Up
				side := 1.0
				if absSquared(other.At(lane)) > absSquared(pole.At(lane)) {
					pole, other = other, pole
					side = -1
				}

				xi := other.At(lane) / pole.At(lane)
				firstXi, firstLog := slopes(xi, start, complex(side, 0))
				secondXi, secondLog := slopes(xi+firstXi, end, complex(side, 0))
				xi += early*firstXi + late*secondXi
				log += early*firstLog + late*secondLog
				other.Set(lane, pole.At(lane)*xi)

				poleShare := 1 / (1 + absSquared(xi))
				mean := [3]float64{real(xi) * poleShare, -side * imag(xi) * poleShare, side * (0.5 - poleShare)}
				for slot, component := range mean[firstAxis:] {
					next[site*axes+slot][lane] = float32(component)
				}
			}
			weight.addLog(lane, log)
		}
	}
}

// slopes returns the changes over a step, given phi = iΔΦ and with Φ± = (Φˣ ∓ iΦʸ)/2:
//
//	δξ⁺ = iΔ(Φ⁺ + Φᶻξ⁺ − Φ⁻ξ⁺²),   δ ln W = −δξᶻ/2 = iΔ(Φ⁻ξ⁺ − Φᶻ/2)
//
// In the patch of the up state, side is −1: the spin is seen turned about x.
func slopes(xi complex128, phi [3]complex128, side complex128) (ofXi, ofLog complex128) {
	plus := (phi[0] - 1i*side*phi[1]) / 2
	minus := (phi[0] + 1i*side*phi[1]) / 2
	z := side * phi[2]
	return plus + z*xi - minus*xi*xi, minus*xi - z/2
}
