package sweep

import (
	"cmp"
	"errors"
	"slices"
	"strconv"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/tui/internal/report/words"
)

// Family is runs that differ in some settings, at one moment. It never changes once handed out.
type Family struct {
	Keys    []string
	Members []Member
}

// Member is one run of a family.
type Member struct {
	Values   []string         // by key
	Name     string           // that the user gave it, if any
	Snapshot *engine.Snapshot // nil while it has no samples
	Goal     int64

	Running, Waiting bool
	Failure          error
}

// Samples returns those that are done.
func (m Member) Samples() int64 {
	if m.Snapshot == nil {
		return 0
	}
	return m.Snapshot.Progress.Samples
}

// Label is what a member is called.
func (f *Family) Label(member int) string {
	m := f.Members[member]
	return cmp.Or(words.Clean(m.Name), Label(f.Keys, m.Values))
}

// Progress returns the samples of all members together, and their goal.
func (f *Family) Progress() (samples, goal int64) {
	for _, m := range f.Members {
		samples += m.Samples()
		goal += max(m.Goal, m.Samples())
	}
	return samples, goal
}

// Failures joins those of the members. It keeps only their text: none counts as bad input, since the others have run.
func (f *Family) Failures() error {
	var failures []error
	for i, m := range f.Members {
		if m.Failure != nil {
			failures = append(failures, errors.New("at "+f.Label(i)+": "+m.Failure.Error()))
		}
	}
	return errors.Join(failures...)
}

// Sampled returns the members that have results.
func (f *Family) Sampled() []int {
	var members []int
	for i, m := range f.Members {
		if m.Snapshot != nil {
			members = append(members, i)
		}
	}
	return members
}

// numberKey stands in for a setting where runs differ in none.
const numberKey = "run"

// FamilyOf makes a family of runs that were not made as one. Its keys are the fewest that tell them apart: all those
// of the physics, and only then those of the sampling.
func FamilyOf(members []Member) *Family {
	f := &Family{Members: members}
	for _, key := range KeysByWeight() {
		isOfSampling := slices.Contains(quench.SamplingKeys(), key)
		values := make([]string, len(members))
		for _, i := range f.Sampled() {
			values[i] = cmp.Or(members[i].Snapshot.Settings.Get(key), "none")
		}
		if f.isToldApartBy(values, isOfSampling) {
			f.addKey(key, values)
		}
	}

	numbers := make([]string, len(members))
	for i := range numbers {
		numbers[i] = strconv.Itoa(i + 1)
	}
	if len(f.Keys) == 0 || f.isToldApartBy(numbers, true) {
		f.addKey(numberKey, numbers)
	}
	return f
}

// KeysByWeight returns the settings that may tell runs apart: those of the quench, and then those of its sampling with
// the ones that are tuned first.
func KeysByWeight() []string {
	tuned := []string{"weiss", "dt", "delay", "method"}
	leftOut := []string{"about", "observe", "derived", "t-max", "every", "realizations"}

	var keys []string
	for _, key := range quench.Keys() {
		if !slices.Contains(leftOut, key.Name) && !slices.Contains(quench.SamplingKeys(), key.Name) {
			keys = append(keys, key.Name)
		}
	}
	keys = append(keys, tuned...)
	for _, key := range quench.SamplingKeys() {
		if !slices.Contains(tuned, key) {
			keys = append(keys, key)
		}
	}
	return keys
}

// isToldApartBy reports whether two members have different values, perhaps only among those that are alike so far.
func (f *Family) isToldApartBy(values []string, onlyAlike bool) bool {
	sampled := f.Sampled()
	for n, i := range sampled {
		for _, k := range sampled[:n] {
			areAlike := slices.Equal(f.Members[i].Values, f.Members[k].Values)
			if values[i] != values[k] && (areAlike || !onlyAlike) {
				return true
			}
		}
	}
	return false
}

func (f *Family) addKey(key string, values []string) {
	const longest = 40 // such as the start of a list by site
	f.Keys = append(f.Keys, key)
	for i := range f.Members {
		f.Members[i].Values = append(f.Members[i].Values, words.Shortened(cmp.Or(values[i], "?"), longest))
	}
}
