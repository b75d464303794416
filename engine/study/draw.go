package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
)

// A drawer makes up whole quenches, as changes to the default settings.
type drawer struct {
	*rand.Rand
	rateOnly bool // λ is the one observable
}

// A model is the part of a quench that its family decides.
type model struct {
	changes string
	sites   int
	// coupling is Σ_k |J_jk|/2, roughly. It is the unit of the fields, and the inverse unit of time.
	coupling float64
}

// A family is a kind of model that exact can solve.
type family struct {
	name string
	draw func(drawer) model
}

var families = []family{
	{"chain", drawer.chain},
	{"square", drawer.square},
	{"cubic", drawer.cubic},
	{"oblique", drawer.oblique},
	{"power-law", drawer.powerLaw},
	{"large-spin", drawer.largeSpin},
	{"free-chain", drawer.freeChain},
	{"commuting", drawer.commuting},
	{"driven", drawer.driven},
	{"kicked", drawer.kicked},
}

func pick[T string | int | float64 | shape](d drawer, choices ...T) T {
	return choices[d.IntN(len(choices))]
}

// between is uniform in the logarithm, and rounded to be read.
func (d drawer) between(low, high float64) float64 {
	return twoDigits(low * math.Pow(high/low, d.Float64()))
}

func twoDigits(x float64) float64 {
	unit := math.Pow(10, 1-math.Floor(math.Log10(math.Abs(x))))
	return math.Round(x*unit) / unit
}

func (d drawer) sign() float64 { return pick(d, 1.0, 1, -1) }

// sometimes returns a change one time in so many.
func (d drawer) sometimes(oneIn int, change string) string {
	if d.IntN(oneIn) == 0 {
		return " " + change
	}
	return ""
}

// A shape is a lattice, with the neighbours of a site in its bulk.
type shape struct {
	changes           string
	sites, neighbours int
}

func (d drawer) start() string {
	turn := fmt.Sprintf("theta=%g phi=%g", d.between(0.3, 2), d.between(0.3, 3))
	return " initial=" + pick(d, "up", "down", "plus", "neel", "cat") + d.sometimes(5, turn)
}

// couplings draws Ising couplings half of the time, and otherwise XY, XXZ or XYZ ones. size is their sum.
func (d drawer) couplings() (changes string, size float64) {
	j := d.sign()
	x, y := d.between(0.2, 1), d.sign()*d.between(0.2, 1)
	switch d.IntN(6) {
	case 0:
		return fmt.Sprintf(" j=0 jx=%g jy=%[1]g", j), 2
	case 1:
		return fmt.Sprintf(" j=%g jx=%g jy=%[2]g", j, x), 1 + 2*x
	case 2:
		return fmt.Sprintf(" j=%g jx=%g jy=%g", j, x, y), 1 + x + math.Abs(y)
	}
	return fmt.Sprintf(" j=%g", j), 1
}

// fields lie from far below the critical field, which is near the coupling, to far above.
func (d drawer) fields(coupling float64) string {
	along := fmt.Sprintf("hz=%g", d.sign()*d.between(0.05*coupling, coupling))
	return fmt.Sprintf(" gamma=%g", d.between(0.1*coupling, 4*coupling)) + d.sometimes(4, along)
}

// on draws couplings, fields and a start for one of some lattices.
func (d drawer) on(shapes ...shape) model {
	s := pick(d, shapes...)
	couplings, size := d.couplings()
	coupling := size * float64(s.neighbours) / 2
	changes := s.changes + d.sometimes(3, "boundary=open") + couplings + d.fields(coupling) + d.start()
	return model{changes, s.sites, coupling}
}

func (d drawer) chain() model {
	sites := 4 + d.IntN(13)
	return d.on(shape{fmt.Sprint("lattice=", sites), sites, 2})
}

func (d drawer) square() model {
	return d.on(
		shape{"lattice=3x3", 9, 4},
		shape{"lattice=3x5", 15, 4},
		shape{"lattice=4x4", 16, 4},
		shape{"lattice=2x7", 14, 3})
}

func (d drawer) cubic() model {
	return d.on(shape{"lattice=2x2x2", 8, 3}, shape{"lattice=2x2x4", 16, 4}, shape{"lattice=2x3x3", 18, 5})
}

func (d drawer) oblique() model {
	return d.on(
		shape{"geometry=triangular lattice=3x3", 9, 6},
		shape{"geometry=triangular lattice=4x4", 16, 6},
		shape{"geometry=triangular lattice=3x5", 15, 6},
		shape{"geometry=kagome lattice=2x2", 12, 4},
		shape{"geometry=kagome lattice=2x3", 18, 4},
		shape{"geometry=honeycomb lattice=2x4", 16, 3})
}

func (d drawer) powerLaw() model {
	m := d.on(shape{"lattice=10", 10, 1}, shape{"lattice=15", 15, 1}, shape{"lattice=4x4", 16, 1})
	m.changes += fmt.Sprintf(" kac=true power=%g", pick(d, 0.5, 1, 1.5, 3, 6))
	return m
}

func (d drawer) largeSpin() model {
	sites := int(d.between(13, 130))
	couplings, size := d.couplings()
	start := strings.Replace(d.start(), "neel", "up", 1)
	changes := fmt.Sprintf("lattice=%d power=0 kac=true", sites) + couplings + d.fields(size/2) + start
	return model{changes, sites, size / 2}
}

func (d drawer) freeChain() model {
	sites := 2 * int(d.between(10, 60))
	lattice := fmt.Sprint("lattice=", sites) + d.sometimes(2, "boundary=open")
	if d.IntN(2) == 0 {
		ising := fmt.Sprintf(" j=%g gamma=%g initial=", d.sign(), d.between(0.1, 4))
		ising += pick(d, "plus", "cat", "up")
		return model{lattice + ising, sites, 1}
	}
	wall := strings.Repeat("u", sites/2) + strings.Repeat("d", sites/2)
	xy := fmt.Sprintf(" j=0 jx=1 jy=%g hz=%g initial=", pick(d, 1, d.between(0.1, 1)), d.between(0.1, 3))
	xy += pick(d, "neel", "up", wall)
	return model{lattice + xy, sites, 1.5}
}

func (d drawer) commuting() model {
	s := pick(d, shape{"lattice=90", 90, 2}, shape{"lattice=8x8", 64, 4}, shape{"lattice=12x12", 144, 4},
		shape{"lattice=4x4x4", 64, 6}, shape{"geometry=triangular lattice=6x6", 36, 6},
		shape{"lattice=6x6 power=3", 36, 8}, shape{"lattice=40 power=1 boundary=open", 40, 7})
	changes := fmt.Sprintf(" j=%g hz=%g initial=up theta=%g", d.sign(), d.between(0.1, 2), d.between(0.5, 2))
	return model{s.changes + changes, s.sites, float64(s.neighbours) / 2}
}

// steady draws a model for a drive to act on.
func (d drawer) steady() model {
	return []func() model{d.chain, d.square, d.oblique, d.powerLaw, d.largeSpin}[d.IntN(5)]()
}

func (d drawer) driven() model {
	m := d.steady()
	a, b := d.between(0.1*m.coupling, 3*m.coupling), d.between(0.1*m.coupling, 3*m.coupling)
	m.changes += " " + pick(d,
		fmt.Sprintf("gamma=[[0,%g],[%g,%g]]", a, d.between(1/m.coupling, 5/m.coupling), b),
		fmt.Sprintf("gamma=%g*cos(%g*t)", a, 2*b),
		fmt.Sprintf("hy=%g*sin(%g*t)", a, 2*b))
	return m
}

// kicked takes turns between the couplings along z and a transverse field.
func (d drawer) kicked() model {
	m := d.steady()
	half := d.between(0.3/m.coupling, 1.5/m.coupling)
	m.changes += fmt.Sprintf(" jx=0 jy=0 period=%g j=[[%g,1],[%[2]g,0]] gamma=[[%[2]g,0],[%[2]g,%g]]",
		2*half, half, d.between(0.3/half, 3/half))
	return m
}

// observables draws up to five kinds.
func (d drawer) observables(m model) string {
	axis := func() string { return pick(d, "x", "y", "z") }
	product := func(length int) string {
		var factors []string
		first := d.IntN(m.sites)
		for i := range min(length, m.sites) {
			factors = append(factors, fmt.Sprintf("s%s%d", pick(d, "x", "z", axis()), (first+i)%m.sites))
		}
		return strings.Join(factors, "*")
	}
	kinds := []string{
		"m" + axis(), "zz", "energy", product(1), product(2), product(3 + d.IntN(6)),
		"variance_" + axis(), "corr_zz_1", "squeezing", "loschmidt",
	}
	d.Shuffle(len(kinds), func(i, j int) { kinds[i], kinds[j] = kinds[j], kinds[i] })
	return strings.Join(kinds[:1+d.IntN(5)], ",")
}

// quench adds times, observables and a way to sample to a model of a family.
func (d drawer) quench(f family) string {
	m := f.draw(d)
	rows := pick(d, 6, 12, 20)
	every := d.between(2/m.coupling/float64(rows), 8/m.coupling/float64(rows))
	text := fmt.Sprintf("%s every=%g t-max=%.6g seed=%d", m.changes, every, every*float64(rows), d.IntN(1e6))
	if d.rateOnly {
		text += " observe=loschmidt samples=" + pick(d, "4000", "1e4", "2e4")
		return text + d.sometimes(3, "weiss=guided")
	}
	const mostSpins = 500_000 // in all samples, which keeps a draw to about a second
	text += " observe=" + d.observables(m)
	text += fmt.Sprint(" samples=", min(pick(d, 512, 1000, 4000, 10_000, 30_000), mostSpins/m.sites))
	const auto = ""
	return text + pick(d, auto, auto, auto, auto,
		" weiss=paired", fmt.Sprint(" weiss=paired tile=", 1+d.IntN(6)),
		" weiss=resolved", " weiss=resolved estimator=pairs", " weiss=averaged")
}
