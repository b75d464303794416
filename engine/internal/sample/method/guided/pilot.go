package guided

import (
	"cmp"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sums"
)

// HopelessLogVariance is the logarithm of a relative variance that is beyond any run: 10⁶ samples would
// leave an error of 100%.
const HopelessLogVariance = 14

// A Pilot is the logarithms of a few trajectories' amplitudes a in one row.
type Pilot struct {
	LogSizes []float64 // ln|a|
	phases   []float64
}

// PilotGroups returns the size of a pilot: 128 trajectories up to 64 sites, and down to half as many beyond, where
// they cost more. Those give the spread of ln|a| to 6% and 9%.
func (m *Method) PilotGroups() int {
	const (
		mostGroups, leastGroups = 8, 4
		groupsTimesSites        = 512
	)
	return min(mostGroups, max(leastGroups, groupsTimesSites/m.Model.Sites))
}

// NewPilotSampler returns a sampler for [Sampler.RunPilot]. It needs only the classes.
func (m *Method) NewPilotSampler() *Sampler { return m.newSampler(sums.Own) }

// RunPilot samples one guide on fixed noise. It returns a pilot for each row of the task, and false if proceed
// says no.
func (s *Sampler) RunPilot(t *Task, g *Guide, groups int, proceed func() bool) ([]Pilot, bool) {
	const leastLogSize = -1e6 // stands for an amplitude of zero
	pilots := make([]Pilot, t.rowCount())
	logFactor := cmplx.Log(s.Routes[t.Route].factor)
	s.record = func(t *Task, row int, amplitudes *kernel.Scaled) {
		p := &pilots[row-t.First]
		for lane := range kernel.Lanes {
			log := amplitudes.Log(lane) + logFactor
			p.LogSizes = append(p.LogSizes, max(real(log), leastLogSize))
			p.phases = append(p.phases, imag(log))
		}
	}
	s.seeder.Start(noise.Key{Use: noise.Pilot}, false)
	return pilots, s.run(t, g, groups, proceed)
}

// LogRMS returns ln √⟨|a|²⟩.
func (p Pilot) LogRMS() float64 {
	logSquares := floats.ScaleTo(make([]float64, len(p.LogSizes)), 2, p.LogSizes)
	return (floats.LogSumExp(logSquares) - math.Log(float64(len(logSquares)))) / 2
}

func quieterFirst(a, b Pilot) int { return cmp.Compare(a.LogRMS(), b.LogRMS()) }

// spread returns the standard deviation of ln|a|.
func (p Pilot) spread() float64 { return stat.StdDev(p.LogSizes, nil) }

// relativeMean returns ⟨a⟩/√⟨|a|²⟩.
func (p Pilot) relativeMean() (mean complex128) {
	logRMS := p.LogRMS()
	for i, logSize := range p.LogSizes {
		mean += cmplx.Rect(math.Exp(logSize-logRMS)/float64(len(p.LogSizes)), p.phases[i])
	}
	return mean
}

// logVariance returns ln(⟨|a|²⟩/|⟨a⟩|²). A pilot cannot show a ratio above its number of trajectories, so the
// variance of ln|a| stands in beyond.
func (p Pilot) logVariance() float64 {
	// This is fitted on lattices of 25 to 256 sites. It would be 2 if ln a were normal, with a phase that is
	// independent of ln|a| and spreads as much.
	const perVarianceOfLog = 2.3
	measured := -2 * math.Log(cmplx.Abs(p.relativeMean()))
	mostMeasurable := math.Log(float64(len(p.LogSizes)))
	return max(min(measured, mostMeasurable), perVarianceOfLog*stat.Variance(p.LogSizes, nil))
}

// isSpoiled reports whether some trajectory was not finite.
func (p Pilot) isSpoiled() bool { return math.IsNaN(p.LogRMS() + p.logVariance()) }
