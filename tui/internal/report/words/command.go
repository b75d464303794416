package words

import (
	"cmp"
	"strings"

	"weiss/engine/quench"
	"weiss/presets"
)

// RunCommand returns the `weiss run …` that repeats a run, from its preset if it has one.
// If flags cannot say it all, the command names file, where the caller must save s.TOML().
func RunCommand(s quench.Settings, file string) (command string, needsFile bool) {
	const longest = 1000 // bytes; more is better kept in a file than pasted
	s = withPaperDefaults(s)
	command = commandFrom("weiss run", quench.Default(), s)
	for _, name := range presets.Names() {
		if preset, err := presets.Load(name); err == nil && canStartFrom(preset, s) {
			command = commandFrom("weiss run "+name, preset, s)
		}
	}

	hasTables := len(s.Bonds)+len(s.Fields)+len(s.States) > 0 // which have no flags
	if !hasTables && len(command) <= longest {
		return command, false
	}
	if strings.HasPrefix(file, "-") {
		file = "./" + file
	}
	return "weiss run " + ShellQuote(file), true
}

// canStartFrom reports whether s came from the preset, and the preset's [paper] table would fill in no setting that
// s leaves to the engine.
func canStartFrom(preset, s quench.Settings) bool {
	if preset.About != s.About {
		return false
	}
	underPreset := s
	underPreset.Paper = preset.Paper
	underPreset = withPaperDefaults(underPreset)
	underPreset.Paper = s.Paper
	return len(s.Differences(underPreset)) == 0
}

// withPaperDefaults spells out what the [paper] table decides, since it has no flags.
func withPaperDefaults(s quench.Settings) quench.Settings {
	if s.Method == quench.MethodPaper {
		s.Dt = cmp.Or(s.Dt, s.Paper.Dt)
		s.Delay = cmp.Or(s.Delay, s.Paper.Delay)
		s.Noise = cmp.Or(s.Noise, s.Paper.Noise)
		s.Batches = cmp.Or(s.Batches, s.Paper.Batches)
	}
	return s
}

// commandFrom follows start with the flags that turn base into s.
func commandFrom(start string, base, s quench.Settings) string {
	parts := []string{start}
	for _, key := range quench.Keys() {
		text := s.Get(key.Name)
		differs := text != base.Get(key.Name)
		defaultDiffers := key.Name == "j" && s.Get("jn") != base.Get("jn") // jn changes the default of j
		if key.Name != "about" && text != "" && (differs || defaultDiffers) {
			parts = append(parts, flagText(key, text))
		}
	}
	return strings.Join(parts, " ")
}

func flagText(key quench.Key, value string) string {
	flag := "--" + key.Name
	switch isSwitch := key.Form == ""; {
	case isSwitch && value == "false":
		return flag + "=false"
	case isSwitch:
		return flag
	}
	return flag + " " + ShellQuote(value)
}
