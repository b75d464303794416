package quench

import (
	"math"
	"reflect"
	"slices"
	"testing"
)

func TestSetAcceptsWhatGetReturns(t *testing.T) {
	for _, text := range []string{everything, grid, graph + "j = 0"} {
		want := mustParse(t, text)
		got := want
		for _, key := range Keys() {
			if err := got.Set(key.Name, got.Get(key.Name)); err != nil || !reflect.DeepEqual(got, want) {
				t.Fatalf("setting %s to %q: %v, %v", key.Name, want.Get(key.Name), err, got.Differences(want))
			}
		}
	}
}

func TestEveryChoiceIsItsOwnValue(t *testing.T) {
	s := mustParse(t, grid)
	for _, key := range Keys() {
		for _, choice := range key.Choices {
			if err := s.Set(key.Name, choice); err != nil || s.Get(key.Name) != choice {
				t.Errorf("%s = %s reads back as %s, %v", key.Name, choice, s.Get(key.Name), err)
			}
		}
	}
}

func TestSetLeavesCopiesAloneAndFailsWithoutChange(t *testing.T) {
	original := mustParse(t, everything)
	changed := original
	for key, text := range map[string]string{
		"gamma":   "[[0, 7], [1, 7]]",
		"observe": "mz,my",
		"delay":   "9",
		"initial": "up",
	} {
		if err := changed.Set(key, text); err != nil {
			t.Fatal(err)
		}
	}
	for key, text := range map[string]string{
		"lattice": "0",
		"initial": "x",
		"j":       "2",
		"delay":   "-1",
		"nothing": "1",
	} {
		if original.Set(key, text) == nil {
			t.Errorf("%s = %s is accepted", key, text)
		}
	}
	if want := mustParse(t, everything); !reflect.DeepEqual(original, want) {
		t.Errorf("changed: %v", original.Differences(want))
	}
}

func TestDifferences(t *testing.T) {
	here := mustParse(t, everything)
	there := mustParse(t, everything, Override{"seed", "5"}, Override{"dt", "auto"}, Override{"j", "0"},
		Override{"hy", "[[1, -0.25], [2, -0.25]]"}, Override{"initial", "up"})
	there.Paper.Delay = nil
	there.Fields[0].H = Constant(0.8)
	there.Bonds[0].J = Constant(math.Nextafter(0.5, 1))
	want := []Difference{
		{"initial", "none", "up"},
		{"dt", "0.01", "auto"},
		{"seed", "0", "5"},
		{"paper", "dt = 1e-5, delay = 0.2", "dt = 1e-5"},
		{
			"bond",
			`#1 {sites = [1, 3], axes = "xy", j = 0.5}`,
			`#1 {sites = [1, 3], axes = "xy", j = 0.5000000000000001}`,
		},
		{"state", `#1 {spins = "ud+-", amplitude = [0, 1]}`, "none"},
	}
	if got := here.Differences(there); !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
	if got := here.Differences(mustParse(t, everything)); got != nil {
		t.Errorf("equal settings differ in %q", got)
	}
}

func TestScheduleIsLinearBetweenPointsAndConstantOutside(t *testing.T) {
	ramp := Schedule{{1, 3}, {3, 1}, {4, 2}, {4, 7}, {6, 2}}
	wants := map[float64]float64{-5: 3, 1: 3, 1.5: 2.5, 3: 1, 3.25: 1.25, 3.75: 1.75, 4: 7, 5: 4.5, 9: 2}
	for time, want := range wants {
		if got := ramp.At(time); got != want {
			t.Errorf("At(%g) = %g, want %g", time, got, want)
		}
	}
}
