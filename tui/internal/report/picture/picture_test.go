package picture

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image"
	"image/png"
	"io"
	"math"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"

	"weiss/engine"
	"weiss/engine/quench"
)

// brokenDown is a run that holds to t = 3, then blows up and stops being finite.
func brokenDown(names ...string) *engine.Snapshot {
	s := &engine.Snapshot{Settings: quench.Default(), Hamiltonian: "H = -Sum J Sz Sz"}
	s.Settings.Lattice = []int{3, 3}
	s.Settings.Observe = names
	s.Progress.Samples = 4096
	s.Breakdown = engine.Breakdown{Found: true, Time: 3.1, Err: 0.1}
	s.Forecast.Points = []engine.ReachPoint{
		{Samples: 64, Time: 1, Err: 0.1},
		{Samples: 512, Time: 2, Err: 0.2},
		{Samples: 4096, Time: 5, Censored: true},
	}
	for row := range 51 {
		s.Times = append(s.Times, float64(row)/10)
		s.LogWVar = append(s.LogWVar, float64(row)/20)
	}
	series := func(name string, truth func(float64) float64) engine.Series {
		made := engine.Series{Name: name}
		for _, t := range s.Times {
			err := 0.03 * math.Exp(t-3+10*math.Pow(max(t-3.4, 0), 3))
			made.Value = append(made.Value, truth(t)+err*math.Sin(7*t))
			made.Err = append(made.Err, err)
			made.Trusted = append(made.Trusted, t <= 3)
		}
		made.Value[49] = math.Inf(1)
		made.Value[50], made.Err[50] = math.NaN(), math.NaN()
		return made
	}
	s.Norm = series("norm", func(float64) float64 { return 1 })
	for _, name := range names {
		s.Observables = append(s.Observables, series(name, func(t float64) float64 { return math.Cos(t) / 2 }))
	}
	return s
}

func render(t *testing.T, s *engine.Snapshot, f Format) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := (Run{Snapshot: s}).Draw(&file, f); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

// svgText returns the text of a well-formed SVG that holds nothing but shapes and text.
func svgText(t *testing.T, file []byte) string {
	t.Helper()
	var text strings.Builder
	decoder := xml.NewDecoder(bytes.NewReader(file))
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return strings.ReplaceAll(text.String(), "\n", "")
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.CharData:
			text.Write(token)
		case xml.StartElement:
			if !slices.Contains([]string{"svg", "g", "path", "text"}, token.Name.Local) {
				t.Fatalf("the image holds a <%s>", token.Name.Local)
			}
			for _, attribute := range token.Attr {
				if strings.Contains(attribute.Value, "NaN") || strings.Contains(attribute.Value, "Inf") {
					t.Fatalf("%s = %q", attribute.Name.Local, attribute.Value)
				}
			}
		}
	}
}

func TestImageSaysWhatIsTrustedAndKeepsTextAsText(t *testing.T) {
	s := brokenDown("mx", "loschmidt", "sx1*sy4")
	s.Settings.About = "</text><script>$x_1$ & \x1b[2J\uffff\xff"
	text := svgText(t, render(t, s, SVG))
	wanted := []string{"</text><script>$x_1$ & ?[2J", "not trusted", "λ", "var(γ)", "Sx1Sy4", "tb", "lower bounds"}
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("%q is missing from %q", want, text)
		}
	}
}

func TestBlowUpDoesNotFlattenTheTrustedPart(t *testing.T) {
	s := brokenDown("mx")
	mx := s.Observables[0]
	_, y := Panel{Curves: []Curve{{X: s.Times, Y: mx.Value, Err: mx.Err, Trusted: mx.Trusted}}}.ranges()
	if y.Min > -0.5 || y.Max < 0.5 || y.span() > 2 {
		t.Errorf("the axis is %v for trusted values from -0.5 to 0.5", y)
	}
	curve := Curve{Y: []float64{0, 9, 0, 0.1, -9, 0, 9}, Trusted: []bool{true, false, true, false, false, false, false}}
	if drawn := curve.untilLost(y).Y; len(drawn) != 5 {
		t.Errorf("%v is drawn of a curve that is lost at its fifth point", drawn)
	}
}

func TestUntrustedPeakStaysInView(t *testing.T) {
	peak := Curve{X: []float64{0, 1, 2, 3}, Y: []float64{0, 0.4, 0.7, 0.3}, Trusted: []bool{true, true, false, true}}
	if _, y := (Panel{Curves: []Curve{peak}}).ranges(); y.Max < 0.7 {
		t.Errorf("the axis is %v", y)
	}
}

func TestUntrustedStretches(t *testing.T) {
	got := untrusted([]float64{0, 1, 2, 3, 4, 5, 6}, []bool{true, true, false, true, true, false, false})
	if want := []Range{{Min: 1, Max: 3}, {Min: 4, Max: 6}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAwkwardRunsDraw(t *testing.T) {
	awkward := [][2]float64{
		{0, 0}, {0.5, 0.5}, {1, 1 + 1e-15}, {1e-300, 2e-300}, {-1e308, 1e308}, {math.NaN(), math.Inf(-1)},
	}
	for _, values := range awkward {
		s := brokenDown("energy")
		for i := range s.Times {
			s.Observables[0].Value[i] = values[i%2]
			s.Observables[0].Err[i] = values[0]
			s.LogWVar[i] = values[i%2]
		}
		svgText(t, render(t, s, SVG))
	}
	svgText(t, render(t, &engine.Snapshot{}, SVG))
	many := brokenDown(slices.Repeat([]string{"sz0"}, 100)...)
	if text := svgText(t, render(t, many, SVG)); !strings.Contains(text, "not drawn: 93") {
		t.Errorf("no word of the missing observables in %q", text)
	}
	if err := (Run{Snapshot: many}).Draw(io.Discard, "gif"); err == nil {
		t.Error("gif is accepted")
	}
}

func TestTickLabels(t *testing.T) {
	for _, c := range []struct {
		r    Range
		want string
	}{
		{r: Range{Min: 0, Max: 4.4}, want: "0 1 2 3 4"},
		{r: Range{Min: -0.52, Max: 0.52}, want: "−0.4 −0.2 0.0 0.2 0.4"},
		{r: Range{Min: 0.88, Max: 1.12}, want: "0.90 0.95 1.00 1.05 1.10"},
		{
			r:    Range{Min: 0, Max: 1.3e-5},
			want: "0 $0.2×10^{−5}$ $0.4×10^{−5}$ $0.6×10^{−5}$ $0.8×10^{−5}$ $1.0×10^{−5}$ $1.2×10^{−5}$",
		},
	} {
		var labels []string
		for _, tick := range roundTicks(c.r.Min, c.r.Max) {
			if !tick.IsMinor() {
				labels = append(labels, tick.Label)
			}
		}
		if got := strings.Join(labels, " "); got != c.want {
			t.Errorf("%v is labelled %q", c.r, got)
		}
	}
}

func TestFontHasEverySymbol(t *testing.T) {
	face := font.DefaultCache.Lookup(plot.DefaultFont, labelSize)
	for _, letter := range "αγδλνξψΓΔΣ∫¼±−×≈…" {
		if glyph, err := face.Face.GlyphIndex(nil, letter); glyph == 0 || err != nil {
			t.Errorf("%c is missing", letter)
		}
	}
}

// darkness returns how much blue is missing from each square of a PNG.
func darkness(t *testing.T, file []byte) map[image.Point]float64 {
	const side = 50
	picture, err := png.Decode(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	squares := map[image.Point]float64{}
	for y := range picture.Bounds().Dy() {
		for x := range picture.Bounds().Dx() {
			_, _, blue, _ := picture.At(x, y).RGBA()
			squares[image.Pt(x/side, y/side)] += (1 - float64(blue)/0xffff) / (side * side)
		}
	}
	return squares
}

// Greek letters, see-through bands and heat maps come out alike in other programs' renderings.
func TestFormatsLookAlike(t *testing.T) {
	if testing.Short() {
		t.Skip("reads millions of pixels")
	}
	sheet := Sheet{Title: strings.Repeat("λγψ ", 100), Columns: 2, Panels: []Panel{
		{Curves: []Curve{{X: []float64{0, 1}, Y: []float64{0, 1}, Err: []float64{1, 1}, Ink: Blue}}},
		{Heat: &Heat{Values: [][]float64{{0, 0.5}, {1, 0.2}}, X: unitRange, Y: unitRange, Top: 1}},
	}}
	write := func(f Format) *bytes.Buffer {
		var file bytes.Buffer
		if err := sheet.Write(&file, f); err != nil {
			t.Fatal(err)
		}
		return &file
	}
	want := darkness(t, write(PNG).Bytes())
	converters := map[Format][]string{
		PDF: {"pdftoppm", "-png", "-r", "200"},
		SVG: {"rsvg-convert", "-d", "200", "-p", "200"},
	}
	for format, command := range converters {
		t.Run(string(format), func(t *testing.T) {
			convert := exec.CommandContext(t.Context(), command[0], command[1:]...)
			if convert.Err != nil {
				t.Skip(convert.Err)
			}
			convert.Stdin = write(format)
			converted, err := convert.Output()
			if err != nil {
				t.Fatal(err)
			}
			got := darkness(t, converted)
			for at := range want {
				if math.Abs(got[at]-want[at]) > 0.05 {
					t.Fatalf("square %v has darkness %.3f, and %.3f in the PNG", at, got[at], want[at])
				}
			}
		})
	}
}

func TestALogAxisHasTwoLabels(t *testing.T) {
	for low := -3.0; low < 7; low += 0.13 {
		for span := 0.01; span < 30; span *= 1.2 {
			ticks := slices.DeleteFunc(decadeTicks(low, low+span), func(tick plot.Tick) bool {
				return tick.Label == "" || tick.Value < low-1e-12 || tick.Value > low+span+1e-12
			})
			if len(ticks) < 2 {
				t.Fatalf("%g decades from %g have the labels %v", span, low, ticks)
			}
		}
	}
}
