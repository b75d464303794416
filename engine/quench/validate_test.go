package quench

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

const (
	grid  = "lattice = \"2x2\"\n"
	graph = "sites = 2\n"
)

func stateTable(spins, amplitude string) string {
	return fmt.Sprintf("[[state]]\nspins = %q\namplitude = %s\n", spins, amplitude)
}

// badFiles holds a file and how its error starts, after the file's name.
var badFiles = [][2]string{
	{grid + "gama = 1", ":2: gama: is not a setting; did you mean gamma?"},
	{grid + "\n# note\nsampls = 1", ":4: sampls: is not a setting; did you mean samples?"},
	{grid + "observables = []", ":2: observables: is not a setting; did you mean observe?"},
	{grid + "hx = 1", ":2: hx: is not a setting; did you mean gamma?"},
	{grid + "td = 1", ":2: td: is not a setting; did you mean dt?"},
	{grid + "[[bonds]]", ":2: bonds: is not a setting; did you mean bond?"},
	{grid + "t-max = 1\nT_max = 2", ":3: t-max = 2: is already set on line 2"},
	{grid + "paper.dt = 1\n[paper]\ndt = 2", ":4: paper.dt = 2: is already set on line 2"},
	{
		grid + "[paper]\ngamma = 1",
		":3: paper.gamma: is not a key of this table, which takes dt, delay, noise, batches; settings for the whole",
	},
	{grid + "paper = true", ":2: paper = true: must be a table"},
	{grid + "[gamma]\nx = 1", ":2: gamma = {...}: must be a number"},
	{grid + "gamma = 0,5", ":2: gamma = 0,5: has a decimal comma"},
	{grid + "gamma = \"0,5\"", ":2: gamma = 0,5: has a decimal comma"},
	{
		grid + "gamma = [[0, 0,5]]",
		":2: gamma = [[0, 0, 5]]: point 1 must be [t, value], with a decimal point and not a decimal comma",
	},
	{grid + "samples = 100,000", ":2: samples = 100,000: has a comma"},
	{grid + "samples = 100.000", ":2: samples = 100.000: has a point"},
	{grid + "samples = 2.5", ":2: samples = 2.5: must be a whole number from 1 to 1e15"},
	{grid + "samples = 0", ":2: samples = 0: must be a whole number"},
	{grid + "samples = 1e999999999", ":2: samples = 1e999999999: must be a whole number"},
	{grid + "seed = -1", ":2: seed = -1: must be a whole number from 0 to 18446744073709551615"},
	{grid + "seed = 1e19", ":2: seed = 1e19: must be a whole number"},
	{grid + "batches = 1", ":2: batches = 1: must be a whole number from 2 to 1024"},
	{grid + "block = 48", ":2: block = 48: must be a power of two from 16 to 4096"},
	{grid + "gamma = nan", ":2: gamma = nan: must be a number from -1e15 to 1e15"},
	{grid + "hz = -inf", ":2: hz = -inf: must be a number"},
	{grid + "dt = 0", ":2: dt = 0: must be a number from 1e-18 to 1e6"},
	{grid + "delay = -0.1", ":2: delay = -0.1: must be a number from 0 to 1e6"},
	{grid + "t-max = 0.05", ": every = 0.1: must be at most t-max, which is 0.05"},
	{grid + "every = 1e-6", ":2: every = 1e-6: gives 2000001 rows up to t-max = 2; the limit is 100001"},
	{grid + "gamma = [[1, 0], [0.5, 2]]", ":2: gamma = [[1, 0], [0.5, 2]]: times must rise"},
	{
		grid + "gamma = [[1, 0], [1, 2], [1, 3]]",
		":2: gamma = [[1, 0], [1, 2], [1, 3]]: points 1 to 3 are all at t = 1; a jump takes two",
	},
	{grid + "gamma = [0, 1]", ":2: gamma = [0, 1]: has 2 values for 4 sites; points in time"},
	{grid + "gamma = \"[[0, 1]]\\nhz = 2\"", ":2: gamma = [[0, 1]]\\nhz = 2: must be a number, or points"},
	{
		grid + "weiss = \"resolvd\"",
		":2: weiss = resolvd: must be one of auto, resolved, averaged, none, paired, guided; did you mean resolved?",
	},
	{
		grid + "initial = \"pluss\"",
		":2: initial = pluss: must be down, up, plus, minus, neel, cat, or one of u d + - per site; " +
			"did you mean plus?",
	},
	{
		grid + "observe = [\"enrgy\"]",
		":2: observe = [enrgy]: enrgy is unknown; list, with commas, any of " +
			"mx, my, mz, mn, xx, yy, zz, nn, energy, loschmidt, " +
			"squeezing and products such as sz0 or sx1*sy4, or for any axes each_z, staggered_z, variance_z, " +
			"corr_zz; did you mean energy?",
	},
	{grid + "observe = \"sx0*sy1, sy1*sx0\"", ":2: observe = sx0*sy1, sy1*sx0: lists sy1*sx0 twice"},
	{grid + "observe = \"sx0*sy0\"", ":2: observe = sx0*sy0: in sx0*sy0, site 0 appears twice"},
	{grid + "observe = \"sz4\"", ":2: observe = sz4: sz4 is past the last site, 3"},
	{grid + "observe = []", ":2: observe = []: must list at least one"},
	{graph + "observe = \"zz\"", ":2: observe = zz: is a mean over a lattice's bonds"},
	{"lattice = 1\nobserve = \"zz\"", ":2: observe = zz: is a mean over a lattice's bonds"},
	{"gamma = 1", ": lattice: is missing"},
	{graph + grid, ":1: sites = 2: stands in place of a lattice"},
	{"lattice = \"65x64\"", ":1: lattice = 65x64: has 4160 sites; the limit is 4096"},
	{"lattice = \"4294967296x4294967296\"", ":1: lattice = 4294967296x4294967296: has 1.8446744073709552e19 sites"},
	{"lattice = \"2x2x2x2\"", ":1: lattice = 2x2x2x2: must be one, two or three"},
	{"lattice = 0x3", ":1: lattice = 0x3: must be one, two or three"},
	{"j = 1\n" + graph, ":1: j = 1: needs a lattice"},
	{graph + "boundary = \"periodic\"", ":2: boundary = periodic: needs a lattice"},
	{graph + "[[bond]]\nsites = [1, 1]", ":3: bond #1 sites = [1, 1]: joins a site to itself"},
	{graph + "[[bond]]\nsites = [0, 1]\nj = 1", ":2: bond #1 axes: is missing"},
	{graph + "[[bond]]\naxes = \"zz\"\nj = 1\nsites = [0, 2]", ":5: bond #1 sites = [0, 2]: is past the last site, 1"},
	{graph + "[[field]]\nsite = 2\naxis = \"x\"\nh = 1", ":3: field #1 site = 2: is past the last site, 1"},
	{graph + "initial = \"down\"\n" + stateTable("ud", "1"), ":2: initial = down: and [[state]] both give the start"},
	{graph + stateTable("ud", "1") + stateTable("u", "1"), ":6: state #2 spins = u: has 1 spins for 2 sites"},
	{graph + stateTable("ud", "[0, 0]"), ":2: state: the branches sum to zero"},
	{
		graph + stateTable("u+", "1") + stateTable("u-", "-1") + stateTable("uu", "-1.4142135623730951"),
		":2: state: the branches sum to zero",
	},
	{
		"sites = 4096\n" + strings.Repeat(stateTable(strings.Repeat("u", 4096), "1"), 17),
		":2: state: is given 17 times; the limit on 4096 sites is 16",
	},
	{grid + "gamma: 1", ":2: gamma: 1: is not TOML"},
	{grid + "about = \"open", ":2: about = \"open: is not TOML"},
	{grid + "gamma = [\n[0, 1]\n[1, 2]]", ":4: [1, 2]]: is not TOML"},
	{grid + "\"\\u001b[2J\" = 1", `:2: \x1b[2J: is not a setting`},
	{grid + "gamma = \"[[0, 1]], [[2, 3]]\"", ":2: gamma = [[0, 1]], [[2, 3]]: must be a number, or points"},
	{grid + "gamma = " + strings.Repeat("[", 20_000), ":2: gamma = [[["},
	{grid + "gamma = [" + strings.Repeat("1,", maxMarks+1) + "]", ": has more than 500000 commas"},
	{
		grid + "initial = \"\xef\xeb\xfe\xf1\"",
		":2: initial = ïëþñ: must be down, up, plus, minus, neel, cat, or one of u d + - per site " +
			"(the file is in an unknown code page",
	},
	{"PK\x03\x04\x00\x00", ": is not a text file"},
}

func TestBadFilesNameTheCause(t *testing.T) {
	for _, bad := range badFiles {
		_, err := Parse("q.toml", []byte(bad[0]))
		_, ok := errors.AsType[*Error](err)
		if !ok || !strings.HasPrefix(strings.TrimPrefix(err.Error(), "q.toml"), bad[1]) {
			t.Errorf("%.80q:\n got %v\nwant %s", bad[0], err, bad[1])
		}
	}
}

func TestSettingsAtTheLimitsAreValid(t *testing.T) {
	mustParse(t, `lattice = "16x16x16"
t-max = 1e4
samples = 1e15
batches = 1024
block = 4096
hz = -1e6
observe = "sz4095"`)
	mustParse(t, graph+"j = 0\n"+stateTable("ud", "1e-320")+stateTable("u+", "[0, -1e-320]"))
}

func TestValidateChecksSettingsBuiltInGo(t *testing.T) {
	ramp := make(Schedule, maxPoints/2+1)
	for i := range ramp {
		ramp[i].Time = float64(i)
	}
	tooManyBonds := slices.Repeat([]Bond{{Sites: [2]int{0, 1}, Axes: "zz"}}, maxBonds+1)

	for key, spoil := range map[string]func(*Settings){
		"sites":           func(s *Settings) { s.Sites = 4 },
		"lattice":         func(s *Settings) { s.Lattice = []int{-2, -2} },
		"jx":              func(s *Settings) { s.Lattice, s.Sites, s.JX = nil, 4, Constant(1) },
		"gamma":           func(s *Settings) { s.Gamma = Constant(math.NaN()) },
		"initial":         func(s *Settings) { s.Initial, s.States = "up", []Branch{{"uuuu", 1}} },
		"observe":         func(s *Settings) { s.Observe = []string{"MX"} },
		"weiss":           func(s *Settings) { s.Weiss = "" },
		"scheme":          func(s *Settings) { s.Scheme = "Heun" },
		"noise":           func(s *Settings) { s.Noise = "auto" },
		"dt":              func(s *Settings) { s.Dt = -1 },
		"samples":         func(s *Settings) { s.Samples = -1 },
		"paper.batches":   func(s *Settings) { s.Paper.Batches = 1 },
		"bond #1 axes":    func(s *Settings) { s.Bonds = []Bond{{Sites: [2]int{0, 1}, Axes: "z"}} },
		"field #1 site":   func(s *Settings) { s.Fields = []Field{{Site: -1, Axis: "z"}} },
		"bond":            func(s *Settings) { s.Bonds = tooManyBonds },
		"schedule points": func(s *Settings) { s.Gamma, s.HZ = ramp, ramp },
	} {
		s := mustParse(t, grid)
		spoil(&s)
		if bad, ok := errors.AsType[*Error](s.Validate()); !ok || bad.Key != key {
			t.Errorf("a bad %s gives %v", key, s.Validate())
		}
	}
}
