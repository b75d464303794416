package method

import (
	"math"

	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
)

// FactorIndex returns where a spin stands among the values that a kernel sums products of. The number 1 comes
// first, and then Sˣ, Sʸ and Sᶻ of each site.
func FactorIndex(site int, axis spin.Axis) int { return 1 + 3*site + int(axis) }

// AppendTerms adds an operator, whose terms have up to two factors, to the table of a kernel that
// sums products.
func AppendTerms(table []int32, terms []spin.Term) []int32 {
	const complexBytes = 2 * kernel.VecBytes
	table = append(table, int32(len(terms)))
	for _, term := range terms {
		var offsets [2]int32 // of the number 1, unless there is a factor
		for i, factor := range term.Factors {
			offsets[i] = int32(FactorIndex(factor.Site, factor.Axis) * complexBytes)
		}
		table = append(table, offsets[0], offsets[1], int32(math.Float32bits(float32(term.Coeff))))
	}
	return table
}

// PowerOfTwo takes a whole exponent, and gives 0 or +Inf outside the range of float64.
// It writes the bits, since math.Ldexp is too slow for every trajectory and row.
func PowerOfTwo(exponent float32) float64 {
	const bias, infinite, mantissaBits = 1023, 2047, 52
	biased := max(0, min(infinite, int64(exponent)+bias))
	return math.Float64frombits(uint64(biased) << mantissaBits)
}
