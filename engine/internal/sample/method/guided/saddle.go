package guided

import (
	"math"
	"slices"

	"weiss/engine/internal/sample/kernel"
)

// A path has a complex number for each step, channel and class of sites, with the class fastest.
type path []complex64

// pathLength returns the length of a path over some steps.
func (m *Method) pathLength(steps int) int { return steps * len(m.Channels) * m.Classes.count() }

// A saddle is a mean field that reproduces itself: a product ket goes forward from the start in the field J·m,
// a product bra goes backward from the end, and m = ⟨bra|S|ket⟩/⟨bra|ket⟩ at every time. It is a saddle
// point of the amplitude's path integral. Its branch is what it turns into as the final time changes.
type saddle struct {
	kind   kind
	guide  Guide
	means  path // m, up to the end
	angles path // Δ·J·m
	// logSize is ln|A| in the mean field, where A = Π_j ⟨end_j|ket_j⟩ · exp(−i/2 · Σ Δ·m·J·m).
	logSize float64
	// missedTimes counts the successive searches that have not found a lost saddle again.
	missedTimes int

	pilots []Pilot // for each row of the window, once they have run
	// liftByStrays is how far their mean ln|a| lies above what this saddle alone could give.
	liftByStrays float64
}

// A kind says how a saddle was reached.
type kind int

const (
	// The iteration settles on an attracting saddle. Only these are sampled beside the leading one.
	attracting kind = iota
	// A repelling saddle continues one from a neighbouring time, but the iteration leaves it. The path integral
	// may or may not pass through it.
	repelling
	// A lost saddle is one from a neighbouring time that could not be followed, with the size that it had there.
	lost
	// An unsettled field was still moving when the iteration ended.
	unsettled
)

// A Guide is the bra β that kets are steered by. [kernel.Guide] has the formula.
type Guide struct {
	Softness float64        // ε; a large one gives the resolved field
	Bras     []kernel.Guide // by step, channel and class, without ε
	// logStray is, for each row of its window, the ln|a| above which a trajectory is taken to have left for
	// another saddle. It is nil for a task's only guide, whose trajectories may go where they will.
	logStray []float64
}

// ResolvedGuide steers towards nothing, which leaves the resolved Weiss field.
var ResolvedGuide = Guide{Softness: 1}

// isPossible is false for a saddle that cannot be part of the amplitude, which is at most one.
func (s *saddle) isPossible() bool {
	const mostLogSize = 2 // allows for a route's factor and the mean field's error
	return s.logSize < mostLogSize
}

// mostFluctuation is how far the fluctuations around a saddle can lift ln|A| above its mean-field value.
func (m *Method) mostFluctuation() float64 {
	const perSite = 0.1 // on Ising lattices of 16 to 125 sites, it was up to 0.085
	return perSite * float64(m.Model.Sites)
}

// mayMatter reports whether a saddle's amplitude could show beside that of the largest.
func (m *Method) mayMatter(s *saddle, logLargest float64) bool {
	const leastLogShare = -12 // a share of 6·10⁻⁶, below the smallest error bars
	return s.logSize+m.mostFluctuation() > logLargest+leastLogShare
}

// square returns |z|².
func square(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

// meanSquareDistance is that of two fields, over their kicks and classes.
func meanSquareDistance(a, b path) float64 {
	total := 0.0
	for at := range a {
		total += square(complex128(a[at] - b[at]))
	}
	return total / float64(len(a))
}

// classDistances returns the mean square distance of two fields on each class.
func (m *Method) classDistances(a, b path) []float64 {
	distances := make([]float64, m.Classes.count())
	perKick := float64(len(distances)) / float64(len(a))
	for first := 0; first < len(a); first += len(distances) {
		for class := range distances {
			distances[class] += perKick * square(complex128(a[first+class]-b[first+class]))
		}
	}
	return distances
}

// isSameField reports whether two iterations have ended on one saddle.
func (m *Method) isSameField(a, b path) bool {
	const mostDifference = 10 * settledChange // a slow iteration stops several of its changes short of the saddle
	return slices.Max(m.classDistances(a, b)) < mostDifference*mostDifference
}

// isSameBranch reports whether a field is what became of a seed from a time at which spins differ by some angle.
func isSameBranch(means, seed path, angle float64) bool {
	const (
		// Over the usual angle a branch moves by under half its own size, while two differ by about all of it.
		mostUsualMove = 0.5
		// This is the size that the branch with no field at all is taken to have.
		leastSize = 0.2
	)
	mostMove := mostUsualMove * max(1, angle/usualAngle)
	noField := make(path, len(seed))
	squareSize := max(meanSquareDistance(seed, noField), leastSize*leastSize)
	return meanSquareDistance(means, seed) < mostMove*mostMove*squareSize
}

// separation returns about how many standard deviations of the noise lie between two saddles:
//
//	D² = Σ_kicks ‖δm‖·‖Δ·J·δm‖
func separation(a, b *saddle, c *Classes) float64 {
	total := 0.0
	for first := 0; first < len(a.means); first += c.count() {
		var means, angles float64
		for class, size := range c.size {
			at := first + class
			means += float64(size) * square(complex128(a.means[at]-b.means[at]))
			angles += float64(size) * square(complex128(a.angles[at]-b.angles[at]))
		}
		total += math.Sqrt(means * angles)
	}
	return math.Sqrt(total)
}
