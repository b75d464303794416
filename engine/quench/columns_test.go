package quench

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func TestColumnsWriteOutFamilies(t *testing.T) {
	s := mustParse(t, `lattice = 2x2
observe = sz2, Each_Z, corr_xn, mx, corr_xn_1
[derived]
Conn = "⟨Sz_0 × SZ3⟩ − < N1 >*Cos(t)"`)
	const columns = "sz2 sz0 sz1 sz3 corr_xn_1 corr_xn_2 mx Conn"
	if got := strings.Join(s.Columns(), " "); got != columns {
		t.Errorf("got %s, want %s", got, columns)
	}
	want := []Family{
		{Name: "each_z", Columns: []string{"sz0", "sz1", "sz2", "sz3"}},
		{Name: "corr_xn", Columns: []string{"corr_xn_1", "corr_xn_2"}, Distances: []float64{1, math.Sqrt2}},
	}
	if got := s.Families(); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := s.Derived[0].Formula; got != "<sz0*sz3> - <n1>*cos(t)" {
		t.Errorf("the formula is kept as %s", got)
	}
}

func TestDerivedReadsAlikeInEveryForm(t *testing.T) {
	const a, b = "1 < t and t > <mx> ? <zz> : 0", "<sz0>/2"
	want := mustParse(t, "lattice = 4", Override{"derived", "a=" + a + "; b = " + b})
	if err := roundTrip(want); err != nil || !slices.Equal(want.Derived, []Derived{{"a", a}, {"b", b}}) {
		t.Fatal(want.Derived, err)
	}
	for _, text := range []string{
		"[derived]\na = '" + a + "'\nb = " + b,
		"derived.a = '" + a + "'\nevery = 0.1\nderived.b = '" + b + "'",
	} {
		if found := mustParse(t, "lattice = 4\n"+text).Differences(want); len(found) > 0 {
			t.Errorf("%s differs in %v", text, found)
		}
	}
}

func TestBadObservablesNameTheCause(t *testing.T) {
	for text, want := range map[string]string{
		"lattice = 4; observe = each_w":                     "did you mean each_z?",
		"lattice = 4; observe = cor_xy":                     "did you mean corr_xy?",
		"lattice = 4; observe = pairs_zz":                   "is unknown",
		"lattice = 4; observe = corr_zz_3":                  "past the last of the 2 distances",
		"sites = 4; observe = corr_zz":                      "needs distances",
		"sites = 2000; edges = [[0, 1]]; observe = corr_zz": "at most 1024 sites",
		"lattice = 3x3; observe = staggered_z":              "odd length",

		"positions = [[0, 0], [5, 0], [1, 0]]; power = 1; observe = staggered_n": "sites 0 and 2 are a closest pair",
		"lattice = 64x64; observe = each_x,each_y,each_z,each_n,mx":              "columns to 16385",

		"lattice = 4; [derived]; a = <mx>; b = <sz4>":      "derived = b: in <sz4>: sz4 is past the last site",
		"lattice = 4; [derived]; a = <mx>; b = 2*<each_z>": ":4: derived.b = 2*<each_z>: each_z is many columns",
		"lattice = 4; observe = xx; [derived]; xx = <mx>":  "has the name of an observed column",
		"lattice = 4; [derived]; a = <sz0 + sz1>":          "each one observable in angle brackets",
		"lattice = 4; [derived]; a = <mx> <my>":            "at character 6",
		"lattice = 4; [derived]; a = <mx> + my":            "my is unknown here, where the names are t, pi, e",
		"lattice = 4; [derived]; a = <mx> + $0":            "not arithmetic",
		"lattice = 4; [derived]; a = len(<mx>)":            "none of the functions",
		"lattice = 4; [derived]; a = <mx>; A = <my>":       "given twice",
		"lattice = 4; [derived]; MX = <my>":                "name of an observable",
		"lattice = 4; [derived]; mx_step = <my>":           "name of an observable or of another column",
		"lattice = 4; [derived]; a_err = <my>":             "name of an observable or of another column",
		"lattice = 4; [derived]; 'a,b' = '<my>'":           "letters, digits and underscores",
		"lattice = 4; [derived]; a = <my>; gamma = 1":      ":4: derived.gamma = 1: is taken for a derived column",
		"lattice = 4; derived = <my>":                      "must be a name and a formula",
	} {
		wantRefusal(t, text, want)
	}
}

func TestSetTakesJToZeroWithTheFirstJN(t *testing.T) {
	for changes, want := range map[string]string{
		"jn=2":          "0",
		"jn=t":          "0",
		"jn=0":          "1",
		"j=3 jn=2":      "3",
		"jn=2 j=1 jn=3": "1",
	} {
		s := mustParse(t, "lattice = 4")
		for change := range strings.FieldsSeq(changes) {
			key, text, _ := strings.Cut(change, "=")
			if err := s.Set(key, text); err != nil {
				t.Fatal(err)
			}
		}
		if s.Get("j") != want {
			t.Errorf("%s leaves j = %s, want %s", changes, s.Get("j"), want)
		}
	}
}

// The literals are unkeyed, as a program written against the release may have them.
func TestTermsTakeTheirFormulasByIndex(t *testing.T) {
	s := mustParse(t, `sites = 2
bond = [{sites = [0, 1], axes = 'xx', j = 2}, {sites = [0, 1], axes = 'zz', j = 't'}]
field = [{site = 1, axis = 'x', h = 1}]`)
	bonds := []Bond{{[2]int{0, 1}, "xx", Constant(2)}, {[2]int{0, 1}, "zz", nil}}
	fields := []Field{{1, "x", Constant(1)}}
	hasFormulas := s.Formulas.Bond(0) == "" && s.Formulas.Bond(1) == "t" && s.Formulas.Field(0) == ""
	if !reflect.DeepEqual(s.Bonds, bonds) || !reflect.DeepEqual(s.Fields, fields) || !hasFormulas {
		t.Errorf("%v, %v and %v", s.Bonds, s.Fields, s.Formulas)
	}
	s.Bonds = s.Bonds[:1]
	if s.Validate() == nil {
		t.Error("a formula without its bond passes")
	}
}
