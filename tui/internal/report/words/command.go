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
	const longest = 1000
	s = withPaperDefaults(s)
	command = commandFrom("weiss run", quench.Default(), s)
	for _, name := range presets.Names() {
		preset, err := presets.Load(name)
		if err != nil || preset.About != s.About {
			continue
		}
		// The preset's [paper] table must not fill in a setting that s leaves to the engine.
		underPreset := s
		underPreset.Paper = preset.Paper
		underPreset = withPaperDefaults(underPreset)
		underPreset.Paper = s.Paper
		if len(s.Differences(underPreset)) == 0 {
			command = commandFrom("weiss run "+name, preset, s)
		}
	}
	if len(s.Bonds)+len(s.Fields)+len(s.States) == 0 && len(command) <= longest {
		return command, false
	}
	if strings.HasPrefix(file, "-") {
		file = "./" + file
	}
	return "weiss run " + ShellQuote(file), true
}

// withPaperDefaults spells out what the [paper] table decides, since it has no flags.
func withPaperDefaults(s quench.Settings) quench.Settings {
	if s.Method == quench.MethodPaper {
		s.Dt, s.Delay = cmp.Or(s.Dt, s.Paper.Dt), cmp.Or(s.Delay, s.Paper.Delay)
		s.Noise, s.Batches = cmp.Or(s.Noise, s.Paper.Noise), cmp.Or(s.Batches, s.Paper.Batches)
	}
	return s
}

func commandFrom(start string, base, s quench.Settings) string {
	parts := []string{start}
	for _, key := range quench.Keys() {
		switch text := s.Get(key.Name); {
		case key.Name == "j" && text != "" && s.Get("jn") != base.Get("jn"): // which changes its default
			parts = append(parts, "--j", ShellQuote(text))
		case key.Name == "about" || text == "" || text == base.Get(key.Name):
		case key.Form == "" && text == "false":
			parts = append(parts, "--"+key.Name+"=false")
		case key.Form == "":
			parts = append(parts, "--"+key.Name)
		default:
			parts = append(parts, "--"+key.Name, ShellQuote(text))
		}
	}
	return strings.Join(parts, " ")
}
