package session

import (
	"slices"

	"weiss/engine/quench"
)

// Draft is settings as the user wrote them: what is unset stays unset, and so follows the method.
type Draft struct {
	Name     string // the preset or file that they came from
	Settings quench.Settings
	filled   bool          // they came from a run file, so the engine's choices look like the user's
	setAside fieldSettings // given for another Weiss field

	beforeDelay quench.Weiss // what was asked for until a delay needed the resolved field
}

// unsettingStaleChoices unsets what the engine chose for a resumed run, where the change from before
// would have it choose again. A value changed along with it is the user's, and stays.
func (d Draft) unsettingStaleChoices(before Draft) Draft {
	if !d.filled || !before.filled {
		return d
	}

	var keys []string
	switch {
	case d.Settings.Method != before.Settings.Method:
		keys = []string{"dt", "delay", "scheme", "noise", "estimator", "block", "batches"}
		d.filled = false
	case !sameSites(d.Settings, before.Settings):
		keys = []string{"estimator", "block", "gauge", "tile"}
	}

	for _, key := range keys {
		if d.Settings.Get(key) == before.Settings.Get(key) {
			_ = d.Settings.Set(key, quench.Default().Get(key)) // Set takes whatever Get gives
		}
	}
	return d
}

func sameSites(a, b quench.Settings) bool {
	return slices.Equal(a.Lattice, b.Lattice) && a.SiteCount() == b.SiteCount()
}
