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

// ways are in the order in which they are suggested.
var ways = []struct {
	way
	gives string
	check func(quench.Settings) error
}{
	{way: byExact, gives: "solves it", check: func(s quench.Settings) error {
		_, err := exact.Estimate(s)
		return err
	}},
	{way: byRun, gives: "samples it exactly", check: func(s quench.Settings) error {
		_, err := engine.Preview(s)
		return err
	}},
	{way: byInfinite, gives: "gives the infinite lattice at early times", check: func(s quench.Settings) error {
		if !reference.FallsQuickly(s) {
			return errors.ErrUnsupported
		}
		return exact.CheckInfinite(s)
	}},
	{way: byDTWA, gives: "approximates it", check: dtwa.Check},
}

// otherWays says which of the other commands take the settings. It is empty if none does.
func otherWays(s quench.Settings, tried way) string {
	var offers []string
	for _, w := range ways {
		if w.way != tried && w.check(s) == nil {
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
