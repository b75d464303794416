package trust

import (
	"math"

	"weiss/engine/internal/sample/method"
)

// The rounding of float32 rotations is the same in every trajectory, so no batch shows it. It moves a
// magnetization by up to this much in each step, and measuring adds as much as a few steps do.
const (
	roundingPerStep = 3e-8
	measuringSteps  = 10
)

func (r *Report) rounding(row int) float64 {
	return roundingPerStep * (measuringSteps + r.Times[row]/r.Settings.Dt)
}

// StepsWithin returns how many steps keep the rounding of a magnetization within an error.
func StepsWithin(err float64) float64 { return err/roundingPerStep - measuringSteps }

// roundingOf returns the largest rounding that all trajectories of a value share.
func (r *Report) roundingOf(s method.Series, row int) float64 {
	scale := s.Scale(row)
	scatter := s.Values[row].NoiseErr() * math.Sqrt(float64(r.Samples))
	ofNorm := r.roundingOfNorm(row) / 2 // it multiplies the value, which is up to half of the range
	return scale * max(r.rounding(row), ofNorm, r.roundingOfSum(scatter/scale))
}

// roundingOfNorm returns the relative error of values that carry the norm, to which every site adds its rounding.
// It is taken from the norm itself, as far as that is clearly off.
func (r *Report) roundingOfNorm(row int) float64 {
	const errors = 3
	norm := r.Own.Weights[row].Norm
	shown := math.Abs(norm.Value-1) - errors*norm.Err()
	if !r.Own.CarriesNorm || !(shown > 0) {
		return 0
	}
	return min(shown, float64(r.Settings.SiteCount())*r.rounding(row))
}

// roundingOfSum returns that of adding up the sites, given the scatter of single trajectories, both as shares of
// the range. Equal terms all round the same way, while noise makes their roundings cancel.
func (r *Report) roundingOfSum(scatter float64) float64 {
	// The largest that free spins show in a variance, on 8 to 1000 sites. A magnetization has far less.
	const perSite, most = 1.5e-7, 3e-5
	withoutNoise := min(perSite*float64(r.Settings.SiteCount()), most)
	if !(scatter > 0) {
		return withoutNoise
	}
	return withoutNoise * withoutNoise / (withoutNoise + scatter)
}
