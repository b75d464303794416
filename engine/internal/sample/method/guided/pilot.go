package guided

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/noise"
)

// HopelessLogVariance is the logarithm of a relative variance that is beyond any run: 10⁶ samples would
// leave an error of 100%.
const HopelessLogVariance = 14

// A Pilot is the logarithms of a few trajectories' amplitudes in one row.
type Pilot struct{ LogSizes, phases []float64 }

// PilotGroups is 128 trajectories, and half as many on large lattices, where they cost more.
func (m *Method) PilotGroups() int { return min(8, max(4, 512/m.Model.Sites)) }

// RunPilot samples one guide on fixed noise. It returns a pilot for each row of the task, and false if proceed
// says no.
func (s *Sampler) RunPilot(t *Task, g *Guide, groups int, proceed func() bool) ([]Pilot, bool) {
	const leastLogSize = -1e6 // stands for an amplitude of zero
	pilots := make([]Pilot, t.Last-t.First+1)
	s.record = func(t *Task, row int, amplitudes *kernel.Scaled) {
		p := &pilots[row-t.First]
		for lane := range kernel.Lanes {
			log := amplitudes.Log(lane) + cmplx.Log(s.Routes[t.Route].factor)
			p.LogSizes = append(p.LogSizes, max(real(log), leastLogSize))
			p.phases = append(p.phases, imag(log))
		}
	}
	s.seeder.Start(noise.Key{Use: noise.Pilot}, false)
	return pilots, s.run(t, g, groups, proceed)
}

// LogRMS returns the logarithm of the amplitudes' root mean square.
func (p Pilot) LogRMS() float64 {
	squares := floats.ScaleTo(make([]float64, len(p.LogSizes)), 2, p.LogSizes)
	return (floats.LogSumExp(squares) - math.Log(float64(len(squares)))) / 2
}

// relativeMean returns the mean amplitude over the root mean square.
func (p Pilot) relativeMean() (mean complex128) {
	scale := p.LogRMS()
	for i, size := range p.LogSizes {
		mean += cmplx.Rect(math.Exp(size-scale)/float64(len(p.LogSizes)), p.phases[i])
	}
	return mean
}

// LogVariance returns that of ⟨|a|²⟩/|⟨a⟩|². A pilot cannot show more than its own size, so the spread
// of ln|a| stands in beyond, by a factor that fits lattices of 25 to 256 sites.
func (p Pilot) LogVariance() float64 {
	const perSpread = 2.3
	shown := min(-2*math.Log(cmplx.Abs(p.relativeMean())), math.Log(float64(len(p.LogSizes))))
	return max(shown, perSpread*stat.Variance(p.LogSizes, nil))
}

func (p Pilot) isKnown() bool { return !math.IsNaN(p.LogRMS() + p.LogVariance()) }
