package quench

import (
	"errors"
	"flag"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/pelletier/go-toml/v2"
	"pgregory.net/rapid"

	"weiss/engine/internal/model/spin"
)

// roundTrip returns an error unless s prints as strict TOML that reads back to s.
func roundTrip(s Settings) error {
	text := s.TOML()
	if err := toml.Unmarshal([]byte(text), new(map[string]any)); err != nil {
		return errors.New(err.Error() + " in:\n" + text)
	}
	again, err := Parse("printed", []byte(text))
	if err == nil && !reflect.DeepEqual(again, s) {
		err = errors.New("reads back differently:\n" + text)
	}
	return err
}

func TestAnyValidSettingsRoundTrip(t *testing.T) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		t.Fatal(err)
	}
	number := rapid.Float64Range(-maxMagnitude, maxMagnitude)
	schedule := rapid.Custom(func(t *rapid.T) Schedule {
		start := rapid.Float64Range(1e-300, 1).Draw(t, "start")
		return rapid.SampledFrom([]Schedule{
			nil,
			Constant(start),
			{{start, number.Draw(t, "value")}},
			{{-start, number.Draw(t, "from")}, {start, number.Draw(t, "to")}},
		}).Draw(t, "schedule")
	})
	base := mustParse(t, everything, Override{"lattice", "2x2"})
	rapid.Check(t, func(t *rapid.T) {
		s := base
		s.About = rapid.StringN(0, 50, 200).Draw(t, "about")
		s.Seed = rapid.Uint64().Draw(t, "seed")
		s.Samples = rapid.Int64Range(1, maxSamples).Draw(t, "samples")
		s.Dt = rapid.Float64Range(minTime, maxMagnitude).Draw(t, "dt")
		s.J = schedule.Draw(t, "j")
		s.Gamma = schedule.Draw(t, "gamma")
		s.Bonds = []Bond{{Sites: [2]int{3, 0}, Axes: "zx", J: schedule.Draw(t, "bond")}}
		s.States = []Branch{{"uuuu", 1}, {"dd+-", complex(number.Draw(t, "re"), number.Draw(t, "im"))}}
		if err := roundTrip(s); err != nil {
			t.Fatal(err)
		}
	})
}

func checkMessage(t *testing.T, err error) {
	t.Helper()
	_, ok := errors.AsType[*Error](err)
	isUnprintable := func(r rune) bool { return !strconv.IsPrint(r) }
	if !ok || len(err.Error()) > 3000 || strings.ContainsFunc(err.Error(), isUnprintable) {
		t.Errorf("not a short, printable *Error: %q", err)
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(everything))
	f.Add([]byte(kagome))
	f.Add([]byte(atoms))
	f.Add([]byte(star))
	f.Add([]byte("\xff\xfes\x00i\x00t\x00e\x00s\x00=\x002\x00"))
	f.Add([]byte("Lattice = 2x3\ninitial = plus\nobserve = [mx, sz0]\nbond = [{sites = [0, 1], axes = 'zz', j = 1}]"))
	for _, bad := range badFiles {
		if len(bad[0]) < 200 {
			f.Add([]byte(bad[0]))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if s, err := Parse("q.toml", data); err != nil {
			checkMessage(t, err)
		} else if err := roundTrip(s); err != nil {
			t.Error(err)
		}
	})
}

func FuzzSet(f *testing.F) {
	base, err := Parse("", []byte(grid))
	if err != nil {
		f.Fatal(err)
	}
	for index := range settingKeys {
		f.Add(uint8(index), base.Get(settingKeys[index].Name))
	}
	f.Add(uint8(settingKeys.index("gamma")), "[[0, 1], [2, 3]]")
	f.Fuzz(func(t *testing.T, index uint8, text string) {
		s := base
		err := s.Set(settingKeys[int(index)%len(settingKeys)].Name, text)
		if err == nil {
			err = s.Validate()
		}
		if err != nil {
			checkMessage(t, err)
		} else if err := roundTrip(s); err != nil {
			t.Error(err)
		}
	})
}

func FuzzObservables(f *testing.F) {
	for _, text := range []string{"mx,loschmidt", "[\"Sx_1 * sy04\", zz]", "sz0*sz0", "sz4096", "*"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		s := Default()
		if err := s.Set("observe", text); err != nil {
			checkMessage(t, err)
			return
		}
		for _, name := range s.Observe {
			_, err := spin.ParseProduct(name, maxSites)
			if err != nil && !strings.Contains(" mx my mz zz energy loschmidt ", " "+name+" ") {
				t.Errorf("%q gives %q: %v", text, name, err)
			}
		}
		s.Lattice = []int{maxSites}
		if s.Validate() != nil {
			t.Errorf("%q gives %q: %v", text, s.Observe, s.Validate())
		}
	})
}
