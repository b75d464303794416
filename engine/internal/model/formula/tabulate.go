package formula

import (
	"errors"
	"fmt"
	"math"
)

// A Piece is a straight line from one time to another.
type Piece struct{ From, To, First, Last float64 }

// A RangeError says when a formula stops being finite, or grows too large.
type RangeError struct{ Time, Largest float64 }

func (e *RangeError) Error() string {
	return fmt.Sprintf("is not finite, or is beyond ±%.3g, at t = %.5g", e.Largest, e.Time)
}

// ErrTooFast says that a formula needs more pieces than it may have.
var ErrTooFast = errors.New("varies too fast to follow")

const (
	// mostMissed bounds a piece's length times the most by which it misses the formula. The integral
	// to a time within the piece is then good to a tenth of this.
	mostMissed = 2e-6
	// Switches are located to this share of their time, a few hundred roundings.
	switchPrecision = 1e-13
	// Switches closer than this share of their time are one.
	sameSwitch = 1e-11
)

// Tabulate follows a formula in t from the first of the rising times to the last. Its pieces end at
// those times, and at the formula's jumps and corners.
//
// Each piece is the least-squares line, and so has the formula's own integral and first moment: an
// evolution under the pieces is right to fourth order in their length, though they do not quite meet.
// Errors are ErrTooFast and *RangeError.
func (f *Formula) Tabulate(times []float64, largest float64, mostPieces int) ([]Piece, error) {
	const checksPerPiece = 50
	t := &tabulator{Formula: f, largest: largest, mostPieces: mostPieces, checksLeft: checksPerPiece * mostPieces, span: times[len(times)-1]}
	for i, to := range times {
		t.at(to)
		if i == 0 {
			continue
		}
		t.reached = times[i-1]
		t.fitToSwitches(times[i-1], to, to)
		t.fit(t.reached, to)
	}
	return t.pieces, t.err
}

type tabulator struct {
	*Formula
	largest, span          float64
	mostPieces, checksLeft int

	pieces  []Piece
	reached float64
	err     error
}

func (t *tabulator) at(time float64) float64 {
	value := t.At(time)
	if !(math.Abs(value) <= t.largest) && t.err == nil {
		t.err = &RangeError{t.onset(time), t.largest}
	}
	return value
}

// onset goes back from a time at which the value is out of range to one at which it leaves the range.
func (t *tabulator) onset(bad float64) float64 {
	good := 0.0
	if len(t.pieces) > 0 {
		good = t.pieces[len(t.pieces)-1].To
	}
	for range 60 {
		if middle := (good + bad) / 2; math.Abs(t.At(middle)) <= t.largest {
			good = middle
		} else {
			bad = middle
		}
	}
	return bad
}

func (t *tabulator) check(from, to float64) Behaviour {
	t.checksLeft--
	if t.err == nil && (t.checksLeft < 0 || len(t.pieces) > t.mostPieces) {
		t.err = ErrTooFast
	}
	if t.err != nil {
		return Behaviour{}
	}
	return t.Between(from, to)
}

// scale is the time against which a length is small.
func (t *tabulator) scale(time float64) float64 { return max(time, 1e-3*t.span) }

// fitToSwitches finds the switches between two times, and fits up to each that is not at the end.
func (t *tabulator) fitToSwitches(from, to, end float64) {
	if !t.check(from, to).Switches {
		return
	}
	middle := (from + to) / 2
	if to-from > switchPrecision*t.scale(to) {
		t.fitToSwitches(from, middle, end)
		t.fitToSwitches(middle, to, end)
	} else if apart := sameSwitch * t.scale(to); middle > t.reached+apart && middle < end-apart {
		t.fit(t.reached, middle)
		t.reached = middle
	}
}

// Gauss and Legendre's five points on [−1, 1], with weights that sum to 1.
var (
	gaussPoints  = [5]float64{-0.9061798459386640, -0.5384693101056831, 0, 0.5384693101056831, 0.9061798459386640}
	gaussWeights = [5]float64{0.1184634425280945, 0.2393143352496832, 0.2844444444444444, 0.2393143352496832, 0.1184634425280945}
)

// fit adds the pieces of an interval without switches.
func (t *tabulator) fit(from, to float64) {
	middle, half := (from+to)/2, (to-from)/2
	var values [5]float64
	for i, x := range gaussPoints {
		values[i] = t.at(middle + x*half)
	}
	mean, rise, missed := values[2], 0.0, 0.0 // relative to the middle, so that a constant stays exact
	for i, x := range gaussPoints {
		mean += gaussWeights[i] * (values[i] - values[2])
		rise += 3 * gaussWeights[i] * x * (values[i] - values[2])
	}
	for i, x := range gaussPoints {
		missed = max(missed, math.Abs(values[i]-mean-rise*x))
	}
	margin := min(half, sameSwitch*t.scale(to)) // keeps clear of a switch at either end
	steep := t.check(from+margin, to-margin).Steep
	switch {
	case t.err != nil:
	case half > margin && (steep || missed*(to-from) > mostMissed):
		t.fit(from, middle)
		t.fit(middle, to)
	default:
		t.pieces = append(t.pieces, Piece{from, to, mean - rise, mean + rise})
	}
}
