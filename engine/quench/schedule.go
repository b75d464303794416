package quench

import "sort"

// Schedule is a coupling or field as a function of time: linear between its points, whose times
// rise, and constant outside them. A time given twice is a jump. The empty schedule is zero.
type Schedule []Point

// Point is one knot of a [Schedule].
type Point struct{ Time, Value float64 }

// Constant returns the schedule that always has the given value.
func Constant(value float64) Schedule { return Schedule{{Value: value}} }

// At returns the value at time t, which at a jump is the later one.
func (s Schedule) At(t float64) float64 {
	if len(s) == 0 {
		return 0
	}

	next := sort.Search(len(s), func(i int) bool { return s[i].Time > t })
	if next == 0 {
		return s[0].Value
	}
	before := s[next-1]
	if next == len(s) {
		return before.Value
	}

	after := s[next]
	return before.Value + (after.Value-before.Value)*(t-before.Time)/(after.Time-before.Time)
}

// IsConstant reports whether the value never changes.
func (s Schedule) IsConstant() bool {
	for _, point := range s {
		if point.Value != s[0].Value {
			return false
		}
	}
	return true
}

// IsZero reports whether the value is always zero.
func (s Schedule) IsZero() bool { return s.IsConstant() && s.At(0) == 0 }

// isNumber reports whether the schedule is written as a plain number, and not as points.
func (s Schedule) isNumber() bool { return len(s) == 0 || len(s) == 1 && s[0].Time == 0 }
