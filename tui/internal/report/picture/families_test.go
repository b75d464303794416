package picture

import (
	"bytes"
	"image/color"
	"image/png"
	"io"
	"slices"
	"strings"
	"testing"

	"weiss/tui/internal/dashboard/madeup"
	"weiss/tui/internal/report/spatial"
)

func TestFamiliesAreDrawnAsMapsAndNotAsHundredsOfCurves(t *testing.T) {
	value := func(column int, time float64) float64 { return time / float64(column+1) }
	s := madeup.Observing(t, "lattice=20x20 observe=mx,each_z,corr_zz derived=conn=<sz0*sz1>", value)
	sheet, err := Run{Snapshot: s}.sheet()
	if err != nil {
		t.Fatal(err)
	}
	p := sheet.Panels
	if len(p) != 7 || len(p[0].Sites.Values) != 400 || p[1].Map.X[len(p[1].Map.X)-1] != 5.9 || p[3].YLabel != "conn" {
		t.Errorf("%d panels", len(p))
	}
	for _, format := range []Format{SVG, PDF} {
		if err := sheet.Write(io.Discard, format); err != nil {
			t.Error(err)
		}
	}
}

func TestALatticeIsDrawnAtTheTimeAskedFor(t *testing.T) {
	s := madeup.Observing(t, "observe=each_z,corr_zz", func(_ int, time float64) float64 { return time })
	sheet, err := Run{
		Snapshot: s,
		Choices:  Choices{Panels: []string{"each_z", "each_z@1.52", "each_z@8"}, Cursor: new(3.0)},
	}.sheet()
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []float64{3, 1.5, 8} {
		sites := sheet.Panels[i].Sites
		if sites.Values[0] != want || strings.Contains(sites.Note, "not trusted") != (want > 6) {
			t.Errorf("panel %d holds %g, and says %q", i, sites.Values[0], sites.Note)
		}
	}
	for _, name := range []string{"each_z@11", "each_z@soon", "corr_zz@1", "each_x"} {
		_, err := Run{Snapshot: s, Choices: Choices{Panels: []string{name}}}.sheet()
		if err == nil || !strings.Contains(err.Error(), name) {
			t.Errorf("%s gives %v", name, err)
		}
	}
}

func TestTheLightConeHasDistanceUpAndTimeAcross(t *testing.T) {
	colours := Colours{Scale: spatial.Scale{Min: -1, Max: 1, Signed: true}}
	m := &Map{
		X:       []float64{0, 1},
		Y:       []float64{1, 2},
		Values:  [][]float64{{0, 1}, {-1, 0}},
		Span:    unitRange,
		Colours: colours,
	}
	var file bytes.Buffer
	if err := (Sheet{Columns: 1, Panels: []Panel{{Map: m}}}).Write(&file, PNG); err != nil {
		t.Fatal(err)
	}
	picture, err := png.Decode(&file)
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, at := range [][2]int{{30, 25}, {65, 25}, {30, 70}, {65, 70}} { // per cent from the top left
		size := picture.Bounds().Size()
		got = append(got, redOrBlue(picture.At(size.X*at[0]/100, size.Y*at[1]/100)))
	}
	if want := []string{"blue", "", "", "red"}; !slices.Equal(got, want) {
		t.Errorf("the quarters are %q, want %q", got, want)
	}
}

func redOrBlue(c color.Color) string {
	ink := color.NRGBAModel.Convert(c).(color.NRGBA)
	switch {
	case ink.R/2 > ink.B:
		return "red"
	case ink.B/2 > ink.R:
		return "blue"
	}
	return ""
}
