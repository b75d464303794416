package quench

import (
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func mustParse(t *testing.T, text string, overrides ...Override) Settings {
	t.Helper()
	s, err := Parse("q.toml", []byte(text), overrides...)
	if err != nil {
		t.Fatalf("%v, in:\n%s", err, text)
	}
	return s
}

// wantRefusal takes the lines of a file with "; " between them, and a part of its error.
func wantRefusal(t *testing.T, lines, want string) {
	t.Helper()
	_, err := Parse("q.toml", []byte(strings.ReplaceAll(lines, "; ", "\n")))
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("%s:\n got %v\nwant %s", lines, err, want)
	}
}

const everything = `about = "Néel order"
sites = 4
gamma = [[0, 3], [2, 0.5]]
hy = -0.25
t-max = 3
every = 0.5
observe = ["mx", "sx1*sy3"]
weiss = "none"
method = "paper"
dt = 0.01
delay = 0
scheme = "euler"
noise = "bond"
estimator = "blocks"
block = 64
samples = 2000
batches = 8
seed = 0
check-step = true

[paper]
dt = 1e-5
delay = 0.2

[[bond]]
sites = [1, 3]
axes = "xy"
j = 0.5

[[field]]
site = 2
axis = "z"
h = [[1, 0.8]]

[[state]]
spins = "ud+-"
amplitude = [0, 1]
`

func TestParseReadsEveryKindOfKey(t *testing.T) {
	want := Settings{
		About: "Néel order", Sites: 4, Boundary: Periodic, J: Constant(1), Initial: "down",
		Gamma: Schedule{{0, 3}, {2, 0.5}}, HY: Constant(-0.25),
		TMax: 3, Every: 0.5, Observe: []string{"mx", "sx1*sy3"},
		Weiss: WeissNone, Method: MethodPaper, Dt: 0.01, Delay: new(0.0), Scheme: SchemeEuler, Noise: NoiseBond,
		Estimator: EstimatorBlocks, Block: 64, Samples: 2000, Batches: 8, CheckStep: true,
		Paper:  PaperDefaults{Dt: 1e-5, Delay: new(0.2)},
		Bonds:  []Bond{{Sites: [2]int{1, 3}, Axes: "xy", J: Constant(0.5)}},
		Fields: []Field{{Site: 2, Axis: "z", H: Schedule{{1, 0.8}}}},
		States: []Branch{{Spins: "ud+-", Amplitude: 1i}},
	}
	if got := mustParse(t, everything); !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

func TestEncodingsAndLineEndsReadAlike(t *testing.T) {
	const text = "# für Anfänger\nabout = \"Néel\"\nlattice = \"3 × 3\"\ninitial = \"Néel\"\n"
	want := Default()
	want.About = "Néel"
	want.Lattice = []int{3, 3}
	want.Initial = "neel"

	for name, e := range map[string]encoding.Encoding{
		"UTF-8":            unicode.UTF8,
		"UTF-8 with BOM":   unicode.UTF8BOM,
		"UTF-16LE":         unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":         unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16LE, no BOM": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE, no BOM": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-32LE":         utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"Windows-1252":     charmap.Windows1252,
		"Latin-2":          charmap.ISO8859_2,
	} {
		for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
			encoded, err := e.NewEncoder().String(strings.ReplaceAll(text, "\n", lineEnd))
			if err != nil {
				t.Fatal(err)
			}
			if got := mustParse(t, encoded); !reflect.DeepEqual(got, want) {
				t.Errorf("%s with %q: got %+v", name, lineEnd, got)
			}
		}
	}
}

func TestTimesSignInDoubleByteCodePages(t *testing.T) {
	codePages := []encoding.Encoding{simplifiedchinese.GBK, korean.EUCKR, traditionalchinese.Big5, japanese.ShiftJIS}
	for _, e := range codePages {
		encoded, err := e.NewEncoder().String("# 格子\nlattice = \"2 × 3\"\n")
		if err != nil {
			t.Fatal(err)
		}
		if got := mustParse(t, encoded).Lattice; !reflect.DeepEqual(got, []int{2, 3}) {
			t.Errorf("%v gives %v", e, got)
		}
	}
}

func TestSpellingsReadAlike(t *testing.T) {
	for plain, spellings := range map[string][]string{
		`t-max = 3.0`:  {`t_max = 3`, `T-MAX = "3"`, `tMax = 3.`, `"t max" = ' 3e0 '`, "t-max\u00a0=\u00a03"},
		`gamma = -0.5`: {`gamma = -.5`, `Gamma = "−0.5"`, `gamma = -5E-1 # Γ`, `gamma = [[0, "-0.5"]]`},

		`gamma = [[0,1],[2,3]]`: {`gamma = "[[0, 1.0], [2, 3]]"`, "gamma = [\n[0, 1], # start\n[2, 3],\n]"},
		`samples = 2000`: {
			`samples = 2e3`, `samples = "2_000"`, `samples = 2000.0`,
			`samples = 2 000`, `samples = 0x7d0`, `samples = 02000`,
		},
		`initial = "plus"`:   {`initial = plus`, `initial = "ｐｌｕｓ"`, `initial = " PLUS "`, `initial = “plus”`},
		`initial = "ud+-du"`: {`initial = "UD+ -DU"`, `initial = "↑↓+−↓↑"`},
		`weiss = "none"`:     {`WEISS = None`, `weiss = none`},
		`check-step = true`:  {`check_step = True`, `check-step = "yes"`},
		`observe = ["mx", "zz"]`: {
			`observe = "Mx, ZZ"`, `observe = [mx, zz]`, `observe = mx,zz`, `observe = ["mx,zz"]`,
		},
		`observe = ["sx1*sy4"]`: {`observe = "Sx_1 * Sy_04"`},
		"[paper]\ndt = 0.1":     {`paper.dt = 0.1`, `Paper = {DT = "0.1"}`},
		"[[field]]\nsite = 1\naxis = \"z\"\nh = 2": {
			`field = [{site = 1.0, axis = "Z", h = 2}]`,
			"[[FIELD]]\nH = 2\nAxis = z\nSite = \"1\"",
		},
	} {
		const lattice = "lattice = \"2x3\"\n"
		want := mustParse(t, lattice+plain)
		if reflect.DeepEqual(want, mustParse(t, lattice)) {
			t.Errorf("%s changes nothing", plain)
		}
		for _, spelling := range spellings {
			if got := mustParse(t, lattice+spelling); !reflect.DeepEqual(got, want) {
				t.Errorf("%s differs from %s in %v", spelling, plain, got.Differences(want))
			}
		}
	}
	for _, spelling := range []string{`"2 × 3"`, `"2X3"`, `2x3`, `[2, 3]`, `"2*3"`, "'2×3' # \xff"} {
		if got := mustParse(t, "lattice = "+spelling).Lattice; !reflect.DeepEqual(got, []int{2, 3}) {
			t.Errorf("lattice = %s gives %v", spelling, got)
		}
	}
}

func TestOverridesReplaceWhatTheFileGave(t *testing.T) {
	s := mustParse(t, everything, Override{"j", "-1"}, Override{"Lattice", "2x2"}, Override{"initial", "up"},
		Override{"dt", "auto"}, Override{"seed", "1"}, Override{"seed", "2"})
	hasLattice := s.Sites == 0 && s.SiteCount() == 4
	startsUp := s.States == nil && s.Initial == "up"
	if !hasLattice || !startsUp || s.J.At(0) != -1 || s.Dt != 0 || s.Seed != 2 {
		t.Errorf("got %+v", s)
	}
	if s := mustParse(t, "gamma = 1", Override{"sites", "3"}); s.SiteCount() != 3 {
		t.Errorf("a flag cannot supply the missing lattice: %+v", s)
	}
}

func TestErrorsBlameTheFlagOrTheFile(t *testing.T) {
	const text = "lattice = 4\ninitial = \"udud\"\n"
	for want, overrides := range map[string][]Override{
		"initial = udu: has 3 spins for 4 sites":                       {{"initial", "udu"}},
		"q.toml:2: initial = udud: has 4 spins for 9 sites":            {{"lattice", "3x3"}},
		"sites = 4: stands in place of a lattice; give one of the two": {{"sites", "4"}, {"lattice", "4"}},
		"j = 1: " + errNeedsPairs.Error():                              {{"j", "1"}, {"sites", "4"}},
	} {
		if _, err := Parse("q.toml", []byte(text), overrides...); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestLoad(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "q.toml")
	if err := os.WriteFile(path, []byte("lattice = 3\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	if s, err := Load(path); err != nil || s.SiteCount() != 3 {
		t.Errorf("got %+v, %v", s, err)
	}
	if err := os.Truncate(path, maxFileSize+1); err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{
		path:       "larger than 8 MiB",
		folder:     "cannot be read",
		path + "x": "cannot be read",
	} {
		_, err := Load(path)
		if bad, ok := errors.AsType[*Error](err); !ok || bad.File != path || !strings.Contains(bad.Problem, want) {
			t.Errorf("%s: got %v, want %q", path, err, want)
		}
	}
}
