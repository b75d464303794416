package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"strings"

	"weiss/engine/internal/workers/parallel"
	"weiss/engine/quench"
)

// rateFamilies each have a quench from every start, with fields near the critical one and far from it.
// None of them was used to tune the search for saddles.
var rateFamilies = []struct {
	name     string
	quenches []string
}{
	{"Chains of 24 to 60", []string{
		"initial=up lattice=40 boundary=open gamma=0.55 t-max=6",
		"initial=down lattice=30 boundary=open gamma=3 t-max=3",
		"initial=plus lattice=36 gamma=0.2 t-max=3.6",
		"initial=neel lattice=24 j=0 jx=1 jy=0.3 hz=0.6 t-max=3",
		"initial=cat lattice=60 gamma=0.7 t-max=4.8",
	}},
	{"Square", []string{
		"initial=up lattice=4x5 gamma=1.6 t-max=3",
		"initial=down lattice=5x5 gamma=5 t-max=1.8",
		"initial=plus lattice=3x6 gamma=0.6 t-max=3",
		"initial=neel lattice=4x4 boundary=open gamma=1.4 hz=0.3 t-max=3.6",
		"initial=cat lattice=3x6 gamma=2.4 t-max=2.4",
	}},
	{"Cubic", []string{
		"initial=up lattice=2x3x4 gamma=2.6 t-max=1.8",
		"initial=down lattice=3x3x3 gamma=4.5 t-max=1.2",
		"initial=plus lattice=2x3x3 gamma=0.8 t-max=2.4",
		"initial=neel lattice=2x2x4 gamma=2.2 t-max=2.4",
		"initial=cat lattice=2x3x3 gamma=7 t-max=1.2",
	}},
	{"Frustrated", []string{
		"initial=up geometry=triangular lattice=3x6 j=-1 gamma=2.4 t-max=1.8",
		"initial=down geometry=triangular lattice=3x6 gamma=3.5 t-max=1.8",
		"initial=plus geometry=triangular lattice=3x5 j=-1 gamma=0.8 t-max=2.4",
		"initial=neel lattice=3x5 j=-1 gamma=1.5 t-max=3",
		"initial=cat geometry=kagome lattice=1x5 j=-1 gamma=4 t-max=2.4",
	}},
	{"Power laws", []string{
		"initial=up lattice=18 power=1.2 kac=true gamma=0.45 t-max=12",
		"initial=down lattice=3x6 power=2 kac=true gamma=1.5 t-max=6",
		"initial=plus lattice=14 boundary=open power=0.8 kac=true j=0 jx=1 jy=1 hz=0.4 t-max=9",
		"initial=neel lattice=16 power=2 kac=true gamma=0.3 t-max=12",
		"initial=cat lattice=3x5 power=3 kac=true gamma=0.6 t-max=9",
	}},
	{"All to all, 36 to 70", []string{
		"initial=up lattice=60 power=0 kac=true gamma=0.35 t-max=12",
		"initial=down lattice=44 power=0 kac=true gamma=1.2 hz=0.1 t-max=9",
		"initial=plus lattice=50 power=0 kac=true gamma=0.15 hz=0.2 t-max=9",
		"initial=up theta=1 lattice=36 power=0 kac=true jx=0.4 gamma=0.5 t-max=9",
		"initial=cat lattice=70 power=0 kac=true gamma=0.6 t-max=9",
	}},
	{"Driven", []string{
		"initial=up lattice=40 power=0 kac=true gamma=0.5+0.3*sin(t) t-max=9",
		"initial=down lattice=4x4 gamma=[[0,5],[2,1]] t-max=2.4",
		"initial=plus lattice=30 gamma=[[0,2],[3,0]] t-max=3",
		"initial=neel lattice=14 gamma=2*cos(2*t) t-max=3.6",
		"initial=cat lattice=40 period=1 j=[[0.5,2],[0.5,0]] gamma=[[0.5,0],[0.5,3]] t-max=3",
	}},
}

const rateSeeds, rateRows = 40, 12

// calibrateRates tallies λ by family, and again by start. It takes the start of one family's name, or none.
func calibrateRates(only ...string) {
	heading("Family", "Rows", "Trusted", "Within 2σ", "Beyond 4σ")
	byStart := map[string]tally{}
	rowsByStart := map[string]int{}
	for _, family := range rateFamilies {
		if len(only) > 0 && !strings.HasPrefix(family.name, only[0]) {
			continue
		}
		var whole tally
		for _, text := range family.quenches {
			s := settings(text + " observe=loschmidt samples=8192")
			ofQuench := tallyRates(s)
			log.Printf("%s: %s", text, ofQuench)
			whole.absorb(ofQuench)

			ofStart := byStart[s.Initial]
			ofStart.absorb(ofQuench)
			byStart[s.Initial] = ofStart
			rowsByStart[s.Initial] += rateSeeds * rateRows
		}
		fmt.Printf("| %s | %d | %s |\n", family.name, len(family.quenches)*rateSeeds*rateRows, whole)
	}
	for _, start := range []string{"up", "down", "plus", "neel", "cat"} {
		fmt.Printf("| All from `%s` | %d | %s |\n", start, rowsByStart[start], byStart[start])
	}
}

func tallyRates(s quench.Settings) (whole tally) {
	s.Every = math.Round(s.TMax/rateRows*1e6) / 1e6
	want := solve(s)
	bySeed := make([]outcome, rateSeeds)
	check(parallel.Tasks(context.Background(), rateSeeds, func(seed int) error {
		seeded := s
		seeded.Seed = uint64(seed)
		snapshot, _ := simulate(seeded, 1)
		bySeed[seed] = compareWith(snapshot, want)
		return nil
	}))
	for _, o := range bySeed {
		whole.absorb(o.trusted)
	}
	return whole
}
