package model

import (
	"cmp"
	"encoding/binary"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"slices"

	"weiss/engine/internal/model/formula"
	"weiss/engine/internal/model/geometry"
	"weiss/engine/quench"
)

// Saved runs hold only the number of their realization, so what this file draws must not change.

// randomShare returns a number in (0, 1), for one call in the formula of a setting, on a site or a pair. It depends on
// nothing else, so a draw stays as it is when other settings change.
func randomShare(realization int64, key string, call, site, partner int) float64 {
	name := fnv.New64a()
	name.Write([]byte(key))

	var seed [32]byte
	binary.LittleEndian.PutUint64(seed[0:], uint64(realization))
	binary.LittleEndian.PutUint64(seed[8:], name.Sum64())
	binary.LittleEndian.PutUint64(seed[16:], uint64(call))
	binary.LittleEndian.PutUint32(seed[24:], uint32(site))
	binary.LittleEndian.PutUint32(seed[28:], uint32(partner))

	var source rand.ChaCha8
	source.Seed(seed)
	const bits = 52
	return (float64(source.Uint64()>>(64-bits)) + 0.5) / (1 << bits)
}

// draw appends a value for each of a formula's calls of uniform and normal. It takes sites by their numbers.
func (b *builder) draw(f *formula.Formula, key string, variables []float64, site, partner int) []float64 {
	for call, distribution := range f.Draws() {
		value := randomShare(b.settings.Realization, key, call, site, partner)
		if distribution == formula.Normal {
			value = math.Sqrt2 * math.Erfinv(2*value-1)
		}
		variables = append(variables, value)
	}
	return variables
}

func isRandom(text string, variables []string) bool {
	return text != "" && len(parse(text, variables).Draws()) > 0
}

// withVacancies keeps the sites that draw the lowest numbers, so a higher filling only adds sites.
func withVacancies(whole geometry.Geometry, s quench.Settings) geometry.Geometry {
	if s.KeptSites() == whole.Sites {
		return whole
	}
	shares := make([]float64, whole.Sites)
	sites := make([]int, whole.Sites)
	for site := range sites {
		sites[site] = site
		shares[site] = randomShare(s.Realization, "filling", 0, site, 0)
	}
	slices.SortFunc(sites, func(a, b int) int { return cmp.Compare(shares[a], shares[b]) })
	return whole.Keeping(slices.Sorted(slices.Values(sites[:s.KeptSites()])))
}
