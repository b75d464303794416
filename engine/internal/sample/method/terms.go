package method

import (
	"math"

	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
)

// AppendTerms adds an operator, whose terms have up to two factors, to the table of a kernel that
// sums products.
func AppendTerms(table []int32, terms []spin.Term) []int32 {
	table = append(table, int32(len(terms)))
	for _, term := range terms {
		var offsets [2]int32 // of the identity, unless there is a factor
		for i, factor := range term.Factors {
			offsets[i] = int32((1 + 3*factor.Site + int(factor.Axis)) * 2 * kernel.VecBytes)
		}
		table = append(table, offsets[0], offsets[1], int32(math.Float32bits(float32(term.Coeff))))
	}
	return table
}

// PowerOfTwo takes a whole exponent, and gives 0 or +Inf outside the range of float64.
func PowerOfTwo(exponent float32) float64 {
	return math.Float64frombits(uint64(max(0, min(2047, int64(exponent)+1023))) << 52)
}
