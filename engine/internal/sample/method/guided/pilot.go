package guided

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/noise"
)

// hopelessLogVariance is the logarithm of a relative variance that is beyond any run: 10⁶ samples would
// leave an error of 100%.
const hopelessLogVariance = 14

// A pilot is the logarithms of a few trajectories' amplitudes in one row.
type pilot struct{ sizes, phases []float64 }

// pilotGroups is 128 trajectories, and half as many on large lattices, where they cost more.
func (m *Method) pilotGroups() int { return min(8, max(4, 512/m.Model.Sites)) }

// runPilot samples one guide on fixed noise. It returns a pilot for each row of the task, and false if proceed
// says no.
func (s *sampler) runPilot(t *task, g *guide, groups int, proceed func() bool) ([]pilot, bool) {
	const leastLogSize = -1e6 // stands for an amplitude of zero
	pilots := make([]pilot, t.last-t.first+1)
	s.record = func(t *task, row int, amplitudes *kernel.Scaled) {
		p := &pilots[row-t.first]
		for lane := range kernel.Lanes {
			log := amplitudes.Log(lane) + cmplx.Log(s.routes[t.route].factor)
			p.sizes = append(p.sizes, max(real(log), leastLogSize))
			p.phases = append(p.phases, imag(log))
		}
	}
	s.seeder.Start(noise.Key{Use: noise.Pilot}, false)
	return pilots, s.run(t, g, groups, proceed)
}

// logRMS returns the logarithm of the amplitudes' root mean square.
func (p pilot) logRMS() float64 {
	squares := floats.ScaleTo(make([]float64, len(p.sizes)), 2, p.sizes)
	return (floats.LogSumExp(squares) - math.Log(float64(len(squares)))) / 2
}

// relativeMean returns the mean amplitude over the root mean square.
func (p pilot) relativeMean() (mean complex128) {
	scale := p.logRMS()
	for i, size := range p.sizes {
		mean += cmplx.Rect(math.Exp(size-scale)/float64(len(p.sizes)), p.phases[i])
	}
	return mean
}

// logVariance returns that of ⟨|a|²⟩/|⟨a⟩|². A pilot cannot show more than its own size, so the spread
// of ln|a| stands in beyond, by a factor that fits lattices of 25 to 256 sites.
func (p pilot) logVariance() float64 {
	const perSpread = 2.3
	shown := min(-2*math.Log(cmplx.Abs(p.relativeMean())), math.Log(float64(len(p.sizes))))
	return max(shown, perSpread*stat.Variance(p.sizes, nil))
}

func (p pilot) isKnown() bool { return !math.IsNaN(p.logRMS() + p.logVariance()) }
