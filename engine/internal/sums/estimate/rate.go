package estimate

import "math"

// Rate returns −ln|A|²/sites for the amplitude A = (re + i·im)/2^octaves, and the relative error of A.
func Rate(re, im Estimate, octaves, sites int) (rate Estimate, relativeErr float64) {
	// A can be so small that its square is zero, so scale it before taking errors.
	size := math.Hypot(re.Value, im.Value)
	relative := func(e Estimate) float64 {
		return combine(e, e, func(a, _ float64) float64 { return a / size }, 0, 0).Err()
	}
	rate = combine(re, im, func(re, im float64) float64 {
		return -2 * (math.Log(math.Hypot(re, im)) - float64(octaves)*math.Ln2) / float64(sites)
	}, 0, 0)
	return rate, math.Hypot(relative(re), relative(im))
}
