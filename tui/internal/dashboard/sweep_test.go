package dashboard

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"weiss/engine/quench"
	"weiss/tui/internal/jobs/sweep"
)

func TestASweepFormsOnScreenAndIsSaved(t *testing.T) {
	useEmptyHistory(t)
	t.Chdir(t.TempDir())
	axes := []sweep.Axis{{Key: "gamma", Values: []string{"0.5", "1", "2"}}, {Key: "t-max", Values: []string{"1", "9"}}}
	points, err := sweep.New(axes, func(overrides ...quench.Override) (quench.Settings, []string, error) {
		return quench.Read("", strings.NewReader(smallQuench().TOML()), overrides...)
	})
	must(t, err)

	r := newDriver(t, Config{Sweep: points})
	r.see("6 finished")
	wantOnScreen(t, r.model, "Mx vs gamma", "Mx by gamma", "t_b vs gamma", "gamma=0.5 t-max=1: Trusted")
	r.keys("[ a")
	wantOnScreen(t, r.model, "gamma=2 t-max=9: Trusted", "/   /")
	for _, keys := range []string{"C", "M", "B left", "esc esc v", "v", "v ?", "esc h", "esc"} {
		r.keys(keys)
		for _, size := range [][2]int{{20, 6}, {80, 24}, {200, 60}} {
			r.width, r.height = size[0], size[1]
			checkShape(t, r.model, keys)
		}
	}

	r.keys("x")
	r.see("weiss export")
	tables, _ := filepath.Glob("*.csv")
	table, err := os.ReadFile(tables[0])
	must(t, err)
	if !strings.Contains(string(table), "\ngamma,t-max,t,") {
		t.Errorf("exported\n%s", table)
	}

	var said strings.Builder
	must(t, r.quit(&said))
	if files, _ := filepath.Glob(filepath.Join(r.watched.paths[0], "*.weiss")); len(files) != 6 {
		t.Errorf("%s, but there are %v", &said, files)
	}
}
