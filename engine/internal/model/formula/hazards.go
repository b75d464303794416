package formula

import "math"

// A hazard is a kind of place at which an operation is far from straight.
type hazard struct {
	margin func(a, b float64) Margin // from the operation's arguments
	// The value hardly moves at a corner. It is biased there, but decides a condition as well as anywhere.
	isCorner bool
}

func (op *operation) with(hazards ...hazard) *operation {
	op.hazards = hazards
	return op
}

// Poles and jumps.
var (
	firstIsZero  = hazard{margin: func(a, _ float64) Margin { return fromZero(a) }}
	secondIsZero = hazard{margin: func(_, b float64) Margin { return fromZero(b) }}
	bothAreEqual = hazard{margin: func(a, b float64) Margin { return fromZero(a - b) }}
	atWhole      = hazard{margin: func(a, _ float64) Margin { return fromGrid(a, 0, 1) }}
	atHalfway    = hazard{margin: func(a, _ float64) Margin { return fromGrid(a, 0.5, 1) }}
	atMultiple   = hazard{margin: func(a, b float64) Margin { return fromGrid(a/b, 0, 1) }}

	poleOfTangent = hazard{margin: func(a, _ float64) Margin {
		const rounding = 1e-15 // no float64 is at a pole, so those within a few roundings stand for it
		margin := fromGrid(a, math.Pi/2, math.Pi)
		margin.Distance -= rounding * math.Abs(a)
		return margin
	}}
	poleOfPower = hazard{margin: func(base, exponent float64) Margin { return fromZeroIf(exponent < 0, base) }}
)

// Corners, and the ends of domains, where the slope is infinite.
var (
	cornerAtZero     = hazard{isCorner: true, margin: firstIsZero.margin}
	cornerWhereEqual = hazard{isCorner: true, margin: bothAreEqual.margin}
	cornerAtOne      = hazard{isCorner: true, margin: func(a, _ float64) Margin {
		return Margin{Quantity: a, Distance: math.Abs(1 - math.Abs(a))}
	}}
	cornerOfRoot = hazard{isCorner: true, margin: func(base, exponent float64) Margin {
		return fromZeroIf(exponent != math.Trunc(exponent), base)
	}}
)

// bendWidth is the range of its argument over which a function such as sin or exp is roughly straight.
// With an error of a quarter of this, the spread of either is within 21% of what its slope gives.
const bendWidth = 2

// Smooth functions, whose argument may be noisier than their bends are wide: tanh(1e6*a) is a jump.
var (
	bendsEverywhere = hazard{margin: func(a, _ float64) Margin { return Margin{Quantity: a, Distance: bendWidth} }}
	bendsAtZero     = hazard{margin: func(a, _ float64) Margin {
		return Margin{Quantity: a, Distance: max(bendWidth, math.Abs(a))}
	}}

	bendOfExponential = hazard{margin: func(a, _ float64) Margin {
		return Margin{Quantity: a, Distance: fromExponentialBend(a)}
	}}
	bendOfPower = hazard{margin: func(base, exponent float64) Margin {
		if base == 0 {
			return fromZero(exponent)
		}
		rate := math.Abs(math.Log(math.Abs(base))) // |base|^exponent = exp(±rate·exponent)
		return Margin{Quantity: exponent, Distance: fromExponentialBend(rate*exponent) / rate}
	}}
)

// fromExponentialBend leaves alone the flat sides of a step such as 1/(1 + exp(a)).
func fromExponentialBend(a float64) float64 {
	const saturated = 37 // about ln 2⁵³: from here on, float64 loses the lesser of 1 and exp(a) in their sum
	return max(bendWidth, math.Abs(a)-saturated)
}

func fromZero(quantity float64) Margin {
	return Margin{Quantity: quantity, Distance: math.Abs(quantity)}
}

func fromZeroIf(matters bool, quantity float64) Margin {
	if !matters {
		return Margin{Quantity: quantity, Distance: math.Inf(1)}
	}
	return fromZero(quantity)
}

// fromGrid measures to the nearest of first plus a whole number of spacings.
func fromGrid(quantity, first, spacing float64) Margin {
	return Margin{Quantity: quantity, Distance: math.Abs(math.Remainder(quantity-first, spacing))}
}
