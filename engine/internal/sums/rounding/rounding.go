// Package rounding says how far single precision moves a result. Trajectories are float32, and much of their
// rounding is the same in all of them, so no scatter between batches shows it.
package rounding

// Epsilon is the spacing of float32 near one, 2⁻²³. A sum of float32 products has about this relative error.
const Epsilon = 1.2e-7

// OfOneValue is the relative difference that rounding can leave between two trajectories that should be alike.
// It is about ten times Epsilon.
const OfOneValue = 1e-6

const (
	// perStep is the most that one step's rotation moves a magnetization: half of the spacing of float32 near ½.
	perStep = Epsilon / 4
	// measuringSteps is the number of steps that round as much as one measurement does.
	measuringSteps = 10
)

// OfSteps returns the rounding of a magnetization that is measured after so many steps.
func OfSteps(steps float64) float64 { return perStep * (measuringSteps + steps) }

// StepsWithin is the inverse of [OfSteps].
func StepsWithin(err float64) float64 { return err/perStep - measuringSteps }

// BoundOfSteps is [OfSteps] with the whole of Epsilon for each step. A moment that is larger is surely not zero.
func BoundOfSteps(steps float64) float64 { return Epsilon * (measuringSteps + steps) }

// OfSum returns the rounding of a sum over the sites, given the scatter of single trajectories. Both are shares of
// the observable's range. Equal terms all round the same way, while noise makes their roundings cancel:
//
//	r²/(r + scatter),    where r is the rounding without noise
func OfSum(sites int, scatter float64) float64 {
	// The largest that free spins show in a variance, on 8 to 1000 sites. A magnetization has far less.
	const perSite, most = 1.5e-7, 3e-5
	withoutNoise := min(perSite*float64(sites), most)
	if !(scatter > 0) {
		return withoutNoise
	}
	return withoutNoise * withoutNoise / (withoutNoise + scatter)
}

// Negligible is the size below which a difference between two runs may be their rounding alone. It is [OfSteps]
// of about 300 steps, which few runs pass.
const Negligible = 1e-5
