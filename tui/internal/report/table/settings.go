package table

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"weiss/engine/quench"
	"weiss/tui/internal/report/words"
)

// SettingsText returns the settings used, less the given keys, for [Sheet]. The [paper] table is
// never among them: it only supplies defaults, and those are filled in.
func SettingsText(s quench.Settings, without ...string) string {
	s.Paper = quench.PaperDefaults{}
	keys, tables, _ := strings.Cut(s.TOML(), "\n\n") // one "key = value" to a line, and then [[bond]] and its like
	var kept strings.Builder
	for line := range strings.SplitSeq(strings.TrimSpace(keys), "\n") {
		if key, _, _ := strings.Cut(line, " "); !slices.Contains(without, key) {
			kept.WriteString(line + "\n")
		}
	}
	return kept.String() + tables
}

// settingsJSON gives the settings the keys and types of a settings file, whatever those are.
func settingsJSON(text string) (json.Marshaler, error) {
	var settings map[string]any
	if err := toml.Unmarshal([]byte(text), &settings); err != nil {
		return nil, err
	}
	if about, ok := settings["about"].(string); ok {
		settings["about"] = words.Clean(about)
	}
	return toJSON(settings), nil
}
