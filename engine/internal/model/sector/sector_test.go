package sector

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/spin"
	"weiss/engine/quench"
)

func ising(initial string, sides ...int) quench.Settings {
	s := quench.Default()
	s.Lattice, s.Initial, s.Gamma = sides, initial, quench.Constant(0.7)
	return s
}

func with(s quench.Settings, change func(*quench.Settings)) quench.Settings {
	change(&s)
	return s
}

func ramp(from, to float64) quench.Schedule {
	return quench.Schedule{{Time: 0, Value: from}, {Time: 1, Value: to}}
}

var cases = []struct {
	name     string
	settings quench.Settings
	order    int
}{
	{"one spin", ising("plus", 1), 2},
	{"3x3 plus", ising("plus", 3, 3), 9 * 8 * 2},
	{"3x3 down", ising("down", 3, 3), 9 * 8},
	{"odd under the flip", ising("minus", 5), 5 * 2 * 2},
	{"2x2x2 cat", ising("cat", 2, 2, 2), 48 * 2},
	{"neel needs the flip to shift", ising("neel", 6), 6 * 2},
	{"open 2x3", with(ising("plus", 2, 3), func(s *quench.Settings) { s.Boundary = quench.Open }), 4 * 2},
	{"hz breaks the flip", with(ising("plus", 5), func(s *quench.Settings) { s.HZ = ramp(0, 1) }), 5 * 2},
	{
		"xyz",
		with(ising("cat", 2, 4), func(s *quench.Settings) { s.JX, s.JY = ramp(1, 2), quench.Constant(0.3) }),
		2 * 8 * 2,
	},
	{"a field that comes later", with(ising("down", 5), func(s *quench.Settings) {
		s.Fields = []quench.Field{{Site: 1, Axis: "y", H: ramp(0, 1)}}
	}), 2},
	{"staggered ramp", with(ising("plus", 2), func(s *quench.Settings) {
		s.Fields = []quench.Field{{Site: 0, Axis: "z", H: ramp(0, 1)}, {Site: 1, Axis: "z", H: ramp(0, -1)}}
	}), 2},
	{"singlet", with(ising("", 2), func(s *quench.Settings) {
		s.States = []quench.Branch{{Spins: "ud", Amplitude: 1i}, {Spins: "du", Amplitude: -1i}}
	}), 4},
	{"odd under a shift", with(ising("", 6), func(s *quench.Settings) {
		s.States = []quench.Branch{{Spins: "u+u+u+", Amplitude: 1}, {Spins: "+u+u+u", Amplitude: -1}}
	}), 12},
	{"nearly a cat", with(ising("", 4), func(s *quench.Settings) {
		s.States = []quench.Branch{{Spins: "uuuu", Amplitude: 1}, {Spins: "dddd", Amplitude: 1 + 1e-9}}
	}), 8},
	{"no symmetry", ising("uud+-d", 6), 1},
}

// applyInFull works on all 2^N states, one spin at a time.
func applyInFull(terms []spin.Term, vector []complex128) []complex128 {
	sum := make([]complex128, len(vector))
	for _, term := range terms {
		product := append([]complex128(nil), vector...)
		for _, factor := range term.Factors {
			for down := range product {
				if up := down | 1<<factor.Site; up != down {
					turned := spin.Spinor{Down: product[down], Up: product[up]}.Apply(factor.Axis)
					product[down], product[up] = turned.Down, turned.Up
				}
			}
		}
		for i := range sum {
			sum[i] += complex(term.Coeff, 0) * product[i]
		}
	}
	return sum
}

func project(b *Basis, full []complex128) []complex128 {
	vector := make([]complex128, b.Dim())
	for state, value := range full {
		index, amplitude := b.Locate(uint32(state))
		vector[index] += scale(amplitude, value)
	}
	return vector
}

func expand(b *Basis, vector []complex128) []complex128 {
	full := make([]complex128, 1<<b.group.sites)
	for state := range full {
		index, amplitude := b.Locate(uint32(state))
		full[state] = scale(amplitude, vector[index])
	}
	return full
}

func requireEqual(t *testing.T, what string, got, want []complex128) {
	t.Helper()
	for i := range want {
		if !(cmplx.Abs(got[i]-want[i]) < 1e-12) {
			t.Fatalf("%s: element %d is %v, want %v", what, i, got[i], want[i])
		}
	}
}

func randomTerms(random *rand.Rand, sites int) []spin.Term {
	terms := make([]spin.Term, 6)
	for i := range terms {
		terms[i].Coeff = random.NormFloat64()
		for _, site := range random.Perm(sites)[:min(sites, random.IntN(4))] {
			terms[i].Factors = append(terms[i].Factors, spin.Factor{Site: site, Axis: spin.Axis(random.IntN(3))})
		}
	}
	return terms
}

func TestSectorAgainstFullSpace(t *testing.T) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			m := model.New(c.settings)
			b, err := New(t.Context(), m)
			if err != nil {
				t.Fatal(err)
			}
			if b.group.Order() != c.order || b.group.Dim() != b.Dim() {
				t.Fatalf(
					"order %d, want %d; counted %d states and listed %d",
					b.group.Order(),
					c.order,
					b.group.Dim(),
					b.Dim(),
				)
			}
			random := rand.New(rand.NewPCG(1, 2))
			vector, got := make([]complex128, b.Dim()), make([]complex128, b.Dim())
			for i := range vector {
				vector[i] = complex(random.NormFloat64(), random.NormFloat64())
			}
			requireEqual(t, "B†B", project(b, expand(b, vector)), vector)

			start := make([]complex128, 1<<m.Sites)
			for state := range start {
				for _, branch := range m.Start {
					value := branch.Amplitude
					for site, spinor := range branch.Spins {
						value *= []complex128{spinor.Down, spinor.Up}[state>>site&1]
					}
					start[state] += value
				}
			}
			projected, err := b.Start(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			requireEqual(t, "start", expand(b, projected), start)

			b.Operator(m.Hamiltonian(0.4)).Apply(got, vector)
			requireEqual(t, "H stays in the sector", expand(b, got), applyInFull(m.Hamiltonian(0.4), expand(b, vector)))

			searching := &Basis{group: b.group, images: b.images, states: b.states, classes: b.classes,
				amplitudes: b.amplitudes, neighbours: map[uint32][]place{}}
			for range 10 {
				terms := randomTerms(random, m.Sites)
				want := project(b, applyInFull(terms, expand(b, vector)))
				b.Operator(terms).Apply(got, vector)
				requireEqual(t, "B†OB from the table", got, want)
				searching.Operator(terms).Apply(got, vector)
				requireEqual(t, "B†OB by search", got, want)
			}
		})
	}
}

// Run files hold vectors in this order and with these signs.
func TestOrderAndSignsOfTheBasis(t *testing.T) {
	// Three spins along −x are odd under the flip, so the orbits of ↓↓↓ and ↑↓↓ take in their mirror images.
	b, err := New(t.Context(), model.New(ising("minus", 3)))
	if err != nil {
		t.Fatal(err)
	}
	two, six := complex(1/math.Sqrt(2), 0), complex(1/math.Sqrt(6), 0)
	requireEqual(t, "vector 0", expand(b, []complex128{1, 0}), []complex128{two, 0, 0, 0, 0, 0, 0, -two})
	requireEqual(t, "vector 1", expand(b, []complex128{0, 1}), []complex128{0, six, six, -six, six, -six, -six, 0})
}

// Binary patterns on a 5×5 torus, up to its symmetries, number 172112 (OEIS A255016).
func TestDimWithoutListing(t *testing.T) {
	if dim := Symmetries(model.New(ising("down", 5, 5))).Dim(); dim != 172112 {
		t.Errorf("5×5 has %d states", dim)
	}
}

func TestNewRefuses(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := New(ctx, model.New(ising("down", 5, 5))); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
	for _, s := range []quench.Settings{ising("down", 7, 7), ising("uud+-dddddddddddddddddddddd", 27)} {
		if _, err := New(t.Context(), model.New(s)); err == nil {
			t.Errorf("%v is accepted", s.Lattice)
		}
	}
}

func BenchmarkNew(b *testing.B) {
	m := model.New(ising("plus", 2, 2, 3))
	for b.Loop() {
		if _, err := New(b.Context(), m); err != nil {
			b.Fatal(err)
		}
	}
}
