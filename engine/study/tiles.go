package main

import (
	"fmt"

	"weiss/engine/quench"
)

// tiles compares single spins with the tiles that the pilots choose, at 10⁵ samples.
func tiles() {
	const fromPlus = "initial=plus observe=mx every=0.05 "
	const heisenberg = "gamma=0 initial=neel observe=staggered_z "
	heading("Quench", "Single spins", "By default", "Its `tile`", "Its seconds")
	for _, c := range []struct {
		name string
		quench.Settings
	}{
		{"12×12, plus, Γ = 1.522", settings(fromPlus + "lattice=12x12 gamma=1.522 t-max=2.5")},
		{"`critical` (11×11)", settings("critical")},
		{"10×10, plus, Γ = 0.152", settings(fromPlus + "lattice=10x10 gamma=0.152 t-max=4")},
		{"8×8 Heisenberg, Néel", settings(heisenberg + "lattice=8x8 jx=1 jy=1 t-max=1 every=0.05")},
		{"8×8 XY, plus", settings(fromPlus + "lattice=8x8 j=0 jx=1 jy=1 gamma=0 t-max=1.5")},
		{"`dipolar`, Mx", settings("dipolar observe=mx t-max=1.2")},
		{"Ring of 100, plus, Γ = 0.5", settings(fromPlus + "lattice=100 gamma=0.5 t-max=6")},
		{
			"Heisenberg ring of 48, bonds 1 and 0.2 in turn, Néel",
			dimerised(settings(heisenberg + "lattice=48 j=0.2 jx=0.2 jy=0.2 t-max=8 every=0.1")),
		},
		{"6×6×6, plus, Γ = 2.5", settings(fromPlus + "lattice=6x6x6 gamma=2.5 t-max=1.6")},
		{
			"Rydberg atoms on 8×8, V = 5Ω, from down",
			settings("lattice=8x8 power=6 jn=-5 gamma=-1 hn=1 initial=down observe=mz t-max=2 every=0.05"),
		},
	} {
		c.Samples = 100_000
		single := c.Settings
		single.Tile = 1
		without, _ := simulate(single, 0)
		with, seconds := simulate(c.Settings, 0)
		fmt.Printf("| %s | %s | %s | %d | %.1f |\n",
			c.name, trustedAndSharp(without), trustedAndSharp(with), with.Settings.Tile, seconds)
	}
}

// dimerised raises every other bond of a Heisenberg ring by 0.8.
func dimerised(s quench.Settings) quench.Settings {
	for site := 0; site < s.SiteCount(); site += 2 {
		for _, axes := range []string{"xx", "yy", "zz"} {
			s.Bonds = append(s.Bonds, quench.Bond{Sites: [2]int{site, site + 1}, Axes: axes, J: quench.Constant(0.8)})
		}
	}
	return s
}
