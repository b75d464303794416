package words

import (
	"math"
	"strings"
	"testing"
	"time"

	"weiss/engine"
)

func TestAnEndOutOfReachGivesWayToWhatIsWithinIt(t *testing.T) {
	// Each unit of time costs ten times the samples, and the run holds a second's worth.
	needed := engine.Cost{Samples: 1e21, Seconds: 1e18}
	forecast := engine.Forecast{TrustedTo: 2, Fitted: true, Alpha: math.Ln10, Needed: needed}
	for want, progress := range map[string]engine.Progress{
		"A minute gives 3.8, an hour 5.6.": {Samples: 1000, Rate: 1000},
		"An hour gives 2.3, a day 3.4.":    {Samples: 3_600_000, Rate: 1000, Elapsed: time.Hour},
		"100× the samples would give 4.":   {Samples: 1000},
	} {
		got := Verdict(&engine.Snapshot{Times: []float64{0, 20}, Forecast: forecast, Progress: progress})
		if !strings.HasSuffix(got, "t = 2. t = 20 is out of reach. "+want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAnAbruptBreakdownIsNotBlamedOnTooLittleData(t *testing.T) {
	for lastTime, want := range map[float64]string{
		1.55: "The last 32× in samples hardly took it further.",
		1.9:  "Too little data",
	} {
		points := []engine.ReachPoint{{Samples: 1 << 15, Time: 1.5}, {Samples: 1 << 20, Time: lastTime}}
		got := Verdict(&engine.Snapshot{
			Times:    []float64{0, 2},
			Forecast: engine.Forecast{TrustedTo: 1.5, Points: points},
			Progress: engine.Progress{Samples: 1 << 20},
		})
		if !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
