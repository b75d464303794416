package picture

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"

	"weiss/tui/internal/report/extent"
)

// Range is the extent of an axis.
type Range struct{ Min, Max float64 }

// farthest bounds every number drawn, so that differences and pixels stay finite.
const farthest = 1e100

var emptyRange = Range{math.Inf(1), math.Inf(-1)}

func finite(value float64) bool { return !math.IsNaN(value) && !math.IsInf(value, 0) }

func (r Range) span() float64 { return r.Max - r.Min }

func (r Range) clamp(value float64) float64 { return max(r.Min, min(r.Max, value)) }

func (r *Range) include(values ...float64) {
	for _, value := range values {
		if finite(value) {
			value = Range{-farthest, farthest}.clamp(value)
			r.Min, r.Max = min(r.Min, value), max(r.Max, value)
		}
	}
}

// padded widens the range by a fraction at each end, and gives a point or nothing some room.
func (r Range) padded(fraction float64) Range {
	if r.Min > r.Max {
		return Range{0, 1}
	}
	room := fraction * r.span()
	if size := max(math.Abs(r.Min), math.Abs(r.Max)); size < 1e-12 && r.span() < 1e-12 {
		room = 0.1
	} else if r.span() < 1e-6*size {
		room = 0.1 * size
	}
	return Range{r.Min - room, r.Max + room}
}

// ranges fits the axes to the data. The y axis holds all that is trusted, and grows only a little
// for the rest, so that a blow-up cannot flatten what matters. It grows more for what lies between
// trusted points, which is where λ has its peaks.
func (p Panel) ranges() (x, y Range) {
	if p.Heat != nil {
		return p.Heat.X, p.Heat.Y
	}
	if p.Map != nil {
		return p.Map.ranges()
	}
	x, y = emptyRange, emptyRange
	all, between, xRoom := emptyRange, emptyRange, 0.0
	for _, curve := range p.Curves {
		if curve.Aside {
			continue
		}
		for i, value := range curve.Y[:curve.trustedEnd()] {
			if !curve.trusted(i) {
				between.include(value)
			}
		}
		var values, errors []float64
		for i, value := range curve.Y {
			across, up := curve.errorBar(i)
			x.include(across.Min, across.Max)
			all.include(up.Min, up.Max)
			if curve.Style.isMarker() {
				y.include(up.Min, up.Max)
			} else if curve.trusted(i) && finite(value) {
				values, errors = append(values, value), append(errors, curve.err(i))
			}
		}
		y.include(extent.Of(values, errors))
		if curve.Style.isMarker() {
			xRoom = 0.05
		}
	}
	y.include(p.Levels...)
	y.include(p.Holds...)
	if y.Min > y.Max {
		y = all
	}
	y = y.padded(0)
	peaks := y.towards(between, 1)
	y = y.towards(all, 0.25)
	y.include(peaks.Min, peaks.Max)
	if p.Ceiling > 0 && y.Min < p.Ceiling {
		y = Range{max(y.Min, 0), min(y.Max, p.Ceiling)}
	}
	return x.padded(xRoom), y.padded(0.05)
}

// towards grows the range to hold another, by at most a fraction of its span at each end.
func (r Range) towards(other Range, fraction float64) Range {
	if limits := r.padded(fraction); other.Min <= other.Max {
		r.include(limits.clamp(other.Min), limits.clamp(other.Max))
	}
	return r
}

// roundTicks labels multiples of 1, 2 or 5 times a power of ten, with minor ticks between them.
func roundTicks(low, high float64) []plot.Tick {
	const mostLabels = 6.5
	power := math.Floor(math.Log10((high - low) / mostLabels))
	step, parts := math.Pow(10, power), 2
	for _, factor := range []float64{1, 2, 5, 10} {
		if (high-low)/(factor*step) <= mostLabels || factor == 10 {
			step *= factor
			if factor == 5 {
				parts = 5
			} else if factor == 10 {
				power++
			}
			break
		}
	}
	var ticks []plot.Tick
	minor := step / float64(parts)
	for n := math.Ceil(low/minor - 1e-9); n <= high/minor+1e-9; n++ {
		tick := plot.Tick{Value: Range{low, high}.clamp(n * minor)}
		if math.Mod(n, float64(parts)) == 0 {
			tick.Label = tickLabel(n*minor, int(power), max(-low, high))
		}
		ticks = append(ticks, tick)
	}
	return ticks
}

// tickLabel writes a multiple of 10^power, on an axis whose largest magnitude is size.
func tickLabel(value float64, power int, size float64) string {
	label := strconv.FormatFloat(value+0, 'f', max(0, -power), 64)
	if exponent := int(math.Floor(math.Log10(size))); value == 0 && (exponent < -3 || exponent > 4) {
		label = "0"
	} else if exponent < -3 || exponent > 4 {
		label = fmt.Sprintf("$%.*f×10^{%d}$", max(0, exponent-power), value/math.Pow10(exponent), exponent)
	}
	return strings.ReplaceAll(label, "-", "−")
}

// decadeTicks labels an axis that holds log₁₀ of a quantity.
func decadeTicks(low, high float64) []plot.Tick {
	var ticks []plot.Tick
	stride := math.Ceil((high - low) / 8)
	power := func(decade float64) string { return strings.ReplaceAll(fmt.Sprintf("$10^{%g}$", decade+0), "-", "−") }
	for decade := math.Floor(low/stride) * stride; decade <= high; decade += stride {
		ticks = append(ticks, plot.Tick{Value: decade, Label: power(decade)})
		for factor := 2.0; factor < 10 && stride == 1; factor++ {
			tick := plot.Tick{Value: decade + math.Log10(factor)}
			if high-low < 2 && (factor == 2 || factor == 5) {
				tick.Label = fmt.Sprintf("%g×%s", factor, power(decade))
			}
			ticks = append(ticks, tick)
		}
	}
	labelled := 0
	for _, tick := range ticks {
		if tick.Label != "" && tick.Value >= low && tick.Value <= high {
			labelled++
		}
	}
	if labelled >= 2 || math.Abs(low) > 100 {
		return ticks
	}
	// So short an axis is nearly linear.
	ticks = roundTicks(math.Pow(10, low), math.Pow(10, high))
	for i := range ticks {
		ticks[i].Value = math.Log10(ticks[i].Value)
	}
	return ticks
}
