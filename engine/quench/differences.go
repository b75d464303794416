package quench

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Difference is one setting with two values, as text. Key may also be bond, field, state or paper.
type Difference struct{ Key, Here, There string }

// Differences lists what differs in meaning between s (Here) and other (There), in the order of
// a settings file. Of the bonds, fields and states it shows the first that differs.
func (s Settings) Differences(other Settings) []Difference {
	s, other = s.simplified(), other.simplified()

	var differences []Difference
	compare := func(key, here, there string) {
		if here != there {
			difference := Difference{Key: key, Here: cmp.Or(here, "none"), There: cmp.Or(there, "none")}
			differences = append(differences, difference)
		}
	}

	for _, key := range settingKeys {
		compare(key.Name, s.Get(key.Name), other.Get(key.Name))
	}
	compare(paperTable, oneLine(paperKeys.toml(s.Paper, "")), oneLine(paperKeys.toml(other.Paper, "")))
	for _, table := range repeatedTables {
		here, there := table.bodies(s), table.bodies(other)
		index := firstDifference(here, there)
		compare(table.name(), numbered(here, index), numbered(there, index))
	}
	return differences
}

// simplified spells each constant schedule as a number, and forgets J where it has no bonds to act on.
func (s Settings) simplified() Settings {
	if !s.hasPairs() {
		s.J = Default().J
	}

	s.Bonds = slices.Clone(s.Bonds) // the loop writes to them
	s.Fields = slices.Clone(s.Fields)
	for _, strength := range s.strengths() {
		if schedule := strength.schedule; schedule.IsConstant() {
			*schedule = Constant(schedule.At(0))
		}
	}
	return s
}

// firstDifference returns the length of the shorter list if that is how the other starts.
func firstDifference(a, b []string) int {
	shorter := min(len(a), len(b))
	for i := range shorter {
		if a[i] != b[i] {
			return i
		}
	}
	return shorter
}

// numbered shows one of some tables, and nothing if there are too few.
func numbered(bodies []string, index int) string {
	if index >= len(bodies) {
		return ""
	}
	return fmt.Sprintf("#%d {%s}", index+1, oneLine(bodies[index]))
}

func oneLine(body string) string { return strings.ReplaceAll(strings.TrimSpace(body), "\n", ", ") }
