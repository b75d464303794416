package quench

import "strings"

// TOML returns a settings file that Parse reads back to exactly these settings, if they are valid.
func (s Settings) TOML() string {
	var out strings.Builder
	out.WriteString(settingKeys.toml(s, ""))

	// With dotted keys in place of a [paper] header, a line added at the end is a plain setting.
	out.WriteString(paperKeys.toml(s.Paper, paperPrefix))

	for _, table := range repeatedTables {
		for _, body := range table.bodies(s) {
			out.WriteString("\n[[" + table.name() + "]]\n" + body)
		}
	}
	return out.String()
}
