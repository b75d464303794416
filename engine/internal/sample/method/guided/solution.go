package guided

import (
	"math"
	"math/cmplx"

	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
)

// saddleIn describes the field that a lane has ended on.
func (s *solver) saddleIn(lane int) *saddle {
	reached := &saddle{
		kind:   attracting,
		guide:  s.guideIn(lane),
		means:  s.meansIn(lane),
		angles: s.anglesIn(lane),
	}
	if !s.isSettled(lane) {
		reached.kind = unsettled
	}
	reached.logSize = s.meanFieldLogSize(reached.means, reached.angles)
	return reached
}

// meansIn returns a lane's m.
func (s *solver) meansIn(lane int) path {
	means := make(path, s.pathLength(s.problem.stepsToEnd))
	for at := range means {
		means[at] = complex(s.means[2*at][lane], s.means[2*at+1][lane])
	}
	return means
}

// anglesIn returns a lane's Δ·J·m.
func (s *solver) anglesIn(lane int) path {
	angles := make(path, s.pathLength(s.problem.stepsToEnd))
	for n := range s.kicksBefore(s.problem.stepsToEnd) {
		k := &s.kicks[n]
		field := s.fields[k.channel]
		field.set(s.meansAt(k))
		for class := range field.re {
			sum := complex(field.re[class][lane], field.im[class][lane])
			angles[k.first+class] = complex(float32(k.action), 0) * sum
		}
	}
	return angles
}

// guideIn returns a lane's bras, at unit length.
func (s *solver) guideIn(lane int) Guide {
	bras := make([]kernel.Guide, s.pathLength(s.problem.steps))
	for at := range bras {
		down := s.bras[at].Down.At(lane)
		up := s.bras[at].Up.At(lane)
		norm := square(down) + square(up)
		bras[at] = kernel.Guide{
			Down:  float32(square(down) / norm),
			Up:    float32(square(up) / norm),
			Cross: complex64(cmplx.Conj(down) * up * complex(2/norm, 0)),
		}
	}
	return Guide{Softness: s.problem.softness, Bras: bras}
}

// meanFieldLogSize returns ln|a| of a trajectory with no noise. A kick by the angle g multiplies the up part by
// exp(ig), and the weight by exp(−ig(1 + m)/2).
func (s *solver) meanFieldLogSize(means, angles path) float64 {
	p := s.problem
	end := s.inFrame(p.route.End, p.stepsToEnd)
	total := math.Log(cmplx.Abs(p.route.factor))
	for class, ket := range s.inFrame(p.route.Start, 0) {
		logWeight := 0.0
		for _, k := range s.kicksBefore(p.stepsToEnd) {
			angle := complex128(angles[k.first+class])
			ket.Up *= cmplx.Exp(1i * angle)
			length := math.Sqrt(square(ket.Down) + square(ket.Up))
			logWeight += math.Log(length) + imag(angle*complex128(1+means[k.first+class]))/2
			ket = rotated(k.onKet[class], ket, 1/length)
		}
		logOverlap := math.Log(cmplx.Abs(end[class].Dot(ket)))
		total += float64(s.Classes.size[class]) * (logWeight + logOverlap)
	}
	return total
}

// rotated returns scale·m·s.
func rotated(m kernel.Matrix, s spin.Spinor, scale float64) spin.Spinor {
	return spin.Spinor{
		Down: complex(scale, 0) * (complex128(m[0][0])*s.Down + complex128(m[0][1])*s.Up),
		Up:   complex(scale, 0) * (complex128(m[1][0])*s.Down + complex128(m[1][1])*s.Up),
	}
}
