package cli

import (
	"errors"
	"strings"

	"weiss/engine"
	"weiss/engine/dtwa"
	"weiss/engine/exact"
	"weiss/engine/quench"
	"weiss/tui/internal/report/reference"
)

// A way is a command that gives the table of a quench.
type way string

const (
	byExact    way = "weiss exact"
	byRun      way = "weiss run"
	byInfinite way = "weiss exact --infinite"
	byDTWA     way = "weiss dtwa"
)

// check returns the command's refusal of the settings, if it has one.
func (w way) check(s quench.Settings) (err error) {
	switch w {
	case byExact:
		_, err = exact.Estimate(s)
	case byRun:
		_, err = engine.Preview(s)
	case byInfinite:
		err = exact.CheckInfinite(s)
	case byDTWA:
		err = dtwa.Check(s)
	}
	return err
}

// ways are in the order in which they are suggested.
var ways = []struct {
	way
	gives string
}{
	{way: byExact, gives: "solves it"},
	{way: byRun, gives: "samples it exactly"},
	{way: byInfinite, gives: "gives the infinite lattice at early times"},
	{way: byDTWA, gives: "approximates it"},
}

// otherWays says which of the other commands take the settings. It is empty if none does.
func otherWays(s quench.Settings, tried way) string {
	var offers []string
	for _, w := range ways {
		isOfUse := w.way != byInfinite || reference.FallsQuickly(s)
		if w.way != tried && isOfUse && w.check(s) == nil {
			offers = append(offers, string(w.way)+" "+w.gives)
		}
	}
	return strings.Join(offers, "; ")
}

// withOtherWays adds them to the error of a command, if that is a refusal.
func withOtherWays(err error, s quench.Settings, tried way) error {
	if _, isRefusal := errors.AsType[*quench.Error](err); !isRefusal {
		return err
	}
	if others := otherWays(s, tried); others != "" {
		return errors.Join(err, errors.New("instead, "+others))
	}
	return err
}
