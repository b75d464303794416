package quench

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// withFile reads the settings, with "; " between their lines, beside a file named d.csv.
func withFile(t *testing.T, lines, data string) (Settings, error) {
	t.Helper()
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "d.csv"), []byte(data), 0o600); err != nil {
		t.Fatal(err)
	}
	return Parse(filepath.Join(folder, "q.toml"), []byte(strings.ReplaceAll(lines, "; ", "\n")))
}

func TestFilesAreReadAsProgramsSaveThem(t *testing.T) {
	const (
		field, sites, points = "lattice = 3; hz = '@d.csv'", "[0.5, -1, 2.25]", "[[0, 1.5], [0.5, -2]]"
		matrix               = "[[0, 1, 0], [1, 0, -0.5], [0, -0.5, 0]]"
	)
	for name, c := range map[string]struct{ lines, data, key, want string }{
		"savetxt":      {field, "# h\n5.000000000000000000e-01\n-1.0e+00\n2.25e+00\n", "hz", sites},
		"a row":        {field, "0.5,-1,2.25", "hz", sites},
		"a series":     {field, ",0\n0,0.5\n1,-1.0\n2,2.25\n", "hz", sites},
		"no index":     {field, "0\n0.5\n-1.0\n2.25\n", "hz", sites},
		"R":            {field, "\"\",\"x\"\n\"1\",0.5\n\"2\",-1\n\"3\",2.25\n", "hz", sites},
		"a grid":       {"lattice = 2x3; phi = '@d.csv'", "1 2 3\n4 5 6\n", "phi", "[1, 2, 3, 4, 5, 6]"},
		"Excel":        {field, "\ufeffsep=;\r\nRamp;\r\nt;h;\r\n0;1,5;\r\n0,5;-2;\r\n;;\r\n", "hz", points},
		"time second":  {field, "h\ttime (us)\n1.5\t0\n-2\t0.5\n", "hz", points},
		"a coupling":   {"lattice = 3; jx = '@d.csv'", "0 1.5\n0.5 -2\n", "jx", points},
		"a matrix":     {"sites = 3; j = '@d.csv'", ",0,1,2\n0,0,1,0\n1,1,0,-.5\n2,0,-.5,0\n", "j", matrix},
		"two sites":    {"sites = 2; j = '@d.csv'", "0,3\n3,0\n", "j", "[0, 3, 3, 0]"},
		"edges":        {"sites = 3; edges = '@d.csv'", "0e+00 1e+00\n1.0e+00 2.0e+00\n", "edges", "[[0, 1], [1, 2]]"},
		"named places": {"power = 3; positions = '@d.csv'", "id,y,x\n1,0,0\n2,1,2\n", "positions", "[[0, 0], [2, 1]]"},
	} {
		s, err := withFile(t, c.lines, c.data)
		if err != nil || s.Get(c.key) != c.want {
			t.Errorf("%s gives %s, %v", name, s.Get(c.key), err)
		} else if err := roundTrip(s); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestBadFilesOfNumbersNameTheLine(t *testing.T) {
	const field, coupling = "lattice = 3; hz = '@d.csv'", "lattice = 3; j = '@d.csv'"
	for _, c := range []struct{ lines, data, want string }{
		{field, "1\n\n2x\n3\n", "q.toml:2: hz = @d.csv: line 3 of d.csv: column 1 holds \"2x\", which is not"},
		{field, "t,h\n#DIV/0!,1\n1,2\n", "line 2 of d.csv"},
		{field, "1\n(2)\n3\n", "line 2 of d.csv"},
		{field, "1\nnan\n3\n", "line 2 of d.csv"},
		{field, "1\n2\n", "has 2 values for 3 sites"},
		{field, "t,h\n0,1\n2,1\n1,1\n", "line 4 of d.csv: times must rise"},
		{field, "0,1\n1\n", "line 2 has 1 values, where line 1 has 2"},
		{field, "0,5\n1,25\n2,5\n", "decimal commas"},
		{field, "hz\n0,5\n1,25\n2,5\n", "decimal commas"},
		{field, "hz\n0,1\n0,3\n1,2\n1,7\n", "decimal commas"},
		{"lattice = '2x3'; hz = '@d.csv'", "0.1,1\n0.2,2\n0.3,3\n", "could also be points in time"},
		{"power = 3; positions = '@d.csv'", "0,1\n0,0\n2,0\n", "the header that pandas writes"},
		{field, "h\n", "holds no numbers"},
		{field, "PK\x03\x04\x00\x00", "is not a text file"},
		{coupling, "0,1,0\n1,0,2\n0,3,0\n", "line 3 of d.csv: must be symmetric"},
		{coupling, "0,1,0\n1,4,2\n0,2,0\n", "line 2 of d.csv: couples site 1 to itself"},
		{"lattice = 4; j = '@d.csv'", "0,1,0\n1,0,2\n0,2,0\n", "is a matrix of 3 sites, and there are 4"},
		{"lattice = 3; hz = '@other.csv'", "", "other.csv cannot be read"},
	} {
		if _, err := withFile(t, c.lines, c.data); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q:\n got %v\nwant %s", c.data, err, c.want)
		}
	}
}

func TestASavedRunReadsNoFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "d.csv")
	if err := os.WriteFile(path, []byte("1\n2\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	text := []byte("lattice = 2\nhz = " + quote("@"+path))
	if _, err := Parse("q", text); err != nil {
		t.Error(err)
	}
	if _, err := ParseSaved("q", text); err == nil {
		t.Error("it reads one")
	}
}

func TestADerivedColumnKeepsTheNameOfALaterObservable(t *testing.T) {
	mustParse(t, "lattice = 3\nderived = 'xx = <sx0*sx1>; mn = <mz> + 0.5'")
}
