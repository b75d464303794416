package quench

import "strings"

// TOML returns a settings file that Parse reads back to exactly these settings, if they are valid.
func (s Settings) TOML() string {
	var out strings.Builder
	settingKeys.write(&out, s, "")
	// With dotted keys in place of a [paper] header, a line added at the end is a plain setting.
	paperKeys.write(&out, s.Paper, paperTable+".")
	for _, table := range repeatedTables {
		for _, body := range table.texts(s) {
			out.WriteString("\n[[" + table.name + "]]\n" + body)
		}
	}
	return out.String()
}
