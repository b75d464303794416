package picture

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
)

// roundTicks labels multiples of 1, 2 or 5 times a power of ten, with minor ticks between them.
//
// gonum's plot.DefaultTicks aims at three labels, which cannot be changed and is too few to read a time from. It also
// writes hyphens for minus signs, and small numbers as 1e-05.
func roundTicks(low, high float64) []plot.Tick {
	const rounding = 1e-9 // keeps a tick that lies on an end of the axis
	axis := Range{Min: low, Max: high}
	step := roundStepFor(axis.span())
	minor := step.size / step.parts

	var ticks []plot.Tick
	for n := math.Ceil(low/minor - rounding); n <= high/minor+rounding; n++ {
		tick := plot.Tick{Value: axis.clamp(n * minor)}
		if math.Mod(n, step.parts) == 0 {
			tick.Label = tickLabel(n*minor, step.power, max(-low, high))
		}
		ticks = append(ticks, tick)
	}
	return ticks
}

// roundStep is the distance between labels.
type roundStep struct {
	size  float64
	power int     // of ten, of which size is 1, 2 or 5 times
	parts float64 // that minor ticks divide it into
}

// roundStepFor returns the shortest step that does not crowd an axis of this span.
func roundStepFor(span float64) roundStep {
	const mostSteps = 6.5 // so at most seven labels
	power := math.Floor(math.Log10(span / mostSteps))
	decade := math.Pow(10, power)
	fits := func(factor float64) bool { return span/(factor*decade) <= mostSteps }
	switch {
	case fits(1):
		return roundStep{size: decade, power: int(power), parts: 2}
	case fits(2):
		return roundStep{size: 2 * decade, power: int(power), parts: 2}
	case fits(5):
		return roundStep{size: 5 * decade, power: int(power), parts: 5}
	}
	return roundStep{size: 10 * decade, power: int(power) + 1, parts: 2}
}

// tickLabel writes a multiple of 10^power, on an axis whose largest magnitude is size.
func tickLabel(value float64, power int, size float64) string {
	const leastPlain, mostPlain = -3, 4 // the exponents that are short enough to write out in zeros
	exponent := int(math.Floor(math.Log10(size)))
	switch {
	case exponent >= leastPlain && exponent <= mostPlain:
		return withMinusSigns(strconv.FormatFloat(withoutNegativeZero(value), 'f', max(0, -power), 64))
	case value == 0:
		return "0"
	}
	decimals := max(0, exponent-power)
	return withMinusSigns(fmt.Sprintf("$%.*f×10^{%d}$", decimals, value/math.Pow10(exponent), exponent))
}

func withMinusSigns(label string) string { return strings.ReplaceAll(label, "-", "−") }

func withoutNegativeZero(value float64) float64 { return value + 0 }

// decadeTicks labels an axis that holds log₁₀ of a quantity.
//
// gonum's plot.LogTicks needs the quantity itself, which may overflow. It labels every decade however many there are,
// and nothing on an axis that lies within one.
func decadeTicks(low, high float64) []plot.Tick {
	const farthestLinear = 100 // decades from 1, well short of overflow
	ticks := powersOfTen(low, high)
	labels := 0
	for _, tick := range ticks {
		if !tick.IsMinor() && tick.Value >= low && tick.Value <= high {
			labels++
		}
	}
	if labels >= 2 || math.Abs(low) > farthestLinear {
		return ticks
	}

	// So short an axis is nearly linear.
	ticks = roundTicks(math.Pow(10, low), math.Pow(10, high))
	for i := range ticks {
		ticks[i].Value = math.Log10(ticks[i].Value)
	}
	return ticks
}

// powersOfTen labels every few decades. Where that is every one, it adds minor ticks at their multiples, and on an
// axis of under two decades it labels 2 and 5 too.
func powersOfTen(low, high float64) []plot.Tick {
	const mostSteps = 8
	stride := math.Ceil((high - low) / mostSteps)

	var ticks []plot.Tick
	for decade := math.Floor(low/stride) * stride; decade <= high; decade += stride {
		label := withMinusSigns(fmt.Sprintf("$10^{%g}$", withoutNegativeZero(decade)))
		ticks = append(ticks, plot.Tick{Value: decade, Label: label})
		if stride > 1 {
			continue
		}
		for factor := 2.0; factor < 10; factor++ {
			tick := plot.Tick{Value: decade + math.Log10(factor)}
			if high-low < 2 && (factor == 2 || factor == 5) {
				tick.Label = fmt.Sprintf("%g×%s", factor, label)
			}
			ticks = append(ticks, tick)
		}
	}
	return ticks
}
