package chart

import (
	"math"
	"slices"
	"strconv"

	"weiss/tui/internal/report/words"
)

// tick is a label at a whole position. gonum/plot's tickers know nothing of cells, so that their labels would fall
// between rows, or run into one another.
type tick struct {
	position int
	label    string
}

func widestLabel(ticks []tick) int {
	width := 0
	for _, tick := range ticks {
		width = max(width, len(tick.label))
	}
	return width
}

// The sizes that an axis can hold, with room to spare within those of a float64.
const largest, smallest = 1e300, 1e-300

// span returns the ends of the axis, in decades if it is logarithmic. They are finite, and far
// enough apart that short labels tell them apart.
func (a Axis) span() (low, high float64) {
	const finest = 2e-5 // the least span, over the size of the values
	low, high = a.Min, a.Max
	if !(low <= high) || a.Log && high <= 0 {
		low, high = 0, 1
	}
	low = max(min(low, largest), -largest)
	high = max(min(high, largest), -largest)
	if a.Log {
		return decadeSpan(low, high)
	}

	size := max(math.Abs(low), math.Abs(high))
	switch {
	case size < smallest:
		return -1, 1
	case high-low < size*finest:
		return low - size*finest, high + size*finest
	}
	return low, high
}

// decadeSpan returns log₁₀ of the ends of a range, widened to hold two powers of ten, which give two labels.
func decadeSpan(least, most float64) (low, high float64) {
	const depth = 1e6 // how far under its top the axis ends, where the range reaches zero
	most = max(most, smallest)
	if least <= 0 {
		least = most / depth
	}
	low, high = math.Log10(max(least, smallest)), math.Log10(most)
	if math.Floor(high) > math.Ceil(low) {
		return low, high
	}

	powerBelow, powerAbove := math.Ceil(low)-1, math.Floor(high)+1
	holdsNone := math.Ceil(low) > high
	if holdsNone || low-powerBelow < powerAbove-high {
		low = powerBelow
	}
	return low, max(high, math.Ceil(low)+1)
}

// steps returns round tick spacings in rising order, from a little under least.
func (a Axis) steps(least float64) []float64 {
	decade := math.Pow(10, math.Floor(math.Log10(least)))
	if a.Log || a.Whole {
		decade = max(decade, 1)
	}
	var steps []float64
	for _, factor := range []float64{1, 2, 5, 10, 20, 50, 100, 200, 500} {
		steps = append(steps, factor*decade)
	}
	return steps
}

// across lays an x axis over the columns, with as many round ticks as have room for their labels.
func (a Axis) across(columns int) (scale, []tick) {
	const leastGap, betweenLabels = 6, 3 // columns
	low, high := a.span()
	s := scale{origin: low, unit: (high - low) / float64(columns-1), log: a.Log}
	var ticks []tick
	for _, step := range a.steps(s.unit * leastGap) {
		gap := step / s.unit
		if gap < leastGap {
			continue
		}
		ticks = a.ticks(s, step, columns)
		if gap >= float64(widestLabel(ticks)+betweenLabels) {
			break
		}
	}
	return s, ticks
}

// upward lays a y axis over the rows. Of all the round spacings that are a whole number of rows,
// so that each label is the exact value of its row, it takes the one that wastes the least height.
func (a Axis) upward(rows int) (scale, []tick) {
	low, high := a.span()
	steps := a.steps((high - low) / float64(rows-1))
	if !a.Log && !a.Percent {
		steps = append(steps, 2.5*steps[0], 25*steps[0])
	}
	widestGap := max(rows/2, 1) // rows between ticks
	closestGap := min(2, widestGap)
	if a.Log {
		widestGap = rows - 1
	}

	best := spacing{waste: math.Inf(1)}
	for _, step := range steps {
		for gap := closestGap; gap <= widestGap; gap++ {
			candidate, holds := a.space(low, high, rows, step, gap)
			if !holds || candidate.waste >= best.waste {
				continue
			}
			if a.Log && len(a.ticks(candidate.scale, step, rows)) < 2 {
				candidate.waste *= 1000 // one label gives no scale, so it is the last resort
			}
			if candidate.waste < best.waste {
				best = candidate
			}
		}
	}
	return best.scale, a.ticks(best.scale, best.step, rows)
}

// spacing is one way to lay a y axis over the rows.
type spacing struct {
	scale scale
	step  float64 // between ticks
	waste float64 // the size of a row, and a little more where ticks are far apart
}

// space puts ticks a step apart on every gap-th row, and reports whether the rows then hold the range.
// It centres the range, unless that starts at zero.
func (a Axis) space(low, high float64, rows int, step float64, gap int) (s spacing, holds bool) {
	const slack = 0.4      // rows: a value this far outside still rounds to the end row
	const sparseness = 0.5 // how much height more ticks are worth
	unit := step / float64(gap)
	height := float64(rows - 1)

	// These count rows from the value zero.
	bottom := math.Floor(low/unit + slack)
	top := high/unit - slack
	holds = top <= bottom+height
	if low != 0 || a.Log {
		spare := bottom + height - math.Ceil(top)
		bottom -= math.Floor(spare / 2)
	}
	return spacing{
		scale: scale{origin: bottom * unit, unit: unit, log: a.Log},
		step:  step,
		waste: unit * (1 + sparseness*float64(gap)/height),
	}, holds
}

// yScale is upward, except that the bins of a map fill the rows exactly.
func (p Plot) yScale(rows int) (scale, []tick) {
	if rows < leastRows {
		return scale{}, nil
	}
	if p.Map != nil {
		return p.Y.filling(rows)
	}
	if p.Heat == nil {
		return p.Y.upward(rows)
	}
	low, high := p.Y.span()
	s := scale{origin: low, unit: (high - low) / float64(rows-1)}
	return s, p.Y.ticks(s, (high-low)/2, rows)
}

// filling lays an axis from the bottom edge of the rows to the top one. Each tick is on the row that holds it.
func (a Axis) filling(rows int) (scale, []tick) {
	const leastGap = 1.9 // rows between ticks: two, or nearly
	low, high := a.span()
	unit := (high - low) / float64(rows)
	s := scale{origin: low + unit/2, unit: unit}

	steps := a.steps(unit)
	step := steps[slices.IndexFunc(steps, func(step float64) bool { return step >= leastGap*unit })]
	var ticks []tick
	for n := math.Ceil(low / step); n*step < high; n++ {
		row := max(min(s.cell(n*step), rows-1), 0)
		ticks = append(ticks, tick{position: row, label: a.label(n * step)})
	}
	return s, ticks
}

// ticks returns the multiples of a step that lie on the cells.
func (a Axis) ticks(s scale, step float64, cells int) []tick {
	const stepRounding, cellRounding = 1e-6, 1e-3 // keep a tick that lies on the first or the last cell
	var ticks []tick
	for n := math.Ceil(s.origin/step - stepRounding); ; n++ {
		position := (n*step - s.origin) / s.unit
		if !(position < float64(cells-1)+cellRounding) {
			return ticks
		}
		ticks = append(ticks, tick{position: int(math.Round(position)), label: a.label(n * step)})
	}
}

func (a Axis) label(value float64) string {
	value += 0 // turns −0 into 0
	if a.Log {
		if value < -3 || value > 3 {
			return "1e" + strconv.Itoa(int(value))
		}
		value = math.Pow(10, value)
	}
	if a.Percent {
		return words.Rounded(100*value, 8) + "%"
	}
	return words.Rounded(value, 8)
}
