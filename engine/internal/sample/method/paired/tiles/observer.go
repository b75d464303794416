package tiles

import (
	"fmt"
	"math"
	"math/bits"

	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
)

// An Observer finds expectation values in normalized tiles, for one goroutine. Those of single spins come as Bloch
// vectors. A product of spins in one tile is not the product of their values, so it is a *joint* with its own value.
type Observer struct {
	*Layout
	tier *kernel.Tier

	joints  [][]joint // of each tile
	numbers map[string]int
	terms   map[pauliString][]int32

	turned []kernel.KetBra // one tile, rotated back to the true spins
	ones   []kernel.KetBra // as the factors of that turn
	scales []complex64
}

type joint struct {
	number int
	terms  []int32 // for SumProducts, on a tile's amplitudes
}

// A pauliString is a product of spins in a tile of some sites. σˣ and σʸ flip their bits, and σʸ and σᶻ give signs.
type pauliString struct {
	sites        int
	flips, signs uint
}

// NewObserver returns one that has no joints yet.
func (l *Layout) NewObserver(tier *kernel.Tier) *Observer {
	o := &Observer{
		Layout:  l,
		tier:    tier,
		joints:  make([][]joint, len(l.tiles)),
		numbers: map[string]int{},
		terms:   map[pauliString][]int32{},
		turned:  kernel.Aligned[kernel.KetBra](1 << l.Largest()),
		ones:    kernel.Aligned[kernel.KetBra](l.Largest()),
		scales:  make([]complex64, 1<<l.Largest()),
	}
	for i := range o.ones {
		o.ones[i] = kernel.KetBra{Ket: kernel.One, Bra: kernel.One}
	}
	return o
}

// Joint returns the number of a product of spins in one tile, and adds it if it is new. The kernel's coefficients are
// real, so if lacksI is true the product is i times the joint's value.
func (o *Observer) Joint(factors []spin.Factor) (number int, lacksI bool) {
	index := o.TileOf[factors[0].Site]
	t := &o.tiles[index]
	product := pauliString{sites: t.sites}
	for _, factor := range factors {
		bit := uint(1) << (o.PlaceOf[factor.Site] - t.place)
		if factor.Axis != spin.Z {
			product.flips |= bit
		}
		if factor.Axis != spin.X {
			product.signs |= bit
		}
	}

	name := fmt.Sprint(index, product)
	number, isKnown := o.numbers[name]
	if !isKnown {
		if o.terms[product] == nil {
			o.terms[product] = product.table()
		}
		number = len(o.numbers)
		o.numbers[name] = number
		o.joints[index] = append(o.joints[index], joint{number: number, terms: o.terms[product]})
	}
	return number, product.alongY()%2 == 1
}

// Joints returns how many there are.
func (o *Observer) Joints() int { return len(o.numbers) }

func (p pauliString) alongY() int { return bits.OnesCount(p.flips & p.signs) }

// table lists the terms of ⟨bra|Π S|ket⟩. As σʸ = i·σˣ·σᶻ, each is
//
//	i^(number of σʸ)·(−1)^(down spins among the signs)·bra(s with the flips)·ket(s)/2^factors
func (p pauliString) table() []int32 {
	const braOffset = kernel.KetBraBytes / 2
	size := math.Ldexp(1, -bits.OnesCount(p.flips|p.signs))
	table := []int32{1 << p.sites}
	for state := range uint(1) << p.sites {
		coefficient := float32(size)
		if minuses := bits.OnesCount(^state&p.signs) + p.alongY()/2; minuses%2 == 1 {
			coefficient = -coefficient
		}
		bra := int32((state^p.flips)*kernel.KetBraBytes + braOffset)
		table = append(table, bra, int32(state*kernel.KetBraBytes), kernel.Coefficient(coefficient))
	}
	return table
}

// Blochs sets the Bloch vector of each site, in the order of the sites.
func (o *Observer) Blochs(spins []kernel.Bloch, amplitudes []kernel.KetBra) {
	for index := range o.tiles {
		t := &o.tiles[index]
		for bit, site := range o.Tiles[index] {
			o.tier.TileBloch(&spins[site], t.of(amplitudes), t.bySite[bit])
		}
	}
}

// SetJoints sets each joint's value after a turn.
func (o *Observer) SetJoints(values []kernel.Complex, amplitudes []kernel.KetBra, turn *Turn) {
	for index, joints := range o.joints {
		if len(joints) == 0 {
			continue
		}
		t := &o.tiles[index]
		turned := o.turned[:1<<t.sites]
		o.tier.PhaseTile(turned, t.of(amplitudes), o.scalesFor(turn.stretches[index]))
		t.turn(o.tier, turned, o.ones, turn)
		for _, j := range joints {
			o.tier.SumProducts(values[j.number:][:1], kernel.Parts(turned), j.terms)
		}
	}
}

// scalesFor returns the diagonal that undoes a stretch.
func (o *Observer) scalesFor(stretch float64) []complex64 {
	scale := complex(float32(1/math.Sqrt(stretch)), 0)
	if o.scales[0] != scale {
		for i := range o.scales {
			o.scales[i] = scale
		}
	}
	return o.scales
}
