package kernel

// tierGo returns the twins. A kernel for a special case has the general one's twin.
func tierGo() *Tier {
	t := &Tier{
		Name: "go",

		Normals: normals,
		Spread:  spread,
		Sparse:  sparse,

		RotateSpins:       rotate,
		RotateSpinsAboutX: rotate,

		Drive:        drive,
		DriveInOrder: drive,
		Heun:         heun(3),
		HeunAlongZ:   heun(1),

		Renormalize: renormalize,
		Project:     project,

		Overlap:      overPairs(overlap, false),
		OverlapAll:   overPairs(overlap, true),
		Magnetize:    overPairs(magnetize, false),
		MagnetizeAll: overPairs(magnetize, true),
		Correlate:    overPairs(correlate, false),
		CorrelateAll: overPairs(correlate, true),
		Expand:       expand,
		Outer:        outer,

		CentreMeans:       centreMeans,
		PairedKickInField: pairedKickInField,
		RotateBloch:       rotateBloch,
		RotateBlochAboutX: rotateBloch,
		ObserveBloch:      observeBloch,
		SumProducts:       sumProducts,

		TileFactors:   tileFactors,
		PhaseTile:     phaseTile,
		TileMeans:     tileMeans,
		NormalizeTile: normalizeTile,
		TileBloch:     tileBloch,

		Precess: precess,

		GuidedKickInField:  guidedKickInField,
		RotateGuided:       rotateGuided,
		RotateGuidedAboutX: rotateGuided,
		RelaxMeans:         relaxMeans,
	}

	for width := NarrowestFold; width <= WidestFold; width++ {
		t.Fold[width] = fold(width)
	}
	for length := 2; length <= LongestRing; length++ {
		t.Ring[length] = ring(length)
	}
	for radix := 2; radix <= LargestRadix; radix++ {
		t.Butterfly[radix] = butterfly(radix)
	}
	for together := 1; together <= MostTurned; together++ {
		t.TurnTile[together] = turnTile(together)
		t.TurnTileAboutX[together] = turnTile(together)
	}
	t.Kick[1] = kick
	for degree := 2; degree <= LargestDegree; degree += 2 {
		t.Gather[degree] = gather
		t.Kick[degree] = kick
		t.PairedKick[degree] = pairedKick
		t.GuidedKick[degree] = guidedKick
	}
	return t
}
