package guided

import (
	"math"
	"math/cmplx"

	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/sde"
	"weiss/engine/internal/sample/splitting"
	"weiss/engine/internal/sums"
)

// A passage is what a saddle joins: the start of a route, and its end some steps later.
type passage struct {
	route    Route
	aim      int // the steps to the end
	steps    int // that the guide must last, which is aim or more
	softness float64
}

// A solver iterates a mean field in each lane, on the run's own steps. It is for one goroutine.
// Its bras are rows, and so conjugated already.
type solver struct {
	*Method
	proceed  func() bool
	sequence *splitting.Sequence
	matrices []spin.Matrix
	fields   []*classField // of each channel
	kicks    []kick        // so far

	passage    passage
	means      []kernel.Vec       // Re m and Im m, by step, channel and class
	bras       []kernel.Spinor    // just before each kick, in the same order
	relaxation *kernel.Relaxation // of the last round

	ket, bra      []kernel.Spinor // as they go through the kicks
	factors, ones []kernel.Vec    // for the up parts
	identities    []kernel.Matrix
	unusedMeans   []kernel.Vec
	unusedWeight  *kernel.Weight
}

// A kick is one stage of one step.
type kick struct {
	first   int // its place in a path
	channel int
	action  float64
	// The rotation R that follows it, for each class: as it acts on a ket, on a bra that goes backward (Rᵀ),
	// and on a bra that goes forward (R*).
	onKet, onBraBackward, onBraForward []kernel.Matrix
}

// solverBytes is what a solver takes for each kick and class.
const solverBytes = 6*kernel.VecBytes + 3*32

func (m *Method) newSolver(proceed func() bool) *solver {
	count := m.Classes.count()
	s := &solver{
		Method:       m,
		proceed:      proceed,
		sequence:     splitting.New(m.Model, m.Channels, m.Grid, sums.Own, false),
		matrices:     make([]spin.Matrix, m.Model.Sites),
		relaxation:   &kernel.Aligned[kernel.Relaxation](1)[0],
		ket:          kernel.Aligned[kernel.Spinor](count),
		bra:          kernel.Aligned[kernel.Spinor](count),
		factors:      kernel.Aligned[kernel.Vec](2 * count),
		ones:         kernel.Aligned[kernel.Vec](2 * count),
		unusedMeans:  kernel.Aligned[kernel.Vec](count),
		unusedWeight: &kernel.Aligned[kernel.Weight](1)[0],
	}
	for class := range count {
		s.ones[2*class] = kernel.One.Re
		s.identities = append(s.identities, sde.Rounded(spin.Identity))
	}
	for i, channel := range m.Channels {
		s.fields = append(s.fields, newClassField(channel, &m.Classes, m.Tier, m.classCouplings[i]))
	}
	return s
}

// pathLength returns the length of a path over some steps.
func (m *Method) pathLength(steps int) int { return steps * len(m.Channels) * m.Classes.count() }

// kicksBefore returns those of the first steps.
func (s *solver) kicksBefore(step int) []kick { return s.kicks[:step*len(s.Channels)] }

// turnTo readies the solver for a passage.
func (s *solver) turnTo(p passage) {
	s.passage = p
	for n := len(s.kicks); n < p.steps*len(s.Channels); n++ {
		s.kicks = append(s.kicks, s.newKick(n/len(s.Channels), n%len(s.Channels)))
	}
	if len(s.bras) < s.pathLength(p.steps) {
		room := s.pathLength(min(p.steps*3/2, s.Grid.Steps()))
		s.bras = kernel.Aligned[kernel.Spinor](room)
		s.means = kernel.Aligned[kernel.Vec](2 * room)
	}
}

func (s *solver) newKick(step, stage int) kick {
	k := kick{channel: s.sequence.Channel(step, stage), action: s.sequence.Action(step, stage)}
	k.first = s.pathLength(step) + k.channel*s.Classes.count()
	s.sequence.Rotations(s.matrices, step, stage)
	for _, site := range s.Classes.First {
		rotation := s.matrices[site]
		k.onKet = append(k.onKet, sde.Rounded(rotation))
		k.onBraBackward = append(k.onBraBackward, sde.Rounded(transposed(rotation)))
		k.onBraForward = append(k.onBraForward, sde.Rounded(transposed(rotation.Adjoint())))
	}
	return k
}

func transposed(m spin.Matrix) spin.Matrix {
	return spin.Matrix{{m[0][0], m[1][0]}, {m[0][1], m[1][1]}}
}

func (s *solver) meansAt(k *kick) []kernel.Vec   { return s.means[2*k.first:][:2*s.Classes.count()] }
func (s *solver) brasAt(k *kick) []kernel.Spinor { return s.bras[k.first:][:s.Classes.count()] }

// inFrame returns one spin of each class as it is kept before a step.
func (s *solver) inFrame(spins []spin.Spinor, step int) []spin.Spinor {
	s.sequence.Frames(s.matrices, step)
	kept := make([]spin.Spinor, s.Classes.count())
	for class, site := range s.Classes.First {
		kept[class] = s.matrices[site].Apply(spins[site])
	}
	return kept
}

// ends returns the ket at the start and the bra at the aim, in all lanes.
func (s *solver) ends() (ket, bra []kernel.Spinor) {
	ket = kernel.Aligned[kernel.Spinor](s.Classes.count())
	bra = kernel.Aligned[kernel.Spinor](s.Classes.count())
	start := s.inFrame(s.passage.route.Start, 0)
	end := s.inFrame(s.passage.route.End, s.passage.aim)
	for class := range ket {
		for lane := range kernel.Lanes {
			ket[class].Down.Set(lane, start[class].Down)
			ket[class].Up.Set(lane, start[class].Up)
			bra[class].Down.Set(lane, cmplx.Conj(end[class].Down))
			bra[class].Up.Set(lane, cmplx.Conj(end[class].Up))
		}
	}
	return ket, bra
}

const (
	// shareOfChange is how far a round moves m towards its new value. Of 0.25 to 0.7, this left the fewest
	// seeds unsettled on lattices of 16 to 100 sites.
	shareOfChange = 0.5
	// settledChange is the largest |δm| in a round of a field that counts as settled. It is well below the
	// noise in a trajectory's own m.
	settledChange = 5e-3
	// mostRounds is several times what a field takes if it settles at all.
	mostRounds = 80
)

// settle iterates a seed in each lane, until all have settled or the rounds are used up. A lane stops once it
// has settled, since a saddle that repels the iteration would be left again. With extrapolate, each seed goes to
// the saddle nearest to it, whether that attracts the iteration or not.
func (s *solver) settle(seeds []path, extrapolate bool) {
	clear(s.means[:2*s.pathLength(s.passage.aim)])
	*s.relaxation = kernel.Relaxation{}
	extrapolators := make([]extrapolator, len(seeds))
	for lane, seed := range seeds {
		s.setMeans(lane, seed)
		s.relaxation.Share[lane] = shareOfChange
		extrapolators[lane].before = seed
	}
	for lane := range kernel.Lanes {
		s.relaxation.Softness[lane] = float32(s.passage.softness)
	}
	start, end := s.ends()
	for round := 0; round < mostRounds && s.relaxation.Share != (kernel.Vec{}) && s.proceed(); round++ {
		s.sweepBackward(end)
		s.sweepForward(start)
		for lane := range seeds {
			switch {
			case s.isSettled(lane):
			case s.relaxation.Change[lane] < settledChange*settledChange:
				s.relaxation.Share[lane] = 0
			case extrapolate:
				s.setMeans(lane, extrapolators[lane].next(s.meansIn(lane)))
			}
		}
	}
	s.sweepPastTheAim(end)
}

func (s *solver) isSettled(lane int) bool { return s.relaxation.Share[lane] == 0 }

func (s *solver) setMeans(lane int, means path) {
	for at, m := range means {
		s.means[2*at][lane] = real(m)
		s.means[2*at+1][lane] = imag(m)
	}
}

// setFactors sets exp(±iΔ·J·m), by which a kick multiplies the up part of a spin.
func (s *solver) setFactors(k *kick, sign float64) {
	field := s.fields[k.channel]
	field.set(s.meansAt(k))
	clear(s.factors) // where the kernel reads the noise
	coupling := kernel.Coupling{Field: float32(sign * k.action)}
	s.Tier.GuidedKickInField(s.factors, s.unusedWeight, s.meansAt(k), field.Re, field.Im, &coupling)
}

func (s *solver) apply(spins []kernel.Spinor, factors []kernel.Vec, rotations []kernel.Matrix) {
	s.Tier.RotateSpins(spins, factors, s.unusedMeans, rotations)
}

// keepInRange rescales spins after every few kicks.
func (s *solver) keepInRange(spins []kernel.Spinor, kick int) {
	if kick%stepsPerRenormalization == 0 {
		s.Tier.Renormalize(spins, s.unusedWeight)
	}
}

// sweepBackward takes the bra from the aim to the start, and keeps it at every kick.
func (s *solver) sweepBackward(end []kernel.Spinor) {
	copy(s.bra, end)
	kicks := s.kicksBefore(s.passage.aim)
	for n := len(kicks) - 1; n >= 0; n-- {
		k := &kicks[n]
		s.setFactors(k, 1)
		s.apply(s.bra, s.ones, k.onBraBackward)
		s.apply(s.bra, s.factors, s.identities)
		s.keepInRange(s.bra, n)
		copy(s.brasAt(k), s.bra)
	}
}

// sweepForward takes the ket from the start to the aim, and moves m towards what ket and bra give.
// The ket feels the new m at once, which settles more seeds, and sooner, than waiting for the next round.
func (s *solver) sweepForward(start []kernel.Spinor) {
	s.relaxation.Change = kernel.Vec{}
	copy(s.ket, start)
	for n := range s.kicksBefore(s.passage.aim) {
		k := &s.kicks[n]
		s.Tier.RelaxMeans(s.meansAt(k), s.brasAt(k), s.ket, s.relaxation)
		s.setFactors(k, 1)
		s.apply(s.ket, s.factors, k.onKet)
		s.keepInRange(s.ket, n)
	}
}

// sweepPastTheAim takes ket and bra on together, in the field that they make, for a window's later rows.
func (s *solver) sweepPastTheAim(end []kernel.Spinor) {
	atOnce := kernel.Relaxation{Softness: s.relaxation.Softness, Share: kernel.One.Re}
	copy(s.bra, end)
	for n := len(s.kicksBefore(s.passage.aim)); n < len(s.kicksBefore(s.passage.steps)); n++ {
		k := &s.kicks[n]
		copy(s.brasAt(k), s.bra)
		clear(s.meansAt(k))
		s.Tier.RelaxMeans(s.meansAt(k), s.bra, s.ket, &atOnce)
		s.setFactors(k, 1)
		s.apply(s.ket, s.factors, k.onKet)
		s.keepInRange(s.ket, n)
		s.setFactors(k, -1)
		s.apply(s.bra, s.factors, k.onBraForward)
		s.keepInRange(s.bra, n)
	}
}

// meansIn returns the field that a lane has ended on.
func (s *solver) meansIn(lane int) path {
	means := make(path, s.pathLength(s.passage.aim))
	for at := range means {
		means[at] = complex(s.means[2*at][lane], s.means[2*at+1][lane])
	}
	return means
}

// saddleIn describes the field that a lane has ended on.
func (s *solver) saddleIn(lane int) *saddle {
	found := &saddle{Guide: s.guideIn(lane), means: s.meansIn(lane)}
	if !s.isSettled(lane) {
		found.kind = unsettled
	}
	found.angles = make(path, len(found.means))
	for n := range s.kicksBefore(s.passage.aim) {
		k := &s.kicks[n]
		field := s.fields[k.channel]
		field.set(s.meansAt(k))
		for class := range field.Re {
			sum := complex(field.Re[class][lane], field.Im[class][lane])
			found.angles[k.first+class] = complex(float32(k.action), 0) * sum
		}
	}
	found.logSize = s.logSize(found)
	return found
}

func (s *solver) guideIn(lane int) Guide {
	g := Guide{Softness: s.passage.softness, Bras: make([]kernel.Guide, s.pathLength(s.passage.steps))}
	for at := range g.Bras {
		down := s.bras[at].Down.At(lane)
		up := s.bras[at].Up.At(lane)
		length := square(down) + square(up)
		g.Bras[at] = kernel.Guide{
			Down:  float32(square(down) / length),
			Up:    float32(square(up) / length),
			Cross: complex64(cmplx.Conj(down) * up * complex(2/length, 0)),
		}
	}
	return g
}

// logSize follows a sample with no noise. A kick by the angle g multiplies the up part by exp(ig), and the
// weight by exp(−ig(1 + m)/2).
func (s *solver) logSize(found *saddle) float64 {
	p := s.passage
	end := s.inFrame(p.route.End, p.aim)
	total := math.Log(cmplx.Abs(p.route.factor))
	for class, ket := range s.inFrame(p.route.Start, 0) {
		logWeight := 0.0
		for _, k := range s.kicksBefore(p.aim) {
			angle := complex128(found.angles[k.first+class])
			ket.Up *= cmplx.Exp(1i * angle)
			length := math.Sqrt(square(ket.Down) + square(ket.Up))
			logWeight += math.Log(length) + imag(angle*complex128(1+found.means[k.first+class]))/2
			ket = rotated(k.onKet[class], ket, 1/length)
		}
		total += float64(s.Classes.size[class]) * (logWeight + math.Log(cmplx.Abs(end[class].Dot(ket))))
	}
	return total
}

func rotated(m kernel.Matrix, s spin.Spinor, scale float64) spin.Spinor {
	return spin.Spinor{
		Down: complex(scale, 0) * (complex128(m[0][0])*s.Down + complex128(m[0][1])*s.Up),
		Up:   complex(scale, 0) * (complex128(m[1][0])*s.Down + complex128(m[1][1])*s.Up),
	}
}
