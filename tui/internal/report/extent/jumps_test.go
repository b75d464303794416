package extent

import (
	"math"
	"slices"
	"testing"

	"weiss/presets"
)

func TestASmallChangeIsBrokenAtEachKickAndNowhereElse(t *testing.T) {
	kicked, err := presets.Load("kicked") // whose pulses end at 0.5, 1, …
	if err != nil {
		t.Fatal(err)
	}
	var rows Rows
	for row := range 9 {
		rows.Times = append(rows.Times, float64(row)/4)
		rows.Values = append(rows.Values, float64(row))
	}

	broken, _ := rows.BrokenAtJumps(kicked)
	var gaps []float64
	for i, value := range broken.Values {
		if math.IsNaN(value) {
			gaps = append(gaps, broken.Times[i])
		}
	}
	if !slices.Equal(gaps, []float64{0.375, 0.875, 1.375, 1.875}) {
		t.Errorf("the gaps are at %v", gaps)
	}
}
