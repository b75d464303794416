package oneguide

import (
	"math"
	"math/cmplx"

	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method/guided"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sample/splitting"
	"weiss/engine/internal/sums"
)

// A guideFinder takes one site of each class through the run's own steps, for one goroutine. A kick is one
// stage of one step. Whatever it keeps for each kick and class has the class fastest.
type guideFinder struct {
	*Method
	sequence  *splitting.Sequence
	matrices  []spin.Matrix // for each site, as the sequence last gave them
	rotations []spin.Matrix // by kick and class, for the kicks so far

	fields                []*noise.Field // of each channel
	siteMeans, siteFields []kernel.Vec
}

// An iteration is the state of the search for one guide.
type iteration struct {
	start, end []spin.Spinor // for each class
	kicksToEnd int
	softness   float64

	// By kick and class:
	means   []complex128  // m
	factors []complex128  // exp(iΔ·J·m), by which the kick multiplies the up part
	bras    []spin.Spinor // just before the kick
}

func (m *Method) newGuideFinder() *guideFinder {
	f := &guideFinder{
		Method:     m,
		sequence:   splitting.New(m.Model, m.Channels, m.Grid, sums.Own, false),
		matrices:   make([]spin.Matrix, m.Model.Sites),
		siteMeans:  kernel.Aligned[kernel.Vec](m.Model.Sites),
		siteFields: kernel.Aligned[kernel.Vec](m.Model.Sites),
	}
	for _, channel := range m.Channels {
		f.fields = append(f.fields, channel.NewField(m.Tier, func(site int) int { return site }))
	}
	return f
}

// find iterates the mean field from zero, for a bra that is the route's end in the task's middle row.
// It returns false if proceed says no.
func (f *guideFinder) find(t *guided.Task, proceed func() bool) (guided.Guide, bool) {
	const (
		mostRounds    = 40
		settledChange = 2e-3
	)
	it := f.newIteration(t)
	for range mostRounds {
		if !proceed() {
			return guided.Guide{}, false
		}
		f.setFactors(it)
		change := 0.0
		for class := range f.Classes.First {
			f.sweepBra(it, class)
			change = max(change, f.sweepKet(it, class))
		}
		if change < settledChange {
			break
		}
	}
	return f.guideOf(it), true
}

func (f *guideFinder) newIteration(t *guided.Task) *iteration {
	channels := len(f.Channels)
	stepsToEnd := f.Grid.StepsBefore(t.Middle() * f.Stride)
	kicks := f.Grid.StepsBefore(t.Last*f.Stride) * channels
	for kick := len(f.rotations) / len(f.Classes.First); kick < kicks; kick++ {
		f.sequence.Rotations(f.matrices, kick/channels, kick%channels)
		for _, site := range f.Classes.First {
			f.rotations = append(f.rotations, f.matrices[site])
		}
	}

	length := kicks * len(f.Classes.First)
	return &iteration{
		start:      f.inFrame(f.Routes[t.Route].Start, 0),
		end:        f.inFrame(f.Routes[t.Route].End, stepsToEnd),
		kicksToEnd: stepsToEnd * channels,
		softness:   f.SoftnessAt(f.Time(t.Middle())),
		means:      make([]complex128, length),
		factors:    make([]complex128, length),
		bras:       make([]spin.Spinor, length),
	}
}

// inFrame returns one spin of each class as it is kept before a step.
func (f *guideFinder) inFrame(spins []spin.Spinor, step int) []spin.Spinor {
	f.sequence.Frames(f.matrices, step)
	kept := make([]spin.Spinor, len(f.Classes.First))
	for class, site := range f.Classes.First {
		kept[class] = f.matrices[site].Apply(spins[site])
	}
	return kept
}

// sweepBra takes a class's bra from the end back to the start, and from the end on to the last kick.
func (f *guideFinder) sweepBra(it *iteration, class int) {
	count := len(f.Classes.First)
	atEnd := it.kicksToEnd*count + class

	bra := it.end[class]
	for at := atEnd - count; at >= 0; at -= count {
		bra = kicked(f.rotations[at].Adjoint().Apply(bra), cmplx.Conj(it.factors[at]))
		it.bras[at] = bra
	}

	bra = it.end[class]
	for at := atEnd; at < len(it.bras); at += count {
		it.bras[at] = bra
		bra = f.rotations[at].Apply(kicked(bra, 1/cmplx.Conj(it.factors[at])))
	}
}

// sweepKet takes a class's ket through all kicks, and moves m towards what ket and bra give. It returns the
// largest difference between the two.
func (f *guideFinder) sweepKet(it *iteration, class int) (largest float64) {
	const shareOfChange = 0.4
	ket := it.start[class]
	for at := class; at < len(it.bras); at += len(f.Classes.First) {
		change := softMean(it.bras[at], ket, it.softness) - it.means[at]
		it.means[at] += shareOfChange * change
		largest = max(largest, math.Abs(real(change)), math.Abs(imag(change)))
		ket = f.rotations[at].Apply(kicked(ket, it.factors[at]))
	}
	return largest
}

// guideOf puts the bras in the order of the channels, where the iteration has that of the stages.
func (f *guideFinder) guideOf(it *iteration) guided.Guide {
	channels, count := len(f.Channels), len(f.Classes.First)
	guide := guided.Guide{Softness: it.softness, Bras: make([]kernel.Guide, len(it.bras))}
	for at, bra := range it.bras {
		if cmplx.IsNaN(bra.Down + bra.Up) { // with no bra, the field is the resolved one
			continue
		}
		kick, class := at/count, at%count
		step, stage := kick/channels, kick%channels
		guide.Bras[(step*channels+f.sequence.Channel(step, stage))*count+class] = kernel.Guide{
			Down:  float32(square(bra.Down)),
			Up:    float32(square(bra.Up)),
			Cross: complex64(2 * bra.Down * cmplx.Conj(bra.Up)),
		}
	}
	return guide
}

// stepsAtOnce fill the lanes of one call of a channel's field, with the two parts of m for each.
const stepsAtOnce = kernel.Lanes / 2

func (f *guideFinder) setFactors(it *iteration) {
	steps := len(it.means) / len(f.Classes.First) / len(f.Channels)
	classMeans := make([]kernel.Vec, len(f.Classes.First))
	for first := 0; first < steps; first += stepsAtOnce {
		for channel := range f.Channels {
			f.setFactorsOf(it, channel, first, min(stepsAtOnce, steps-first), classMeans)
		}
	}
}

// setFactorsOf sets the factors of one channel in a few steps. It uses classMeans as scratch space.
func (f *guideFinder) setFactorsOf(it *iteration, channel, firstStep, steps int, classMeans []kernel.Vec) {
	field := f.fields[channel]
	count := len(f.Classes.First)
	var starts [stepsAtOnce]int
	var actions [stepsAtOnce]float64
	for i := range steps {
		step := firstStep + i
		stage := f.sequence.Channel(step, channel) // reversing is its own inverse
		starts[i] = (step*len(f.Channels) + stage) * count
		actions[i] = f.sequence.Action(step, stage) * float64(field.Scale)
		for class, m := range it.means[starts[i]:][:count] {
			classMeans[class][2*i] = float32(real(m))
			classMeans[class][2*i+1] = float32(imag(m))
		}
	}

	for site, class := range f.Classes.Of {
		f.siteMeans[site] = classMeans[class]
	}
	field.Sum(f.siteFields, f.siteMeans)

	for i := range steps {
		for class, site := range f.Classes.First {
			re, im := float64(f.siteFields[site][2*i]), float64(f.siteFields[site][2*i+1])
			it.factors[starts[i]+class] = cmplx.Rect(math.Exp(-actions[i]*im), actions[i]*re)
		}
	}
}

// kicked multiplies the up part, and returns to unit length.
func kicked(s spin.Spinor, factor complex128) spin.Spinor {
	s.Up *= factor
	scale := 1 / math.Sqrt(square(s.Down)+square(s.Up))
	return spin.Spinor{Down: scaled(s.Down, scale), Up: scaled(s.Up, scale)}
}

// softMean is the m of [kernel.Guide].
func softMean(bra, ket spin.Spinor, softness float64) complex128 {
	down := cmplx.Conj(bra.Down) * ket.Down
	up := cmplx.Conj(bra.Up) * ket.Up
	m := cmplx.Conj(down+up)*(up-down) + complex(softness*(2*square(ket.Up)-1), 0)
	return scaled(m, 0.5/(square(down+up)+softness))
}

func scaled(z complex128, by float64) complex128 { return complex(by*real(z), by*imag(z)) }

func square(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }
