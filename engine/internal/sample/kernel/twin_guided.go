package kernel

import "math/cmplx"

// Guide sets one site's guided Weiss field. With a bra β of unit length and o = ⟨β|ψ⟩,
//
//	m = (o*·⟨β|Sᶻ|ψ⟩ + ε·⟨ψ|Sᶻ|ψ⟩) / (|o|² + ε·⟨ψ|ψ⟩)
//
// Down and Up are the squares of β's parts plus ε, and Cross is 2·β↓·β↑*.
type Guide struct {
	Down, Up float32
	Cross    complex64
}

// RotateGuidedFunc ends a stage of the guided step.
type RotateGuidedFunc func(spins []Spinor, factors, means []Vec, rotations []Matrix, guides []Guide)

func guidedKick(noise []Vec, weight *Weight, means []Vec, neighbours []int32, coupling *Coupling) {
	kickGuided(noise, weight, means, coupling, neighbourField(means, neighbours, len(noise)/2))
}

func guidedKickInField(noise []Vec, weight *Weight, means, field, imaginary []Vec, coupling *Coupling) {
	kickGuided(noise, weight, means, coupling, givenField(field, imaginary))
}

func kickGuided(noise []Vec, weight *Weight, means []Vec, coupling *Coupling, field complexField) {
	for lane := range Lanes {
		var log complex128
		for site := range len(noise) / 2 {
			re, im := field(site, lane)
			drawn, drift := coupling.rootTimes(noise[2*site][lane], noise[2*site+1][lane]), 1i*complex128(complex(coupling.Field*re, coupling.Field*im))
			m := complex128(complex(means[2*site][lane], means[2*site+1][lane]))
			log -= drawn*(m+0.5) + drift*(m+1)/2
			factor := complex64(cmplx.Exp(drawn + drift))
			noise[2*site][lane], noise[2*site+1][lane] = real(factor), imag(factor)
		}
		weight.addLog(lane, log)
		weight.Pending.Re[lane] += coupling.Extra
	}
}

func rotateGuided(spins []Spinor, factors, means []Vec, rotations []Matrix, guides []Guide) {
	rotate(spins, factors, means, rotations)
	for site, guide := range guides[:len(spins)] {
		for lane := range Lanes {
			down, up := spins[site].Down.At(lane), spins[site].Up.At(lane)
			downward, upward, cross := float64(guide.Down)*square(down), float64(guide.Up)*square(up), complex128(guide.Cross)*cmplx.Conj(down)*up
			total := 2 * (downward + upward + real(cross))
			means[2*site][lane], means[2*site+1][lane] = float32((upward-downward)/total), float32(imag(cross)/total)
		}
	}
}

// Relaxation steers one round of a mean field in each lane.
type Relaxation struct {
	Softness Vec // the ε of [Guide]
	Share    Vec // of the way to m that the means go
	Change   Vec // is raised to the largest square of that whole way
}

func relaxMeans(means []Vec, bras, kets []Spinor, relaxation *Relaxation) {
	for site := range kets {
		for lane := range Lanes {
			braDown, braUp := bras[site].Down.At(lane), bras[site].Up.At(lane)
			ketDown, ketUp := kets[site].Down.At(lane), kets[site].Up.At(lane)
			overlap := braUp*ketUp + braDown*ketDown
			element := braUp*ketUp - braDown*ketDown
			softness := float64(relaxation.Softness[lane]) * (square(braUp) + square(braDown))
			mean := cmplx.Conj(overlap)*element + complex(softness*(square(ketUp)-square(ketDown)), 0)
			mean /= complex(2*(square(overlap)+softness*(square(ketUp)+square(ketDown))), 0)

			re, im := &means[2*site][lane], &means[2*site+1][lane]
			change := complex64(mean) - complex(*re, *im)
			*re += relaxation.Share[lane] * real(change)
			*im += relaxation.Share[lane] * imag(change)
			relaxation.Change[lane] = max(relaxation.Change[lane], float32(square(complex128(change))))
		}
	}
}
