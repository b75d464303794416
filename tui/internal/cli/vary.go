package cli

import (
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"weiss/engine/quench"
	"weiss/tui/internal/jobs/sweep"
)

// addVaryFlag lets a command take a sweep in place of one quench.
func (f *settingFlags) addVaryFlag(cmd *cobra.Command) {
	const help = "sweep a setting, as in gamma=0.5:3:0.25 or lattice=4x4,6x6; repeat it for more settings"
	addFlag(cmd, "vary", "KEY=LIST", help, func(text string) error {
		axis, err := sweep.ParseAxis(text)
		f.axes = append(f.axes, axis)
		return err
	})
}

// loadStudy returns one quench or, if a flag or the file varies any setting, a sweep. Its notices are yet to be said.
func (f *settingFlags) loadStudy(cmd *cobra.Command, args []string, limit timeLimit) (study, error) {
	return setUp(cmd.Context(), limit, func() (study, error) {
		for _, axis := range f.axes {
			if f.gives(axis.Key) {
				return study{}, errAlsoFixed(axis.Key)
			}
		}
		name, s, err := f.read(cmd, args)
		if err != nil {
			return study{}, err
		}
		axes, err := f.withAxesOfFile(name, s)
		if len(axes) == 0 {
			s.Vary = nil
			return study{name: name, settings: s}, err
		}

		points, err := sweep.New(axes, f.reread)
		if err == nil {
			isSaid := func(notice string) bool { return slices.Contains(f.notices, notice) }
			points.Notices = slices.DeleteFunc(points.Notices, isSaid)
		}
		return study{name: name, sweep: points}, err
	})
}

func errAlsoFixed(key string) error {
	return sweep.BadAxis(key, "is also fixed by --"+key+"; give one of the two")
}

// study is what a command is to compute.
type study struct {
	name     string // of the preset or file; "" for flags alone
	settings quench.Settings
	sweep    *sweep.Sweep // if there is one, in place of the settings
}

// withAxesOfFile adds those that no flag fixes or varies.
func (f *settingFlags) withAxesOfFile(name string, s quench.Settings) ([]sweep.Axis, error) {
	var axes []sweep.Axis
	for _, text := range s.Vary {
		axis, err := sweep.ParseAxis(text)
		if bad, isBad := errors.AsType[*quench.Error](err); isBad {
			bad.File = name
			return nil, bad
		}
		if !f.gives(axis.Key) && !slices.Contains(sweep.Keys(f.axes), axis.Key) {
			axes = append(axes, axis)
		}
	}
	return append(axes, f.axes...), nil
}

// firstPoint is the flags with the first value of each axis, without which a quench may be incomplete.
func (f *settingFlags) firstPoint() []quench.Override {
	overrides := slices.Clone(f.overrides)
	for _, axis := range f.axes {
		overrides = append(overrides, quench.Override{Key: axis.Key, Text: axis.Values[0]})
	}
	return overrides
}
