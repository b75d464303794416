package exact

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"weiss/engine/quench"
)

const tables = "../testdata/exact"

func parse(t testing.TB, lines ...string) quench.Settings {
	t.Helper()
	s, err := quench.Parse("test", []byte(strings.Join(lines, "\n")))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func problemOf(t testing.TB, s quench.Settings) problem {
	t.Helper()
	p, err := newProblem(s)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func solve(t testing.TB, s quench.Settings) *Table {
	t.Helper()
	table, err := Solve(t.Context(), s, nil)
	if err != nil {
		t.Fatal(err)
	}
	return table
}

// tabulate uses one solver, whether or not that is the quickest.
func tabulate(t testing.TB, p problem, chosen *solver) *Table {
	t.Helper()
	if chosen == nil {
		t.Fatal("the solver does not apply")
	}
	table, err := p.tabulate(t.Context(), *chosen, func(float64) {})
	if err != nil {
		t.Fatal(err)
	}
	return table
}

// readColumns reads numbers between commas or spaces, after the header if there is one.
func readColumns(t testing.TB, path string) (header []string, columns [][]float64) {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(data)) {
		cells := strings.Fields(strings.ReplaceAll(line, ",", " "))
		if columns == nil {
			columns = make([][]float64, len(cells))
		}
		if strings.HasPrefix(line, "t") {
			header = cells
			continue
		}
		for i, cell := range cells {
			value, err := strconv.ParseFloat(cell, 64)
			if err != nil {
				t.Fatal(err)
			}
			columns[i] = append(columns[i], value)
		}
	}
	return header, columns
}

// requireClose compares got with the start of want.
func requireClose(t testing.TB, what string, got, want []float64, tolerance float64) {
	t.Helper()
	worst := 0.0
	for row := range got {
		worst = max(worst, math.Abs(got[row]-want[row]))
		if !(worst <= tolerance) {
			t.Fatalf("%s in row %d is %.12g, want %.12g", what, row, got[row], want[row])
		}
	}
	t.Logf("%s is within %.1e in %d rows", what, worst, len(got))
}

// checkTable solves the settings beside a table, no further than tMax.
func checkTable(t testing.TB, name string, tMax float64) {
	s, err := quench.Load(filepath.Join(tables, name+".toml"))
	if err != nil {
		t.Fatal(err)
	}
	header, want := readColumns(t, filepath.Join(tables, name+".csv"))
	whole := s.TMax <= tMax
	s.TMax = min(s.TMax, tMax)
	got := solve(t, s)
	if !slices.Equal(got.Names, header[1:]) || whole && len(got.Times) != len(want[0]) {
		t.Fatalf("got %d rows of %v, want %d of %v", len(got.Times), got.Names, len(want[0]), header[1:])
	}
	requireClose(t, "t", got.Times, want[0], 1e-12)
	for i, name := range got.Names {
		requireClose(t, name, got.Values[i], want[i+1], 1e-6)
	}
}

func TestTables(t *testing.T) {
	paths, err := filepath.Glob(filepath.Join(tables, "*.toml"))
	if err != nil || len(paths) == 0 {
		t.Fatal("no tables", err)
	}
	for _, path := range paths {
		name := strings.TrimSuffix(filepath.Base(path), ".toml")
		t.Run(name, func(t *testing.T) {
			switch {
			case name != "ising-5x5-cat":
				checkTable(t, name, math.Inf(1))
			case testing.Short():
				t.Skip("takes seconds")
			default:
				checkTable(t, name, 0.6)
			}
		})
	}
}

func BenchmarkFiveByFive(b *testing.B) {
	for b.Loop() {
		checkTable(b, "ising-5x5-cat", math.Inf(1))
	}
}
