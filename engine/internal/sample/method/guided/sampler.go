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

// stepsPerRenormalization keeps spinors within the range of float32.
const stepsPerRenormalization = 8

// mostGroupsAtOnce go through a task's steps together, and share its tables.
const mostGroupsAtOnce = 4

type ketGroup struct {
	spins   []kernel.Spinor
	weight  *kernel.Weight
	means   []kernel.Vec
	streams []kernel.Stream
}

// A Sampler is for one goroutine.
type Sampler struct {
	*Method
	steps    sums.Steps
	sequence *splitting.Sequence
	sources  []*noise.Source
	fields   []*noise.Field
	seeder   noise.Seeder

	groups    [mostGroupsAtOnce]ketGroup
	stages    [2][]sde.Stage // of an even and an odd step
	stagesFor [2]int         // those steps, plus one
	guide     *Guide         // in use
	guides    []kernel.Guide // its values for the next kick
	field     [2][]kernel.Vec
	ones      []kernel.Vec
	matrices  []spin.Matrix
	rotations []kernel.Matrix

	frames, allDown []kernel.Frame
	scaled          []kernel.Scaled // a group's weight, a weight of one, and the amplitudes
	overlap         []kernel.Vec

	counts []int // of each task's groups in a chunk
	into   []float64
	record func(t *Task, row int, amplitudes *kernel.Scaled)
}

// NewSampler needs Prepare.
func (m *Method) NewSampler(steps sums.Steps) method.Sampler {
	s := m.newSampler(steps)
	s.counts = make([]int, len(m.schedule.tasks))
	s.record = func(t *Task, row int, amplitudes *kernel.Scaled) {
		m.add(s.into, row, t.Route, amplitudes)
		m.addStrays(s.into, row, t, s.guide, amplitudes)
	}
	return s
}

// NewPilotSampler returns a sampler for [Sampler.RunPilot]. It needs only the classes.
func (m *Method) NewPilotSampler() *Sampler { return m.newSampler(sums.Own) }

func (m *Method) newSampler(steps sums.Steps) *Sampler {
	sites := m.Model.Sites
	s := &Sampler{
		Method: m, steps: steps, sequence: splitting.New(m.Model, m.Channels, m.Grid, steps, false),
		guides: make([]kernel.Guide, sites), field: [2][]kernel.Vec{kernel.Aligned[kernel.Vec](sites), kernel.Aligned[kernel.Vec](sites)},
		ones: kernel.Aligned[kernel.Vec](2 * sites), matrices: make([]spin.Matrix, sites), rotations: make([]kernel.Matrix, sites),
		frames: kernel.Aligned[kernel.Frame](sites), allDown: kernel.Aligned[kernel.Frame](sites), scaled: kernel.Aligned[kernel.Scaled](3), overlap: kernel.Aligned[kernel.Vec](3),
	}
	for _, channel := range m.Channels {
		s.sources, s.fields = append(s.sources, channel.NewSource(m.Tier)), append(s.fields, channel.NewField(m.Tier, func(site int) int { return 2 * site }))
	}
	for i := range s.groups {
		s.groups[i] = ketGroup{kernel.Aligned[kernel.Spinor](sites), &kernel.Aligned[kernel.Weight](1)[0], kernel.Aligned[kernel.Vec](2 * sites), kernel.Aligned[kernel.Stream](len(m.Channels))}
	}
	for site := range sites {
		s.ones[2*site], s.allDown[site].Down = kernel.One.Re, kernel.One.Re
	}
	s.scaled[1].Mantissa = kernel.One
	return s
}

func (s *Sampler) Sample(key noise.Key, trajectories int, into []float64, proceed func() bool) bool {
	s.into, key.Use = into, noise.Guided
	s.schedule.deal(s.counts, key, sums.Chunks{Block: s.Settings.Block}, trajectories/kernel.Lanes)
	s.seeder.Start(key, false)
	for i, groups := range s.counts {
		t := &s.schedule.tasks[i]
		s.count(into, t, groups)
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
		n := 0
		for row := t.First; row <= t.Last; row++ {
			for end := s.sequence.Grid.StepsBefore(row * s.Stride); n < end; n++ {
				if !proceed() {
					return false
				}
				s.step(groups, n)
				for i := 0; i < len(groups) && (n+1 == end || n%stepsPerRenormalization == 0); i++ {
					s.Tier.Renormalize(groups[i].spins, groups[i].weight)
				}
			}
			s.project(groups, t, row, n)
		}
	}
	return true
}

// fromDown returns a unitary that takes the down state to the given one.
func fromDown(to spin.Spinor) spin.Matrix {
	return spin.Matrix{{to.Down, -cmplx.Conj(to.Up)}, {to.Up, cmplx.Conj(to.Down)}}
}

// setRotations takes the down state to each of the spins as kept before step n, or the reverse.
func (s *Sampler) setRotations(spins []spin.Spinor, n int, reverse bool) {
	s.sequence.Frames(s.matrices, n)
	for site, frame := range s.matrices {
		if site > 0 && spins[site] == spins[site-1] && frame == s.matrices[site-1] {
			s.rotations[site] = s.rotations[site-1]
			continue
		}
		frame = frame.Times(fromDown(spins[site]))
		if reverse {
			frame = frame.Adjoint()
		}
		s.rotations[site] = sde.Rounded(frame)
	}
}

func (s *Sampler) start(groups []ketGroup, t *Task) {
	s.setRotations(s.Routes[t.Route].Start, 0, false)
	s.setGuides(0, 0)
	for _, g := range groups {
		s.seeder.Fill(g.streams)
		for site := range g.spins {
			g.spins[site] = kernel.Spinor{Down: kernel.One}
		}
		*g.weight = kernel.Weight{Scaled: s.scaled[1]}
		s.Tier.RotateGuided(g.spins, s.ones, g.means, s.rotations, s.guides)
	}
}

// setGuides readies the guide for a stage of step n. Fine steps take that of the run's own.
func (s *Sampler) setGuides(n, stage int) {
	channel, count, softness := s.sequence.Channel(n, stage), len(s.Classes.First), float32(s.guide.Softness)
	if s.steps == sums.Fine {
		n /= 2
	}
	first := (n*len(s.Channels) + channel) * count
	for site, class := range s.Classes.Of {
		var guide kernel.Guide
		if first < len(s.guide.Bras) {
			guide = s.guide.Bras[first+int(class)]
		}
		s.guides[site] = kernel.Guide{Down: guide.Down + softness, Up: guide.Up + softness, Cross: guide.Cross}
	}
}

func (s *Sampler) stagesOf(n int) []sde.Stage {
	if s.Model.IsConstant() {
		n %= 2
	}
	if s.stagesFor[n%2] != n+1 {
		s.stages[n%2], s.stagesFor[n%2] = sde.FillStages(s.stages[n%2], s.sequence, n, s.fields, s.matrices, 1, 1), n+1
	}
	return s.stages[n%2]
}

func (s *Sampler) step(groups []ketGroup, n int) {
	stages := s.stagesOf(n)
	for i := range stages {
		stage, field, rotate := &stages[i], s.fields[stages[i].Channel], s.Tier.RotateGuided
		if stage.AboutX {
			rotate = s.Tier.RotateGuidedAboutX
		}
		s.setGuides(n+(i+1)/len(stages), (i+1)%len(stages))
		for _, g := range groups {
			drawn := s.sources[stage.Channel].Draw(&g.streams[stage.Channel])
			if field.Degree > 1 {
				s.Tier.GuidedKick[field.Degree](drawn, g.weight, g.means, field.Neighbours, &stage.Coupling)
			} else {
				field.Sum(s.field[0], g.means)
				field.Sum(s.field[1], g.means[1:])
				s.Tier.GuidedKickInField(drawn, g.weight, g.means, s.field[0], s.field[1], &stage.Coupling)
			}
			rotate(g.spins, drawn, g.means, stage.Rotations, s.guides)
		}
	}
}

// project turns the end state into all down, and takes the overlap with that.
func (s *Sampler) project(groups []ketGroup, t *Task, row, n int) {
	s.setRotations(s.Routes[t.Route].End, n, true)
	for _, g := range groups {
		s.Tier.Project(s.frames, &s.scaled[0], &s.overlap[0], g.spins, g.weight, s.rotations)
		clear(s.overlap)
		for lane := range kernel.Lanes {
			s.overlap[0][lane] = -1e9 // below any exponent
		}
		s.Tier.Overlap(s.overlap, s.allDown, &s.scaled[1], s.frames, &s.scaled[0], nil, nil)
		s.scaled[2] = kernel.Scaled{Exponent: s.overlap[0], Mantissa: kernel.Complex{Re: s.overlap[1], Im: s.overlap[2]}}
		s.record(t, row, &s.scaled[2])
	}
}
