package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"weiss/engine/quench"
	"weiss/engine/runfile"
	"weiss/presets"
	"weiss/tui/internal/jobs/legacy"
	"weiss/tui/internal/jobs/sweep"
)

const (
	defaultPreset = "fig5"
	settingMark   = "setting" // annotates the flags that are settings

	quenchHelp = `QUENCH is a preset, a TOML settings file, or - for a file on stdin. Flags override it.
Without one, flags change ` + defaultPreset + `, unless --lattice, --sites or --positions starts a new quench.`
)

var (
	settingKeys    = quench.Keys()
	listSeparators = map[string]string{"observe": ",", "derived": ";"}
)

// settingFlags collects a command's QUENCH argument and the flags that override it.
type settingFlags struct {
	overrides []quench.Override
	axes      []sweep.Axis
	notices   []string // from load, which has printed them

	name string // of the preset or file that was read
	text []byte

	// continued returns the settings of the saved run that the command may continue. It is nil if there is none.
	continued func() quench.Settings
}

// addSettingFlags makes cmd take an optional QUENCH and a flag for each setting.
func addSettingFlags(cmd *cobra.Command) *settingFlags {
	f := &settingFlags{}
	cmd.Args = atMostOneQuench
	cmd.ValidArgsFunction = completeQuench
	for _, key := range settingKeys {
		help := key.Help
		if key.Form != "" && key.Choices != nil {
			help += ": " + strings.Join(key.Choices, ", ")
		}
		override := func(text string) error {
			f.add(key.Name, text)
			return nil
		}
		flag := addFlag(cmd, key.Name, key.Form, help, override, key.Choices...)
		flag.Annotations = map[string][]string{settingMark: {}}
	}
	return f
}

// add lets a later flag replace an earlier one, except that lists of observables and of derived formulas add up.
func (f *settingFlags) add(key, text string) {
	earlier := slices.IndexFunc(f.overrides, func(o quench.Override) bool { return o.Key == key })
	if separator, isList := listSeparators[key]; isList && earlier >= 0 {
		f.overrides[earlier].Text += separator + text
		return
	}
	f.overrides = append(f.overrides, quench.Override{Key: key, Text: text})
}

// mayContinue names the run file that the settings are for. One that cannot be read is left to be
// reported when it is opened for writing.
func (f *settingFlags) mayContinue(path string) {
	f.continued = func() quench.Settings {
		if state, err := runfile.Read(path); err == nil {
			return state.Settings
		}
		return quench.Settings{}
	}
}

// load returns valid settings, and the preset or file that they came from: "" for flags alone.
func (f *settingFlags) load(cmd *cobra.Command, args []string) (string, quench.Settings, error) {
	type loaded struct {
		name     string
		settings quench.Settings
	}
	got, err := unlessCancelled(cmd.Context(), func() (l loaded, err error) {
		l.name, l.settings, err = f.read(cmd, args)
		return l, err
	})
	return got.name, got.settings, err
}

// read can block for good, on stdin or a named pipe.
func (f *settingFlags) read(cmd *cobra.Command, args []string) (name string, s quench.Settings, err error) {
	name, err = f.quenchName(cmd, args)
	if err != nil {
		return "", s, err
	}

	var text io.Reader = strings.NewReader("")
	switch preset, ok := presets.Text(name); {
	case ok:
		name = strings.ToLower(name)
		text = strings.NewReader(preset)
	case name == "-":
		name = "stdin"
		text = cmd.InOrStdin()
	case name != "":
		file, err := os.Open(name)
		if err != nil {
			return name, s, &quench.Error{File: name, Problem: "cannot be read: " + errors.Unwrap(err).Error()}
		}
		defer file.Close()
		text = file
	}

	var kept bytes.Buffer
	s, f.notices, err = quench.Read(name, io.TeeReader(text, &kept), f.firstPoint()...)
	f.name, f.text = name, kept.Bytes()
	sayNotices(cmd, f.notices...)
	if _, isFile := text.(*os.File); err != nil && isFile && isSavedRun(name) {
		const problem = "is a saved run and not a settings file; use weiss resume, watch or export"
		err = &quench.Error{File: name, Problem: problem}
	}

	if err == nil && f.continued != nil && len(args) > 0 && !f.gives("t-max") {
		sayNotices(cmd, legacy.KeepTMax(args[0], &s, f.continued)...)
	}
	return name, s, err
}

// reread returns the quench that was read, with further flags.
func (f *settingFlags) reread(more ...quench.Override) (quench.Settings, []string, error) {
	return quench.Read(f.name, bytes.NewReader(f.text), slices.Concat(f.overrides, more)...)
}

// quenchName returns QUENCH or what stands in for it, which is "" if the flags start a new quench.
func (f *settingFlags) quenchName(cmd *cobra.Command, args []string) (string, error) {
	if len(args) == 0 {
		isLayout := func(o quench.Override) bool {
			return slices.Contains([]string{"lattice", "sites", "positions"}, o.Key)
		}
		if slices.ContainsFunc(f.firstPoint(), isLayout) {
			return "", nil
		}
		return defaultPreset, nil
	}

	name := args[0]
	if info, err := os.Stat(name); err == nil && info.Mode().IsRegular() && isPreset(name) {
		sayNotices(cmd, fmt.Sprintf("%s means the preset; write ./%[1]s for the file of that name.", name))
	}
	return name, checkQuenchName(cmd, name)
}

// gives reports whether a flag sets any of these keys.
func (f *settingFlags) gives(keys ...string) bool {
	return slices.ContainsFunc(f.overrides, func(o quench.Override) bool { return slices.Contains(keys, o.Key) })
}

func isSavedRun(path string) bool {
	_, err := runfile.Read(path)
	return err == nil
}

func isPreset(name string) bool {
	_, ok := presets.Text(name)
	return ok
}

func atMostOneQuench(cmd *cobra.Command, args []string) error {
	if len(args) <= 1 {
		return nil
	}
	if err := checkQuenchName(cmd, args[0]); err != nil && !cmd.HasParent() {
		return err
	}
	const problem = "is more than one QUENCH; give settings as --name value, and quote a value with spaces"
	return &quench.Error{Value: strings.Join(args, " "), Problem: problem}
}

// completeQuench offers the presets, and leaves the shell to offer files if none fits.
func completeQuench(_ *cobra.Command, args []string, prefix string) ([]cobra.Completion, cobra.ShellCompDirective) {
	if len(args) > 0 {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	var completions []cobra.Completion
	for _, name := range presets.Names() {
		if s, err := presets.Load(name); err == nil && strings.HasPrefix(name, prefix) {
			completions = append(completions, cobra.CompletionWithDesc(name, s.About))
		}
	}
	return completions, cobra.ShellCompDirectiveKeepOrder
}
