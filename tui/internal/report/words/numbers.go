package words

import (
	"fmt"
	"math"
	"sort"
	"strconv"
	"strings"
	"time"
)

// Count returns a count to three digits: 512, 4.1k, 250k, 1.05M, 3G, 2.4e15.
func Count(n float64) string {
	n = round(n, 3)
	for _, prefix := range []string{"", "k", "M", "G"} {
		if math.Abs(n) < 1000 {
			return Rounded(n, 3) + prefix
		}
		n /= 1000
	}
	return Rounded(n*1e12, 2) // undoes the four divisions
}

// RoughCount is [Count] to two digits, for forecasts.
func RoughCount(n float64) string { return Count(round(n, 2)) }

// Rounded returns x to the given significant digits, or "?" if it is not finite.
func Rounded(x float64, digits int) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return "?"
	}
	x = round(x, digits)
	if size := math.Abs(x); size == 0 || size >= 1e-3 && size < 1e6 {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return shortExponent.Replace(strconv.FormatFloat(x, 'e', -1, 64))
}

// Time returns the time of a row, with digits enough to tell rows apart and too few to show float64's rounding.
func Time(t float64) string { return Rounded(t, 6) }

var shortExponent = strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-")

func round(x float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	return rounded
}

// Measured returns "2.814 ± 0.031": the error to two digits, and the value to the same place.
func Measured(value, err float64) string {
	if !(err > 0) || math.IsInf(err, 0) {
		return Rounded(value, 4) + " ± " + Rounded(err, 2)
	}
	const mostPlaces = 10
	firstDigit := -int(math.Floor(math.Log10(err))) // the decimal place of the error's
	places := min(max(firstDigit+1, 0), mostPlaces)
	return fmt.Sprintf("%.*f ± %.*f", places, value, places, err)
}

// Brief is [Measured] with one digit of the error: "2.81 ± 0.03".
func Brief(value, err float64) string {
	if !(err > 0) || math.IsInf(err, 0) {
		return Rounded(value, 3)
	}
	places := max(-int(math.Floor(math.Log10(round(err, 1)))), 0)
	return fmt.Sprintf("%.*f ± %.*f", places, value, places, err)
}

// Lengths of time, in seconds.
const (
	minute = 60
	hour   = 60 * minute
	day    = 24 * hour
	year   = 365.25 * day
)

// Duration returns a rough length of time: 0.4 s, 12 s, 6 min, 3.5 h, 12 days.
func Duration(d time.Duration) string { return Seconds(d.Seconds()) }

// Seconds is [Duration] for times that may not fit a time.Duration, such as forecasts.
func Seconds(s float64) string {
	switch {
	case math.IsNaN(s):
		return "?"
	case s < 0.095:
		return fmt.Sprintf("%.0f ms", s*1000)
	case s < 0.95:
		return Rounded(s, 1) + " s"
	case s < 90:
		return Rounded(s, 2) + " s"
	case s < 90*minute:
		return fmt.Sprintf("%.0f min", s/minute)
	case s < 48*hour:
		return Rounded(s/hour, 2) + " h"
	case s < 2*year:
		return Rounded(s/day, 2) + " days"
	case s < 1e6*year:
		return Rounded(s/year, 2) + " years"
	}
	return "over a million years"
}

// LeastDifference is the smallest difference between results that is shown as one: about eight times the spacing of
// float32, 2⁻²³, in which trajectories are kept. It affects wording and axes, and never trust.
const LeastDifference = 1e-6

// NearestRow returns the row that a time stands for.
func NearestRow(times []float64, t float64) int {
	row := min(sort.SearchFloat64s(times, t), len(times)-1)
	if row > 0 && t-times[row-1] < times[row]-t {
		row--
	}
	return row
}
