package guided

import (
	"math/cmplx"

	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sample/sde"
	"weiss/engine/internal/sample/splitting"
	"weiss/engine/internal/sums"
)

const (
	// stepsPerRenormalization keeps spinors within the range of float32.
	stepsPerRenormalization = 8
	// mostGroupsAtOnce go through a task's steps together. More would share the work on its tables better, and
	// fit the cache worse.
	mostGroupsAtOnce = 4
)

// A ketGroup is one trajectory in each lane.
type ketGroup struct {
	spins   []kernel.Spinor
	weight  *kernel.Weight
	means   []kernel.Vec    // Re m and Im m of each site, for the next kick
	streams []kernel.Stream // for each channel
}

// A Sampler evolves guided kets by the split step, for one goroutine. A trajectory's amplitude is its weight times
// its overlap with the route's end.
type Sampler struct {
	*Method
	steps    sums.Steps
	sequence *splitting.Sequence
	sources  []*noise.Source // for each channel
	fields   []*noise.Field  // for each channel
	seeder   noise.Seeder
	groups   [mostGroupsAtOnce]ketGroup

	stages     [2][]sde.Stage // of an even and an odd step
	stagesStep [2]int         // those steps, or −1
	guide      *Guide         // in use
	siteGuides []kernel.Guide // its values for the next kick

	// For each site:
	fieldRe, fieldIm []kernel.Vec    // J·m, where the kick's kernel cannot sum it
	noKick           []kernel.Vec    // factors of one for the up parts
	matrices         []spin.Matrix   // as the sequence last gave them
	rotations        []kernel.Matrix // from all down to the route's start, or from its end to all down

	downOverlap downOverlap

	// record takes a group's amplitudes in a row.
	record func(t *Task, row int, amplitudes *kernel.Scaled)
	counts []int     // of each task's groups in the chunk
	into   []float64 // the chunk's sums
}

// NewSampler needs Prepare.
func (m *Method) NewSampler(steps sums.Steps) method.Sampler {
	s := m.newSampler(steps)
	s.counts = make([]int, len(m.schedule.tasks))
	s.record = func(t *Task, row int, amplitudes *kernel.Scaled) {
		m.addAmplitudes(s.into, row, t.Route, amplitudes)
		m.addStrays(s.into, row, t, s.guide, amplitudes)
	}
	return s
}

func (m *Method) newSampler(steps sums.Steps) *Sampler {
	sites := m.Model.Sites
	s := &Sampler{
		Method:      m,
		steps:       steps,
		sequence:    splitting.New(m.Model, m.Channels, m.Grid, steps, false),
		stagesStep:  [2]int{-1, -1},
		siteGuides:  make([]kernel.Guide, sites),
		fieldRe:     kernel.Aligned[kernel.Vec](sites),
		fieldIm:     kernel.Aligned[kernel.Vec](sites),
		noKick:      complexOnes(sites),
		matrices:    make([]spin.Matrix, sites),
		rotations:   make([]kernel.Matrix, sites),
		downOverlap: newDownOverlap(sites),
	}
	for _, channel := range m.Channels {
		s.sources = append(s.sources, channel.NewSource(m.Tier))
		s.fields = append(s.fields, channel.NewField(m.Tier, func(site int) int { return 2 * site }))
	}
	for i := range s.groups {
		s.groups[i] = ketGroup{
			spins:   kernel.Aligned[kernel.Spinor](sites),
			weight:  &kernel.Aligned[kernel.Weight](1)[0],
			means:   kernel.Aligned[kernel.Vec](2 * sites),
			streams: kernel.Aligned[kernel.Stream](len(m.Channels)),
		}
	}
	return s
}

// complexOnes returns the real and the imaginary part of one, so many times.
func complexOnes(count int) []kernel.Vec {
	ones := kernel.Aligned[kernel.Vec](2 * count)
	for i := range count {
		ones[2*i] = kernel.One.Re
	}
	return ones
}

// Sample shares the trajectories among the tasks, and takes each task's through all of its guides.
func (s *Sampler) Sample(key noise.Key, trajectories int, into []float64, proceed func() bool) bool {
	s.into = into
	key.Use = noise.Guided
	s.seeder.Start(key, false)
	s.schedule.assign(s.counts, key, sums.Chunks{Block: s.Settings.Block}, trajectories/kernel.Lanes)

	for i, groups := range s.counts {
		t := &s.schedule.tasks[i]
		s.addGroups(into, t, groups)
		for g := range t.Guides {
			if !s.run(t, &t.Guides[g], groups, proceed) {
				return false
			}
		}
	}
	return true
}

// run takes groups through a task by one guide, on the seeder's next streams, and records their amplitudes.
func (s *Sampler) run(t *Task, by *Guide, count int, proceed func() bool) bool {
	s.guide = by
	for ; count > 0; count -= mostGroupsAtOnce {
		groups := s.groups[:min(count, mostGroupsAtOnce)]
		s.start(groups, t)
		done := 0
		for row := t.First; row <= t.Last; row++ {
			steps := s.sequence.Grid.StepsBefore(row * s.Stride)
			if !s.advance(groups, done, steps, proceed) {
				return false
			}
			done = steps
			s.measure(groups, t, row, steps)
		}
	}
	return true
}

// start puts groups in the route's start, with new streams and the Weiss field of their first kick.
func (s *Sampler) start(groups []ketGroup, t *Task) {
	s.setRotations(s.Routes[t.Route].Start, 0, false)
	s.setSiteGuides(0, 0)
	for _, g := range groups {
		s.seeder.Fill(g.streams)
		for site := range g.spins {
			g.spins[site] = kernel.Spinor{Down: kernel.One}
		}
		*g.weight = kernel.Weight{Scaled: kernel.Scaled{Mantissa: kernel.One}}
		s.Tier.RotateGuided(g.spins, s.noKick, g.means, s.rotations, s.siteGuides)
	}
}

// advance takes the steps from first to before end, and leaves the groups renormalized.
func (s *Sampler) advance(groups []ketGroup, first, end int, proceed func() bool) bool {
	for n := first; n < end; n++ {
		if !proceed() {
			return false
		}
		s.step(groups, n)
		if n%stepsPerRenormalization == 0 || n+1 == end {
			for i := range groups {
				s.Tier.Renormalize(groups[i].spins, groups[i].weight)
			}
		}
	}
	return true
}

// step takes step n. Each stage kicks by one channel's noise and Weiss field, rotates, and finds m for the next.
func (s *Sampler) step(groups []ketGroup, n int) {
	stages := s.stagesOf(n)
	for i := range stages {
		stage := &stages[i]
		field := s.fields[stage.Channel]
		rotate := s.Tier.RotateGuided
		if stage.AboutX {
			rotate = s.Tier.RotateGuidedAboutX
		}
		if i+1 < len(stages) {
			s.setSiteGuides(n, i+1)
		} else {
			s.setSiteGuides(n+1, 0)
		}

		for _, g := range groups {
			// The kick turns this noise into the factors for the up parts.
			kick := s.sources[stage.Channel].Draw(&g.streams[stage.Channel])
			if field.Degree > 1 {
				s.Tier.GuidedKick[field.Degree](kick, g.weight, g.means, field.Neighbours, &stage.Coupling)
			} else {
				field.SumComplex(s.fieldRe, s.fieldIm, g.means)
				s.Tier.GuidedKickInField(kick, g.weight, g.means, s.fieldRe, s.fieldIm, &stage.Coupling)
			}
			rotate(g.spins, kick, g.means, stage.Rotations, s.siteGuides)
		}
	}
}

// stagesOf returns the stages of step n. Under a constant Hamiltonian, every other step has the same.
func (s *Sampler) stagesOf(n int) []sde.Stage {
	parity := n % 2
	if s.Model.IsConstant() {
		n = parity
	}
	if s.stagesStep[parity] != n {
		s.stages[parity] = sde.FillStages(s.stages[parity], s.sequence, n, s.fields, s.matrices, 1, 1)
		s.stagesStep[parity] = n
	}
	return s.stages[parity]
}

// setSiteGuides readies the guide for a stage of step n. Past its last bra, it gives the resolved field.
func (s *Sampler) setSiteGuides(n, stage int) {
	channel := s.sequence.Channel(n, stage)
	if s.steps == sums.Fine { // the guide has the run's own steps
		n /= 2
	}
	first := (n*len(s.Channels) + channel) * s.Classes.count()
	softness := float32(s.guide.Softness)
	for site, class := range s.Classes.Of {
		var bra kernel.Guide
		if first < len(s.guide.Bras) {
			bra = s.guide.Bras[first+int(class)]
		}
		s.siteGuides[site] = kernel.Guide{Down: bra.Down + softness, Up: bra.Up + softness, Cross: bra.Cross}
	}
}

// measure records the groups' amplitudes in a row, which comes before step n.
func (s *Sampler) measure(groups []ketGroup, t *Task, row, n int) {
	s.setRotations(s.Routes[t.Route].End, n, true)
	for i := range groups {
		s.record(t, row, s.downOverlap.of(s.Tier, &groups[i], s.rotations))
	}
}

// setRotations takes the down state to each of the spins as kept before step n, or the reverse.
func (s *Sampler) setRotations(spins []spin.Spinor, n int, reverse bool) {
	s.sequence.Frames(s.matrices, n)
	for site, frame := range s.matrices {
		isAsBefore := site > 0 && spins[site] == spins[site-1] && frame == s.matrices[site-1]
		if isAsBefore {
			s.rotations[site] = s.rotations[site-1]
			continue
		}
		rotation := frame.Times(fromDown(spins[site]))
		if reverse {
			rotation = rotation.Adjoint()
		}
		s.rotations[site] = sde.Rounded(rotation)
	}
}

// fromDown returns a unitary that takes the down state to the given one.
func fromDown(to spin.Spinor) spin.Matrix {
	return spin.Matrix{{to.Down, -cmplx.Conj(to.Up)}, {to.Up, cmplx.Conj(to.Down)}}
}
