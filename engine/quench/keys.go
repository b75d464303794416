package quench

import (
	"errors"
	"math"
	"slices"
)

// Key describes one setting that is both a flag and a TOML key.
type Key struct {
	Name, Help string
	Form       string   // stands for the value in help, such as N or T; empty for a switch
	Choices    []string // all its values, if they are few
}

// Keys lists the settings that are both flags and TOML keys, in the order of a settings file.
func Keys() []Key {
	keys := make([]Key, len(settingKeys))
	for i, p := range settingKeys {
		keys[i] = p.Key
		keys[i].Choices = slices.Clone(p.Choices)
	}
	return keys
}

// settingKeys declares each setting once, for flags, files, forms and differences. Keys are also assigned in this
// order, so one that needs another comes after it.
var settingKeys = properties[Settings]{
	bind("about", aboutCodec, func(s *Settings) *string { return &s.About }).
		withHelp("one line on what the quench shows"),

	// The sites.
	bind("lattice", latticeCodec, func(s *Settings) *[]int { return &s.Lattice }).
		withHelp("side lengths, such as 9, 7x7 or 5x5x5").
		replacing(keepOnlyLattice, Settings.hasLattice),
	bind("sites", whole[int](1, maxSites), func(s *Settings) *int { return &s.Sites }).
		withHelp("number of sites, in place of a lattice").
		replacing(keepOnlyGraph, Settings.isGraph),
	fromFiles(bind("edges", edgesCodec, func(s *Settings) *[][2]int { return &s.Edges }), asRows).
		withHelp("neighbours among the sites, such as [[0, 1], [1, 2]]"),
	fromFiles(bind("positions", positionsCodec, func(s *Settings) *[][3]float64 { return &s.Positions }), asPositions).
		withHelp("[[x, y], ...] or three numbers each, in place of a lattice").
		replacing(keepOnlyPositions, Settings.hasPositions),
	bind("geometry", geometryCodec, func(s *Settings) *Geometry { return &s.Geometry }).
		withHelp("kind of lattice").
		needing(aLattice),
	bind("boundary", boundaryCodec, func(s *Settings) *Boundary { return &s.Boundary }).
		withHelp("whether the lattice wraps around, or each axis, as in periodic,open").
		needing(aLattice),

	// The Hamiltonian.
	bindCoupling("j", (*Settings).j).
		withHelp("coupling of neighbours along z: a number, points in time, a formula in t, i, k, dx, r, or @FILE"),
	bindCoupling("jx", (*Settings).jx).
		withHelp("coupling of neighbours along x"),
	bindCoupling("jy", (*Settings).jy).
		withHelp("coupling of neighbours along y"),
	bindField("gamma", (*Settings).gamma).
		withHelp("transverse field, along x: a number, [[t, value], ...], a formula in t, i, x, y, z, or @FILE"),
	bindField("hy", (*Settings).hy).
		withHelp("field along y"),
	bindField("hz", (*Settings).hz).
		withHelp("field along z"),
	bindCoupling("jn", (*Settings).jn).
		withHelp("coupling of neighbours' n = Sz + 1/2; with it, j defaults to 0").
		unwrittenIf("0"),
	bindField("hn", (*Settings).hn).
		withHelp("field on n = Sz + 1/2").
		unwrittenIf("0"),
	bind("power", powerCodec, func(s *Settings) **float64 { return &s.Power }).
		withHelp("couple every pair by 1/r^power"),
	bind("cutoff", cutoffCodec, func(s *Settings) *float64 { return &s.Cutoff }).
		withHelp("largest r that power couples"),
	bind("kac", switchCodec, func(s *Settings) *bool { return &s.Kac }).
		withHelp("divide the couplings by a site's mean sum of 1/r^power").
		unwrittenIf("false"),
	bind("period", periodCodec, func(s *Settings) *float64 { return &s.Period }).
		withHelp("time after which every list of points repeats"),
	bind("units", unitsCodec, func(s *Settings) *Units { return &s.Units }).
		withHelp("whether H and the observables are in S or in sigma = 2S"),

	// The start.
	bind("initial", initialCodec, func(s *Settings) *string { return &s.Initial }).
		withHelp("down, up, plus, minus, neel, cat, or a pattern of u d + - that fills the sites").
		replacing(dropStates, Settings.usesInitial),
	fromFiles(bindAngle("theta", (*Settings).theta), asSiteValues).
		withHelp("turn the start about y, in radians: a number, or a formula in i, x, y, z"),
	fromFiles(bindAngle("phi", (*Settings).phi), asSiteValues).
		withHelp("then turn it about z"),

	// The disorder.
	bind("filling", fillingCodec, func(s *Settings) *float64 { return &s.Filling }).
		withHelp("share of the sites to keep, chosen at random").
		unwrittenIf("1"),
	bind("realization", whole[int64](0, maxRealization), func(s *Settings) *int64 { return &s.Realization }).
		withHelp("which draw of the vacancies, and of uniform(a, b) and normal(mean, sd) in formulas").
		unwrittenIf("0"),
	bind("realizations", realizationsCodec, func(s *Settings) *int64 { return &s.Realizations }).
		withHelp("average this many draws, from realization on; samples is for each").
		unwrittenIf("1"),

	// The rows and columns.
	bind("t-max", timeCodec, func(s *Settings) *float64 { return &s.TMax }).
		withHelp("last time"),
	bind("every", timeCodec, func(s *Settings) *float64 { return &s.Every }).
		withHelp("spacing of rows from t = 0"),
	bind("observe", observeCodec, func(s *Settings) *[]string { return &s.Observe }).
		withHelp("any of mx, my, mz, mn, xx, yy, zz, nn, energy, loschmidt, sz0, sx1*sy4, n3, " +
			"each_z, staggered_z, variance_z, corr_zz, squeezing"),
	bind(derivedKey, derivedCodec, func(s *Settings) *[]Derived { return &s.Derived }).
		withHelp("more columns, such as conn=<sz0*sz3>-<sz0>*<sz3>; part several with semicolons"),

	// The sampling.
	bind("weiss", weissCodec, func(s *Settings) *Weiss { return &s.Weiss }).
		withHelp("Weiss field"),
	bind("gauge", gaugeCodec, func(s *Settings) *Schedule { return &s.Gauge }).
		withHelp("how the paired field shares its noise: a number near 1, or points in time"),
	bind("tile", tileCodec, func(s *Settings) *int { return &s.Tile }).
		withHelp("most sites that the paired field solves exactly together; 1, or auto with a gauge, is single spins"),
	bind("method", methodCodec, func(s *Settings) *Method { return &s.Method }).
		withHelp("sets the defaults of dt, delay, scheme, noise and estimator"),
	bind("dt", stepCodec, func(s *Settings) *float64 { return &s.Dt }).
		withHelp("time-step"),
	bind("delay", delayCodec, func(s *Settings) **float64 { return &s.Delay }).
		withHelp("delay of the resolved Weiss field, in time units"),
	bind("scheme", schemeCodec, func(s *Settings) *Scheme { return &s.Scheme }).
		withHelp("integrator"),
	bind("noise", noiseCodec, func(s *Settings) *Noise { return &s.Noise }).
		withHelp("factorisation of the couplings"),
	bind("estimator", estimatorCodec, func(s *Settings) *Estimator { return &s.Estimator }).
		withHelp("way to combine trajectories"),
	bind("block", blockCodec, func(s *Settings) *int { return &s.Block }).
		withHelp("bras, and kets, in one block of the blocks estimator"),
	bind("samples", whole[int64](1, maxSamples), func(s *Settings) *int64 { return &s.Samples }).
		withHelp("trajectories in all, such as 1e6"),
	bind("batches", batchesCodec, func(s *Settings) *int { return &s.Batches }).
		withHelp("groups of trajectories for the error bars"),
	bind("seed", whole[uint64](0, math.MaxUint64), func(s *Settings) *uint64 { return &s.Seed }).
		withHelp("seed of the noise"),
	bind("check-step", switchCodec, func(s *Settings) *bool { return &s.CheckStep }).
		withHelp("measure the step's bias with a half step on the same noise"),
}

// The settings that are one of a few names.
var (
	geometryCodec  = choiceOrZero("square", Triangular, Honeycomb, Kagome)
	unitsCodec     = choiceOrZero("spin", UnitsPauli)
	weissCodec     = choice(WeissAuto, WeissResolved, WeissAveraged, WeissNone, WeissPaired, WeissGuided)
	methodCodec    = choice(MethodFast, MethodPaper)
	schemeCodec    = optional(choice(SchemeSplit, SchemeHeun, SchemeEuler), "auto")
	noiseCodec     = optional(choice(NoiseSpectral, NoiseBond), "auto")
	estimatorCodec = optional(choice(EstimatorAuto, EstimatorPairs, EstimatorBlocks, EstimatorState), "default")
)

var (
	errNeedsLattice = errors.New("needs a lattice")
	errNeedsPairs   = errors.New("needs a lattice; with sites, list the edges, or give a matrix or [[bond]] tables")

	// A lattice may still be to come, as from a flag, so only what stands in its place fails this.
	aLattice = requirement[Settings]{
		isMet:    func(s Settings) bool { return !s.isGraph() && !s.hasPositions() },
		refusal:  errNeedsLattice,
		defaults: Default(),
	}
	pairsOfSites = requirement[Settings]{
		isMet:    Settings.hasPairs,
		refusal:  errNeedsPairs,
		defaults: Default(),
		isSpared: isMatrixText,
	}
)

// isMatrixText takes a coupling as it is printed. A matrix names its own pairs.
func isMatrixText(text string) bool {
	items, isList := value{text: text}.list()
	return isList && len(items[0].items) != 2
}

func keepOnlyLattice(s *Settings) {
	s.Sites = 0
	s.Edges = nil
	s.Positions = nil
}

func keepOnlyGraph(s *Settings) {
	s.Lattice = nil
	s.Positions = nil
}

func keepOnlyPositions(s *Settings) {
	s.Lattice = nil
	s.Sites = 0
	s.Edges = nil
}

func dropStates(s *Settings) { s.States = nil }
