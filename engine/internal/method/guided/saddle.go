package guided

import (
	"math"

	"weiss/engine/internal/kernel"
)

// A path has a complex number for each step, channel and class of sites, with the class fastest.
type path []complex64

// A saddle is a mean field that makes itself: a product ket goes forward from the start in the field J·m,
// a product bra goes backward from the end, and m = ⟨bra|S|ket⟩/⟨bra|ket⟩ at every time. It is a saddle
// point of the amplitude's path integral.
type saddle struct {
	guide
	means  path // m, up to the time that the guide aims at
	angles path // Δ·J·m
	// logSize is ln|A| in the mean field, where A = Π_j ⟨end_j|ket_j⟩ · exp(−i/2 · Σ Δ·m·J·m).
	logSize float64
	// settled is false for a field that was still moving when the iteration ended.
	settled bool
	pilots  []pilot // for each row of the window, once they have run
}

// A guide is the bra β that kets are steered by.
type guide struct {
	softness float64        // ε; a large one gives the resolved field
	bras     []kernel.Guide // by step, channel and class, without ε
	// logStray is, for each row of its window, the ln|a| above which a trajectory is taken to have left for
	// another saddle. It is nil for a task's only guide, whose trajectories may go where they will.
	logStray []float64
}

// resolvedGuide steers towards nothing.
var resolvedGuide = guide{softness: 1}

func square(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

// isSameField reports whether two iterations have ended on one saddle.
func isSameField(a, b path) bool {
	// The root mean square of their difference is under 0.01 if so, and above 0.2 if not.
	const mostDifference = 0.05
	allowed := mostDifference * mostDifference * float64(len(a))
	total := 0.0
	for at := 0; at < len(a) && total <= allowed; at++ {
		total += square(complex128(a[at] - b[at]))
	}
	return total <= allowed
}

// separation returns about how many standard deviations of the noise lie between two saddles:
//
//	D² = Σ_kicks ‖δm‖·‖Δ·J·δm‖
func separation(a, b *saddle, c *classes) float64 {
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
