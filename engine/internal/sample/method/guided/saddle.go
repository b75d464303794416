package guided

import (
	"math"
	"slices"

	"weiss/engine/internal/sample/kernel"
)

// A path has a complex number for each step, channel and class of sites, with the class fastest.
type path []complex64

// A saddle is a mean field that makes itself: a product ket goes forward from the start in the field J·m,
// a product bra goes backward from the end, and m = ⟨bra|S|ket⟩/⟨bra|ket⟩ at every time. It is a saddle
// point of the amplitude's path integral.
type saddle struct {
	Guide
	means  path // m, up to the time that the guide aims at
	angles path // Δ·J·m
	// logSize is ln|A| in the mean field, where A = Π_j ⟨end_j|ket_j⟩ · exp(−i/2 · Σ Δ·m·J·m).
	logSize float64
	kind    kind
	// missedTimes counts the searches in a row that have not found a lost saddle again.
	missedTimes int
	pilots      []Pilot // for each row of the window, once they have run
	// liftByStrays is how far their mean ln|a| lies above what this saddle alone could give.
	liftByStrays float64
}

// A kind says how a saddle was reached.
type kind int

const (
	// The iteration settles on an attracting saddle. Only these are sampled.
	attracting kind = iota
	// A repelling saddle continues one from a neighbouring time, but the iteration leaves it. The path integral
	// may or may not pass through it.
	repelling
	// A lost saddle is one from a neighbouring time that could not be followed, with the size that it had there.
	lost
	// An unsettled field was still moving when the iteration ended.
	unsettled
)

// A Guide is the bra β that kets are steered by.
type Guide struct {
	Softness float64        // ε; a large one gives the resolved field
	Bras     []kernel.Guide // by step, channel and class, without ε
	// logStray is, for each row of its window, the ln|a| above which a trajectory is taken to have left for
	// another saddle. It is nil for a task's only guide, whose trajectories may go where they will.
	logStray []float64
}

// ResolvedGuide steers towards nothing.
var ResolvedGuide = Guide{Softness: 1}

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
	share := float64(len(distances)) / float64(len(a))
	for first := 0; first < len(a); first += len(distances) {
		for class := range distances {
			distances[class] += share * square(complex128(a[first+class]-b[first+class]))
		}
	}
	return distances
}

// isSameField reports whether two iterations have ended on one saddle.
func (m *Method) isSameField(a, b path) bool {
	const mostDifference = 10 * settledChange
	return slices.Max(m.classDistances(a, b)) < mostDifference*mostDifference
}

// usualTurn is the angle, in radians, that spins turn by from one search to the next if the steps allow.
const usualTurn = 0.4

// isSameBranch reports whether a field is what became of a seed from a neighbouring time. Over the usual turn a
// branch moves by under half its own size, while two branches differ by about all of it.
func isSameBranch(means, seed path, turn float64) bool {
	const leastSize = 0.2 // for the branch with no field at all
	share := 0.5 * max(1, turn/usualTurn)
	size := max(meanSquareDistance(seed, make(path, len(seed))), leastSize*leastSize)
	return meanSquareDistance(means, seed) < share*share*size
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
