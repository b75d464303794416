package guided

import (
	"math/cmplx"
	"slices"

	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/sde"
	"weiss/engine/internal/sample/splitting"
	"weiss/engine/internal/sums"
)

// A problem is what a saddle joins: the start of a route, and its end some steps later.
type problem struct {
	route      Route
	stepsToEnd int
	steps      int // that the guide must last, which is stepsToEnd or more
	softness   float64
}

// A solver iterates a mean field in each lane, on the run's own steps. It is for one goroutine. One round takes the
// bra backward through the present field, and then the ket forward, while m moves towards the soft form of
// ⟨bra|S|ket⟩/⟨bra|ket⟩ that [kernel.Guide] gives. Its bras are rows, and so conjugated already.
type solver struct {
	*Method
	proceed  func() bool
	sequence *splitting.Sequence
	matrices []spin.Matrix // for each site, as the sequence last gave them
	fields   []*classField // of each channel
	kicks    []kick        // as many as any problem has needed

	problem    problem
	means      []kernel.Vec       // Re m and Im m, by step, channel and class
	bras       []kernel.Spinor    // just before each kick, in the same order
	relaxation *kernel.Relaxation // of the last round

	// For each class:
	ket, bra   []kernel.Spinor // as they go through the kicks
	factors    []kernel.Vec    // by which the present kick multiplies the up parts
	noKick     []kernel.Vec    // factors of one
	noRotation []kernel.Matrix

	// The kernels write these too.
	unusedMeans  []kernel.Vec
	unusedWeight *kernel.Weight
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
		noKick:       complexOnes(count),
		noRotation:   slices.Repeat([]kernel.Matrix{sde.Rounded(spin.Identity)}, count),
		unusedMeans:  kernel.Aligned[kernel.Vec](count),
		unusedWeight: &kernel.Aligned[kernel.Weight](1)[0],
	}
	for i, channel := range m.Channels {
		s.fields = append(s.fields, newClassField(channel, &m.Classes, m.Tier, m.classCouplings[i]))
	}
	return s
}

// kicksBefore returns those of the first steps.
func (s *solver) kicksBefore(step int) []kick { return s.kicks[:step*len(s.Channels)] }

// setProblem grows the buffers by half more than they need, since the next problems are likely to be longer.
func (s *solver) setProblem(p problem) {
	s.problem = p
	for n := len(s.kicks); n < p.steps*len(s.Channels); n++ {
		s.kicks = append(s.kicks, s.newKick(n/len(s.Channels), n%len(s.Channels)))
	}
	if len(s.bras) < s.pathLength(p.steps) {
		length := s.pathLength(min(p.steps*3/2, s.Grid.Steps()))
		s.bras = kernel.Aligned[kernel.Spinor](length)
		s.means = kernel.Aligned[kernel.Vec](2 * length)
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

// ends returns the ket at the start and the bra at the end, in all lanes.
func (s *solver) ends() (ket, bra []kernel.Spinor) {
	ket = kernel.Aligned[kernel.Spinor](s.Classes.count())
	bra = kernel.Aligned[kernel.Spinor](s.Classes.count())
	start := s.inFrame(s.problem.route.Start, 0)
	end := s.inFrame(s.problem.route.End, s.problem.stepsToEnd)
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
	s.startFrom(seeds)
	extrapolators := make([]extrapolator, len(seeds))
	for lane, seed := range seeds {
		extrapolators[lane].before = seed
	}

	start, end := s.ends()
	for round := 0; round < mostRounds && !s.areAllSettled() && s.proceed(); round++ {
		s.sweepBackward(end)
		s.sweepForward(start)
		for lane := range seeds {
			if s.isSettled(lane) {
				continue
			}
			if s.relaxation.Change[lane] < settledChange*settledChange {
				s.relaxation.Share[lane] = 0
			} else if extrapolate {
				s.setMeans(lane, extrapolators[lane].next(s.meansIn(lane)))
			}
		}
	}
	s.sweepPastTheEnd(end)
}

// startFrom puts a seed in each of the first lanes. The others count as settled.
func (s *solver) startFrom(seeds []path) {
	clear(s.means[:2*s.pathLength(s.problem.stepsToEnd)])
	*s.relaxation = kernel.Relaxation{}
	for lane, seed := range seeds {
		s.setMeans(lane, seed)
		s.relaxation.Share[lane] = shareOfChange
	}
	for lane := range kernel.Lanes {
		s.relaxation.Softness[lane] = float32(s.problem.softness)
	}
}

func (s *solver) areAllSettled() bool { return s.relaxation.Share == kernel.Vec{} }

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
	s.Tier.GuidedKickInField(s.factors, s.unusedWeight, s.meansAt(k), field.re, field.im, &coupling)
}

// apply multiplies the up parts by factors, and then rotates.
func (s *solver) apply(spins []kernel.Spinor, factors []kernel.Vec, rotations []kernel.Matrix) {
	s.Tier.RotateSpins(spins, factors, s.unusedMeans, rotations)
}

// keepInRange rescales spins after every few kicks.
func (s *solver) keepInRange(spins []kernel.Spinor, kick int) {
	if kick%stepsPerRenormalization == 0 {
		s.Tier.Renormalize(spins, s.unusedWeight)
	}
}

// sweepBackward takes the bra from the end to the start, and keeps it at every kick.
func (s *solver) sweepBackward(end []kernel.Spinor) {
	copy(s.bra, end)
	kicks := s.kicksBefore(s.problem.stepsToEnd)
	for n := len(kicks) - 1; n >= 0; n-- {
		k := &kicks[n]
		s.setFactors(k, 1)
		s.apply(s.bra, s.noKick, k.onBraBackward)
		s.apply(s.bra, s.factors, s.noRotation)
		s.keepInRange(s.bra, n)
		copy(s.brasAt(k), s.bra)
	}
}

// sweepForward takes the ket from the start to the end, and moves m towards what ket and bra give.
// The ket feels the new m at once, which settles more seeds, and sooner, than waiting for the next round.
func (s *solver) sweepForward(start []kernel.Spinor) {
	s.relaxation.Change = kernel.Vec{}
	copy(s.ket, start)
	for n := range s.kicksBefore(s.problem.stepsToEnd) {
		k := &s.kicks[n]
		s.Tier.RelaxMeans(s.meansAt(k), s.brasAt(k), s.ket, s.relaxation)
		s.setFactors(k, 1)
		s.apply(s.ket, s.factors, k.onKet)
		s.keepInRange(s.ket, n)
	}
}

// sweepPastTheEnd takes ket and bra on together, in the field that they make, for a window's later rows.
func (s *solver) sweepPastTheEnd(end []kernel.Spinor) {
	atOnce := kernel.Relaxation{Softness: s.relaxation.Softness, Share: kernel.One.Re}
	copy(s.bra, end)
	for n := len(s.kicksBefore(s.problem.stepsToEnd)); n < len(s.kicksBefore(s.problem.steps)); n++ {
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
