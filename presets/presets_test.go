package presets

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"weiss/engine/quench"
)

func TestEveryPresetLoadsAndRoundTrips(t *testing.T) {
	for _, name := range Names() {
		s, err := Load(strings.ToUpper(name))
		if err != nil {
			t.Fatal(err)
		}
		if err := s.Validate(); err != nil || s.About == "" {
			t.Errorf("%s: about %q, error %v", name, s.About, err)
		}
		s.Vary = nil // which is for the commands, and no setting of a run
		again, err := quench.Parse(name, []byte(s.TOML()))
		if err != nil || !reflect.DeepEqual(again, s) {
			t.Errorf("%s reads back as %+v, %v; want %+v", name, again, err, s)
		}
	}
}

func TestNamesAreTheEmbeddedFiles(t *testing.T) {
	entries, err := files.ReadDir(".")
	if err != nil {
		t.Fatal(err)
	}
	var embedded []string
	for _, entry := range entries {
		embedded = append(embedded, strings.TrimSuffix(entry.Name(), ".toml"))
	}
	if want := slices.Sorted(slices.Values(Names())); !slices.Equal(embedded, want) {
		t.Errorf("files %v, names %v", embedded, want)
	}
}
