package sector

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAddSourcesMatchesPlainGo(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	numbers := func(count int) []complex128 {
		values := make([]complex128, count)
		for i := range values {
			values[i] = complex(random.NormFloat64(), random.NormFloat64())
		}
		return values
	}
	var sources []source
	for range 11 {
		// The cells on either side of the block must stay as they are.
		got := numbers(BlockLength + 16)
		want := slices.Clone(got)
		addSources((*block)(got[8:]), sources)
		addSourcesGo((*block)(want[8:]), sources)
		requireEqual(t, "rows", got, want)

		next := source{values: (*block)(numbers(BlockLength)), order: new(order), coeff: random.NormFloat64()}
		for i, place := range random.Perm(BlockLength) {
			next.order[i] = uint8(place)
		}
		sources = append(sources, next)
	}
}
