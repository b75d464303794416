// Package presets holds one settings file for each quench in Begg, Green and Bhaseen,
// "Trajectory-Resolved Weiss Fields for Quantum Spin Dynamics" (arXiv:2209.09409), and for some
// others that people study.
//
// [Names] lists them, and [Load] gives one as settings that are ready to run.
package presets

import (
	"embed"
	"slices"
	"strings"

	"weiss/engine/quench"
)

//go:embed *.toml
var files embed.FS

// names gives the order in which to list the files. A test keeps the two in step.
var names = []string{
	"fig1", "fig2a", "fig2b", "fig3", "fig4a", "fig4b", "fig5", "fig6", "fig7", "fig8a", "fig8b", "fig9", "fig10",
	"critical", "ions", "dipolar", "rydberg", "kicked", "light-cone", "disorder", "sweep",
}

// Names returns the paper's presets in its order, and then the others.
func Names() []string { return slices.Clone(names) }

// Text returns a preset as a settings file, and whether there is one of that name.
func Text(name string) (string, bool) {
	data, err := files.ReadFile(strings.ToLower(name) + ".toml")
	return string(data), err == nil
}

// Load returns the settings of a preset, whose name may be in any case. Errors are *quench.Error.
func Load(name string) (quench.Settings, error) {
	text, ok := Text(name)
	if !ok {
		problem := "must be one of " + strings.Join(names, ", ") + quench.Suggestion(name, names)
		return quench.Settings{}, &quench.Error{Key: "preset", Value: name, Problem: problem}
	}
	return quench.Parse(name, []byte(text))
}
