package sweep

import (
	"slices"
	"strings"
	"testing"
)

func TestParseAxis(t *testing.T) {
	for text, want := range map[string][]string{
		"dt = 0.1, 0.05":          {"0.1", "0.05"},
		"gamma=[[0,1],[2,3]],4":   {"[[0,1],[2,3]]", "4"},
		"observe=mx,my;loschmidt": {"mx,my", "loschmidt"},
		"hz=max(t,1),2":           {"max(t,1)", "2"},
		"dt":                      nil,
		"dt=0.1,,0.2":             nil,
	} {
		if axis, err := ParseAxis(text); !slices.Equal(axis.Values, want) || (err != nil) != (want == nil) {
			t.Errorf("%s gives %q, %v", text, axis.Values, err)
		}
	}
}

func TestRangesHoldBothEndsAndNoRounding(t *testing.T) {
	for text, want := range map[string]string{
		"gamma=0:0.3:0.1":     "0 0.1 0.2 0.3",
		"gamma=0.3:-0.1:-0.1": "0.3 0.2 0.1 0 -0.1",
		"gamma=1:2:0.75,5":    "1 1.75 5",
		"theta=0:pi:pi":       "0 3.14159265359",
		"j=dx>0?1:2;1":        "dx>0?1:2 1",
		"gamma=1:2":           "",
		"gamma=1:2:0":         "",
		"gamma=2:1:1":         "",
		"gamma=0:1:1e-9":      "",
		"gamma=0:t:1":         "",
	} {
		axis, err := ParseAxis(text)
		if got := strings.Join(axis.Values, " "); got != want || (err != nil) != (want == "") {
			t.Errorf("%s gives %q, %v", text, got, err)
		}
	}
}

func TestPointsAreTakenCoarseFirst(t *testing.T) {
	if got := coarseFirst(9); !slices.Equal(got, []int{0, 8, 4, 2, 6, 1, 3, 5, 7}) {
		t.Errorf("got %v", got)
	}
}

func TestFileNamesStayInTheFolderAndApart(t *testing.T) {
	f := Folder{Keys: []string{"hz"}}
	for _, value := range []string{"-0.5", "1/t", "1*t", "../t", "T", "t", strings.Repeat("1", 300)} {
		f.Points = append(f.Points, []string{value})
	}
	seen := map[string]bool{}
	for i := range f.Points {
		name := strings.ToLower(f.FileName(i))
		if seen[name] || strings.ContainsAny(name, "/*") || len(name) > 200 {
			t.Errorf("%s is saved in %s", f.Points[i], name)
		}
		seen[name] = true
	}
	if f.FileName(0) != "hz=-0.5.weiss" {
		t.Errorf("a plain value is saved in %s", f.FileName(0))
	}
}

func TestAFamilyIsDrawnAcrossTheSettingWithTheMostValues(t *testing.T) {
	f := Family{Keys: []string{"lattice", "gamma"}}
	for _, lattice := range []string{"4x4", "6x6"} {
		for _, gamma := range []string{"2", "0.5", "1"} {
			f.Members = append(f.Members, Member{Values: []string{lattice, gamma}})
		}
	}
	across := f.Across()
	line := across.LineOf(3)
	if across.Name != "gamma" || !slices.Equal(line.Members, []int{4, 5, 3}) ||
		!slices.Equal(line.Places, []float64{0.5, 1, 2}) || line.Values[0] != "6x6" {
		t.Errorf("got %+v", across)
	}
}
