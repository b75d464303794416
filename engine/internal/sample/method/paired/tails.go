package paired

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method/measure"
	"weiss/engine/internal/sums/rounding"
)

// The sums of the tails array, for each row and watched operator. d is a pair's deviation Re W·(value − c),
// where c is a typical value in its group.
const (
	tailRoots = iota // Σ √|d|
	tailSizes        // Σ |d|
	tailSums
)

// mostWatched operators have their tails measured, which takes several times as long as their means. Where there
// are more, they are a family whose members are much alike.
const mostWatched = 32

// watchedOperators returns places in a list of so many, spread evenly over it.
func watchedOperators(count int) []int {
	watched := make([]int, min(count, mostWatched))
	for i := range watched {
		watched[i] = i * count / len(watched)
	}
	return watched
}

// addTails adds a group's values of one operator to its sums.
func addTails(sums []float64, weight *measure.Weight, value *kernel.Complex) {
	a, b, c := value.Re[0], value.Re[1], value.Re[2]
	typical := max(min(a, b), min(max(a, b), c)) // their median, which no one rare pair moves
	// In an eigenstate, a few pairs differ from the rest by their rounding. That is no tail.
	leastSize := rounding.OfOneValue * math.Abs(float64(typical))

	var roots, sizes float64
	for lane, w := range weight {
		deviation := real(w)*float64(value.Re[lane]-typical) - imag(w)*float64(value.Im[lane])
		size := leastSize + math.Abs(deviation)
		roots += math.Sqrt(size)
		sizes += size
	}
	sums[tailRoots] += roots
	sums[tailSizes] += sizes
}

// readTails returns each row's tail factor, for the watched operator with an index.
func (m *Method) readTails(batches [][]float64, index int, pairs float64) []float64 {
	factors := make([]float64, m.Rows)
	for row := range factors {
		roots := floats.Sum(m.tails.Column(batches, row, index*tailSums+tailRoots))
		sizes := floats.Sum(m.tails.Column(batches, row, index*tailSums+tailSizes))
		factors[row] = tailFactor(roots/pairs, sizes/pairs, pairs)
	}
	return factors
}

// tailFactor returns how much too small a jackknife error may be, because much of the mean lies in pairs too rare
// to have been drawn. The runs that miss them show no outlier, so it goes by how widely all deviations spread.
// If they are normal, times a log-normal size of variance σ², then
//
//	ln(⟨|d|⟩/⟨√|d|⟩²) = h + σ²/4,    factor = 1 + c·√((exp σ² − 1)/pairs)
func tailFactor(meanRoot, meanSize, pairs float64) float64 {
	const (
		// h is 0.21 for normal values less a median of three, and scatters by 0.02 in the smallest runs.
		h = 0.25
		// c is fitted to products of three to five spins, with 500 to 50,000 pairs, so that 95% of their values
		// lie within two errors. The study's campaign checks it on other quenches.
		c = 18
	)
	logVariance := 4 * (math.Log(meanSize/(meanRoot*meanRoot)) - h)
	if !(logVariance > 0) {
		return 1
	}
	return 1 + c*math.Sqrt(math.Expm1(logVariance)/pairs)
}
