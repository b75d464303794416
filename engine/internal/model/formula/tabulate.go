package formula

import (
	"errors"
	"fmt"
	"math"
)

// A Piece is a straight line from the value First at the time From to the value Last at the time To.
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

	// A switch is a jump or a corner. Switches are located to this share of their time, a few hundred roundings.
	switchPrecision = 1e-13
	// Switches closer than this share of their time are one.
	sameSwitch = 1e-11
	// Times below this share of the last count as that long, or the halving would not end at t = 0.
	earliestShare = 1e-3

	// checksPerPiece limits the work on a formula that seems to switch everywhere. Locating a true switch takes two
	// checks for each of about log₂(1/switchPrecision) = 43 halvings, so there is room for one in every other piece.
	checksPerPiece = 50
)

// Tabulate follows a formula in t from the first of the rising times to the last. Its pieces end at
// those times, and at the formula's jumps and corners.
//
// Each piece is the least-squares line, and so has the formula's own integral and first moment: an
// evolution under the pieces is right to fourth order in their length, though they do not quite meet.
// Errors are ErrTooFast, and *RangeError for a value beyond ±largest.
func (f *Formula) Tabulate(times []float64, largest float64, mostPieces int) ([]Piece, error) {
	t := &tabulator{
		formula:    f,
		largest:    largest,
		lastTime:   times[len(times)-1],
		mostPieces: mostPieces,
		checksLeft: checksPerPiece * mostPieces,
	}

	t.checkedAt(times[0])
	for i := 1; i < len(times); i++ {
		from, to := times[i-1], times[i]
		t.checkedAt(to)
		t.reached = from
		t.fitToSwitches(from, to, to)
		t.fit(t.reached, to)
	}
	return t.pieces, t.err
}

// A tabulator adds pieces until its first error.
type tabulator struct {
	formula    *Formula
	largest    float64
	lastTime   float64
	mostPieces int
	checksLeft int

	pieces  []Piece
	reached float64 // the last switch or given time, up to which the pieces go
	err     error
}

// checkedAt returns the formula's value, and fails if that is out of range.
func (t *tabulator) checkedAt(time float64) float64 {
	value := t.formula.At(time)
	if !t.isInRange(value) && t.err == nil {
		t.err = &RangeError{Time: t.onset(time), Largest: t.largest}
	}
	return value
}

func (t *tabulator) isInRange(value float64) bool { return math.Abs(value) <= t.largest }

// onset goes back from a time at which the value is out of range to one at which it leaves the range.
func (t *tabulator) onset(bad float64) float64 {
	const halvings = 60 // more than a float64 has bits of precision

	good := 0.0
	if len(t.pieces) > 0 {
		good = t.pieces[len(t.pieces)-1].To
	}
	for range halvings {
		middle := (good + bad) / 2
		if t.isInRange(t.formula.At(middle)) {
			good = middle
		} else {
			bad = middle
		}
	}
	return bad
}

// behaviour is [Formula.Between], within the limits on work. After an error it finds nothing, which ends all halving.
func (t *tabulator) behaviour(from, to float64) Behaviour {
	t.checksLeft--
	if t.err == nil && (t.checksLeft < 0 || len(t.pieces) > t.mostPieces) {
		t.err = ErrTooFast
	}
	if t.err != nil {
		return Behaviour{}
	}
	return t.formula.Between(from, to)
}

// scale is the time against which a length is small.
func (t *tabulator) scale(time float64) float64 { return max(time, earliestShare*t.lastTime) }

// fitToSwitches finds the switches between two times by halving, and fits up to each that is not at the end.
func (t *tabulator) fitToSwitches(from, to, end float64) {
	if !t.behaviour(from, to).Switches {
		return
	}

	middle := (from + to) / 2
	if to-from > switchPrecision*t.scale(to) {
		t.fitToSwitches(from, middle, end)
		t.fitToSwitches(middle, to, end)
		return
	}

	apart := sameSwitch * t.scale(to)
	if middle > t.reached+apart && middle < end-apart {
		t.fit(t.reached, middle)
		t.reached = middle
	}
}

// fit adds the pieces of an interval without switches. It halves the interval until a line is close enough.
func (t *tabulator) fit(from, to float64) {
	middle := (from + to) / 2
	half := (to - from) / 2

	var values [len(gaussPoints)]float64
	for i, x := range gaussPoints {
		values[i] = t.checkedAt(middle + x*half)
	}
	mean, rise, missed := leastSquaresLine(&values)

	inset := min(half, sameSwitch*t.scale(to)) // keeps clear of a switch at either end
	isSteep := t.behaviour(from+inset, to-inset).Steep
	if t.err != nil {
		return
	}

	canHalve := half > inset
	if canHalve && (isSteep || missed*(to-from) > mostMissed) {
		t.fit(from, middle)
		t.fit(middle, to)
		return
	}
	t.pieces = append(t.pieces, Piece{From: from, To: to, First: mean - rise, Last: mean + rise})
}

// Gauss and Legendre's five points on [−1, 1], with weights that sum to 1.
//
// gonum's quad.Legendre works its points out as cosines. They differ from these in the last bit, and are not exactly
// opposite, so they would change the last digits of every run with a formula.
var (
	gaussPoints = [5]float64{
		-0.9061798459386640, -0.5384693101056831, 0, 0.5384693101056831, 0.9061798459386640,
	}
	gaussWeights = [5]float64{
		0.1184634425280945, 0.2393143352496832, 0.2844444444444444, 0.2393143352496832, 0.1184634425280945,
	}
)

// leastSquaresLine takes f at the Gauss points. It returns the line mean + rise·x that is closest to f on [−1, 1],
//
//	mean = ½∫ f dx,   rise = (3/2)∫ x f dx,
//
// and the most by which that misses f at the points.
func leastSquaresLine(values *[len(gaussPoints)]float64) (mean, rise, missed float64) {
	centre := values[len(values)/2] // the sums are relative to this, so that a constant stays exact
	mean = centre
	for i, x := range gaussPoints {
		mean += gaussWeights[i] * (values[i] - centre)
		rise += 3 * gaussWeights[i] * x * (values[i] - centre)
	}

	for i, x := range gaussPoints {
		missed = max(missed, math.Abs(values[i]-mean-rise*x))
	}
	return mean, rise, missed
}
