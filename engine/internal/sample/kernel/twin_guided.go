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

// Relaxation steers one round of a mean field in each lane.
type Relaxation struct {
	Softness Vec // the ε of [Guide]
	Share    Vec // of the way to m that the means go
	Change   Vec // is raised to the largest square of that whole way
}

func guidedKick(noise []Vec, weight *Weight, means []Vec, neighbours []int32, coupling *Coupling) {
	kickGuided(noise, weight, means, coupling, neighbourField(means, neighbours, len(noise)/2))
}

func guidedKickInField(noise []Vec, weight *Weight, means, field, imaginary []Vec, coupling *Coupling) {
	kickGuided(noise, weight, means, coupling, givenField(field, imaginary))
}

// kickGuided is kick with complex m and g:
//
//	ln W −= κ(m + ½) + ig(m + 1)/2,   factor = exp(κ + ig)
func kickGuided(noise []Vec, weight *Weight, means []Vec, coupling *Coupling, field complexField) {
	for lane := range Lanes {
		var log complex128
		for site := range len(noise) / 2 {
			h := field(site, lane)
			ig := 1i * complex128(complex(coupling.Field*real(h), coupling.Field*imag(h)))
			kappa := coupling.kappa(complexAt(noise, site, lane))
			m := complex128(complexAt(means, site, lane))

			log -= kappa*(m+0.5) + ig*(m+1)/2
			setComplexAt(noise, site, lane, complex64(cmplx.Exp(kappa+ig)))
		}
		weight.addLog(lane, log)
		weight.Pending.Re[lane] += coupling.Extra
	}
}

// rotateGuided is rotate with the m of [Guide], multiplied out:
//
//	d = Down·|ψ↓|²,   u = Up·|ψ↑|²,   c = Cross·ψ↓*·ψ↑
//	m = (u − d + i·Im c) / 2(u + d + Re c)
func rotateGuided(spins []Spinor, factors, means []Vec, rotations []Matrix, guides []Guide) {
	rotate(spins, factors, means, rotations) // its means are overwritten
	for site, guide := range guides[:len(spins)] {
		for lane := range Lanes {
			down, up := spins[site].Down.At(lane), spins[site].Up.At(lane)
			d := float64(guide.Down) * absSquared(down)
			u := float64(guide.Up) * absSquared(up)
			c := complex128(guide.Cross) * cmplx.Conj(down) * up

			denominator := 2 * (d + u + real(c))
			setComplexAt(means, site, lane, complex64(complex((u-d)/denominator, imag(c)/denominator)))
		}
	}
}

// relaxMeans finds the m of [Guide], with ε·⟨β|β⟩ for ε since the bras have any length, and takes
//
//	mean ← mean + Share·(m − mean),   Change ← max(Change, |m − mean|²)
func relaxMeans(means []Vec, bras, kets []Spinor, relaxation *Relaxation) {
	for site := range kets {
		for lane := range Lanes {
			braDown, braUp := bras[site].Down.At(lane), bras[site].Up.At(lane)
			ketDown, ketUp := kets[site].Down.At(lane), kets[site].Up.At(lane)
			softness := float64(relaxation.Softness[lane]) * (absSquared(braUp) + absSquared(braDown))

			overlap := braUp*ketUp + braDown*ketDown
			sigmaZ := braUp*ketUp - braDown*ketDown
			ketNorm := absSquared(ketUp) + absSquared(ketDown)
			ketSigmaZ := absSquared(ketUp) - absSquared(ketDown)
			numerator := cmplx.Conj(overlap)*sigmaZ + complex(softness*ketSigmaZ, 0)
			m := numerator / complex(2*(absSquared(overlap)+softness*ketNorm), 0)

			re, im := &means[2*site][lane], &means[2*site+1][lane]
			change := complex64(m) - complex(*re, *im)
			*re += relaxation.Share[lane] * real(change)
			*im += relaxation.Share[lane] * imag(change)
			relaxation.Change[lane] = max(relaxation.Change[lane], float32(absSquared(complex128(change))))
		}
	}
}
