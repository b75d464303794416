package quench

import (
	"math"
	"reflect"
	"testing"
)

const (
	kagome = `lattice = "3x2"
geometry = "Kagome"
boundary = ["periodic", "open"]
jx = "Cos(2 × t)"
hn = "x*t"
gamma = [[0, 1], [0.5, 0]]
power = 0
cutoff = "sqrt(3)"
kac = true
period = "2*pi"
units = "pauli"
theta = "pi/2"
phi = -1
observe = ["n_3 * sx0"]
bond = [{sites = [0, 1], axes = "nx", j = "t"}]
field = [{site = 1, axis = "n", h = "i - t"}]
`
	atoms = "positions = [[0, 0], [5, 0], [2.5, 4]]\npower = 6\njn = -5420158.53\n"
	star  = "sites = 4\nedges = [[0, 1], [2, 0], [0, 3]]\njx = 1\ninitial = \"neel\"\nobserve = [\"zz\"]\n"
)

func TestModelsRoundTripAndDifferKeyByKey(t *testing.T) {
	for _, text := range []string{kagome, atoms, star} {
		s := mustParse(t, text)
		if err := roundTrip(s); err != nil {
			t.Error(err)
		}
		again := s.Clone()
		for _, key := range Keys() {
			if err := again.Set(key.Name, s.Get(key.Name)); err != nil || !reflect.DeepEqual(again, s) {
				t.Fatalf("setting %s to %q: %v, %v", key.Name, s.Get(key.Name), err, again.Differences(s))
			}
		}
	}
	for text, changes := range map[string][]Override{
		kagome: {
			{"geometry", "honeycomb"}, {"boundary", "open,periodic"}, {"jx", "cos(t)"}, {"hn", "0"},
			{"power", "1"}, {"cutoff", "none"}, {"kac", "false"}, {"period", "1"},
			{"units", "spin"}, {"theta", "0"}, {"phi", "1"},
		},
		atoms: {{"positions", "[[0, 0, 0], [5, 0, 0], [2.5, 4, 1]]"}, {"jn", "1"}},
		star:  {{"edges", "[[0, 1]]"}, {"j", "2"}},
	} {
		for _, change := range changes {
			found := mustParse(t, text).Differences(mustParse(t, text, change))
			if len(found) != 1 || found[0].Key != change.Key {
				t.Errorf("%v differs in %v", change, found)
			}
		}
	}
}

func TestCloneSharesNoModel(t *testing.T) {
	a, s := mustParse(t, atoms), mustParse(t, star)
	atomsClone, starClone := a.Clone(), s.Clone()
	atomsClone.Positions[0][0] = 9
	*atomsClone.Power = 9
	atomsClone.JN[0].Value = 9
	starClone.Edges[0][0] = 2
	if !reflect.DeepEqual(a, mustParse(t, atoms)) || !reflect.DeepEqual(s, mustParse(t, star)) {
		t.Error("changing a clone changed its original")
	}
}

func TestJDefaultsToZeroBesideJN(t *testing.T) {
	if s := mustParse(t, atoms); !s.J.IsZero() {
		t.Errorf("j = %v", s.J)
	}
	if s := mustParse(t, "lattice = 3\nj = 1", Override{"jn", "2"}); s.J.At(0) != 1 {
		t.Errorf("j = %v, where it is given", s.J)
	}
}

func TestSitePositions(t *testing.T) {
	got := mustParse(t, kagome).SitePositions()
	wants := map[int][2]float64{1: {1, 0}, 2: {0.5, math.Sqrt(3) / 2}, 3: {1, math.Sqrt(3)}, 6: {2, 0}}
	for site, want := range wants {
		if len(got) != 18 || math.Hypot(got[site][0]-want[0], got[site][1]-want[1]) > 1e-15 {
			t.Errorf("site %d of %d is at %v, not %v", site, len(got), got[site], want)
		}
	}
	if got := mustParse(t, star).SitePositions(); got != nil {
		t.Errorf("a graph has the positions %v", got)
	}
}

func TestBadModelsNameTheCause(t *testing.T) {
	for text, want := range map[string]string{
		"lattice = 9; geometry = kagome":                       ":2: geometry = kagome: needs a lattice with two sides",
		"lattice = 40x40; geometry = kagome":                   "has 4800 sites on the kagome lattice",
		"sites = 3; geometry = kagome":                         "needs a lattice",
		"lattice = 3x3; geometry = kagom":                      "did you mean kagome?",
		"lattice = 3x3; geometry = triangular; initial = neel": ":3: initial = neel: needs two sublattices",
		"lattice = 3x3x3; boundary = open,periodic":            "names 2 axes, and the lattice has 3",
		"edges = [[0, 1]]":                                     "needs sites",
		"lattice = 3; edges = [[0, 1]]":                        "needs sites",
		"sites = 2; edges = [[0, 1], [1, 0]]":                  "edges #1 and #2 are both [1, 0]",
		"sites = 2; edges = [[0, 2]]":                          "site 2 is past the last site",
		"sites = 2; edges = [[0, 1]]; power = 1":               "needs distances",
		"positions = [[0, 0], [1, 0]]":                         "needs power",
		"positions = [[0, 0], [0, 0]]; power = 1":              "positions #1 and #2 are both [0, 0]",
		"positions = [[0, 0], [1, 0, 5]]; power = 1":           "has 3 numbers where the first has 2",
		"positions = [[0, 0]]; power = 1; lattice = 3":         "stands in place of a lattice",
		"positions = [[0, 0]]; power = 1; boundary = periodic": "needs a lattice",
		"positions = [[0, 0]]; power = 1; edges = [[0, 1]]":    "takes no edges",

		"lattice = 3; cutoff = 2":                           "needs power",
		"lattice = 3; kac = true":                           "needs power",
		"lattice = 3; power = -1":                           "from 0 to 50",
		"lattice = 3; jn = 2e15":                            "from -1e15 to 1e15",
		`lattice = 3; hz = "dx*t"`:                          "where the names are t, i, x, y, z, pi, e",
		`lattice = 3; hz = "cos(t/T)"`:                      "T is unknown here",
		"lattice = 3; units = sigma":                        "must be one of spin, pauli",
		`lattice = 3; theta = "t"`:                          "cannot depend on t",
		`lattice = 3; gamma = "2 cos(t)"`:                   "at character 3",
		`lattice = 3; gamma = "1/0"`:                        "comes to +Inf",
		"lattice = 9; observe = n0*n1*n2*n3*n4*n5*n6*n7*n8": "at most 8 n's",
		"lattice = 3; observe = n0*sz0":                     "site 0 appears twice",
	} {
		wantRefusal(t, text, want)
	}
	s := mustParse(t, "lattice = 3")
	s.Formulas.J = "t"
	if s.Validate() == nil {
		t.Error("a formula is taken beside a schedule")
	}
}
