package sector

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/spin"
	"weiss/engine/quench"
)

func open(s quench.Settings) quench.Settings {
	s.Boundary = quench.Open
	return s
}

func xyz(s quench.Settings) quench.Settings {
	s.JX, s.JY = quench.Constant(0.6), quench.Constant(-0.3)
	return s
}

// inBlocks writes a symmetric vector of all 2^N states as blocks.
func inBlocks(b *Blocks, full []complex128) []complex128 {
	vector := make([]complex128, BlockLength*len(b.orbits))
	for i, orbit := range b.orbits {
		for inner := range uint32(1) << bits.OnesCount32(b.inner) {
			state := unpack(orbit.least, b.outer) | unpack(inner, b.inner)
			vector[i*BlockLength+int(inner)] = scale(orbit.scale, full[state])
		}
	}
	return vector
}

func TestBlocksAgainstFullSpace(t *testing.T) {
	all := []quench.Settings{
		open(
			ising("plus", 3, 4),
		),
		open(ising("minus", 11)),
		open(xyz(ising("neel", 3, 4))),
		open(xyz(ising("cat", 2, 2, 3))),
		open(ising("minus", 3, 3)),
		ising("uud+-dddu+d", 11),
	}
	for _, c := range cases {
		all = append(all, c.settings)
	}
	for _, s := range all {
		m := model.New(s)
		basis, err := New(t.Context(), m)
		if err != nil {
			t.Fatal(err)
		}
		b := NewBlocks(m, basis.group)
		got, err := b.Start(t.Context())
		if err != nil || len(got) != basis.group.BlocksLength() {
			t.Fatalf(
				"%v: counted %d amplitudes and listed %d: %v",
				s.Lattice,
				basis.group.BlocksLength(),
				len(got),
				err,
			)
		}
		vector, _ := basis.Start(t.Context())
		requireEqual(t, "start", got, inBlocks(b, expand(basis, vector)))

		random := rand.New(rand.NewPCG(3, 4))
		for i := range vector {
			vector[i] = complex(random.NormFloat64(), random.NormFloat64())
		}
		full := expand(basis, vector)
		for round := range 6 {
			terms := slices.Concat(randomTerms(random, m.Sites), m.Hamiltonian(0.4))
			if round == 0 {
				terms = []spin.Term{}
			}
			b.Operator(terms).ApplyRows(got, inBlocks(b, full), 0)
			requireEqual(t, "B†OB", got, inBlocks(b, expand(basis, project(basis, applyInFull(terms, full)))))
		}
	}
}

func TestCopiesOfAnAmplitudeComeOutEqual(t *testing.T) {
	m := model.New(open(ising("minus", 3, 5)))
	b := NewBlocks(m, Symmetries(m))
	random := rand.New(rand.NewPCG(7, 8))
	uneven, got := make([]complex128, b.group.BlocksLength()), make([]complex128, b.group.BlocksLength())
	for i := range uneven {
		uneven[i] = complex(random.NormFloat64(), 0)
	}
	b.Operator(m.Hamiltonian(0)).ApplyRows(got, uneven, 0)
	for i, orbit := range b.orbits {
		rows := got[i*BlockLength:][:BlockLength]
		for _, e := range orbit.fixing {
			var moved []complex128
			for _, place := range b.ordersAfter(0)[e] {
				moved = append(moved, scale(b.group.elements[e].sign, rows[place]))
			}
			requireEqual(t, "copies", moved, rows)
		}
	}
}

func TestBlockOperatorLeavesNoGarbage(t *testing.T) {
	m := model.New(open(xyz(ising("cat", 2, 3, 3))))
	b := NewBlocks(m, Symmetries(m))
	src := make([]complex128, b.group.BlocksLength())
	dst := make([]complex128, 4*BlockLength)
	operator := b.Operator(m.Hamiltonian(0))
	if count := testing.AllocsPerRun(3, func() { operator.ApplyRows(dst, src, 0) }); count > 0 {
		t.Errorf("%v allocations", count)
	}
}

func TestOpenBoxesWasteLittleInBlocks(t *testing.T) {
	for _, sides := range [][]int{{4, 5}, {5, 5}, {4, 6}, {3, 7}, {2, 3, 4}, {3, 3, 3}, {23}} {
		g := Symmetries(model.New(open(ising("plus", sides...))))
		if length := g.BlocksLength(); length < g.Dim() || float64(length) > 1.2*float64(g.Dim()) {
			t.Errorf("%v has %d amplitudes in blocks for %d states", sides, length, g.Dim())
		}
	}
}

func BenchmarkBlockOperator(b *testing.B) {
	heisenberg := with(ising("neel", 4, 5), func(s *quench.Settings) { s.JX, s.JY, s.Gamma = s.J, s.J, nil })
	for name, s := range map[string]quench.Settings{
		"ising 4x5":      ising("plus", 4, 5),
		"ising 5x5":      ising("plus", 5, 5),
		"xyz 4x5":        xyz(ising("plus", 4, 5)),
		"heisenberg 4x5": heisenberg,
	} {
		b.Run(name, func(b *testing.B) {
			m := model.New(open(s))
			blocks := NewBlocks(m, Symmetries(m))
			src, _ := blocks.Start(b.Context())
			dst := slices.Clone(src)
			operator := blocks.Operator(m.Hamiltonian(0))
			for b.Loop() {
				operator.ApplyRows(dst, src, 0)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(src)), "ns/row")
		})
	}
}
