// Package legacy holds what exists only so that the command that began a run under an earlier release
// still continues it. No new run needs anything here.
package legacy

import (
	"fmt"
	"strings"

	"weiss/engine/quench"
)

// releasedTMax holds the t-max that presets had in the first release, where it has been raised since.
var releasedTMax = map[string]float64{"fig4b": 1.6, "fig9": 2.5}

// KeepTMax gives s, which was read from a preset, the t-max that the preset had when a saved run began,
// and returns a notice if that is another. saved returns the settings of that run. It may read a large
// file, and so is called only for a preset that has changed.
func KeepTMax(preset string, s *quench.Settings, saved func() quench.Settings) (notices []string) {
	released, changed := releasedTMax[strings.ToLower(preset)]
	if !changed || saved().TMax != released {
		return nil
	}
	const format = "The saved run keeps t-max = %g, which the preset once had. A new run goes to %g."
	notice := fmt.Sprintf(format, released, s.TMax)
	s.TMax = released
	return []string{notice}
}
