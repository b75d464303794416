// Package quench says what to simulate and how: the lattice, the Hamiltonian, the start, the
// observables and the sampling method. It reads and writes settings files.
package quench

import "weiss/engine/internal/model/geometry"

// Settings describes one run. Start from [Default] or a preset.
//
// The Hamiltonian is H = −Σ_bonds (J SᶻSᶻ + JX SˣSˣ + JY SʸSʸ) − Σ_sites (Gamma Sˣ + HY Sʸ + HZ Sᶻ)
// with S = σ/2, plus the terms of JN, HN, Bonds and Fields.
//
// Dt, Delay, Scheme, Noise, Estimator, Block and Batches may be left at their zero values;
// the engine then chooses them from Method and the Hamiltonian.
type Settings struct {
	About string // one line on what the quench shows

	Lattice  []int // side lengths; sites are numbered from 0, last axis fastest
	Sites    int   // number of sites when there is no Lattice
	Boundary Boundary

	J, JX, JY     Schedule
	Gamma, HY, HZ Schedule
	Bonds         []Bond
	Fields        []Field

	Initial string   // a named state, or one of "u d + -" per site
	States  []Branch // a sum of product states, in place of Initial

	TMax, Every float64
	Observe     []string // lower case, such as mx, energy, each_z, corr_zz or sx1*sy4; see [Settings.Columns]

	Weiss     Weiss
	Gauge     Schedule // the a of the paired field; empty leaves it to pilot runs
	Method    Method
	Dt        float64
	Delay     *float64
	Scheme    Scheme
	Noise     Noise
	Estimator Estimator
	Block     int // bras, and kets, in a full chunk of work; the blocks estimator pairs them all
	Paper     PaperDefaults

	Samples   int64
	Batches   int
	Seed      uint64
	CheckStep bool // repeat each trajectory at half the step, to measure the step's bias

	Geometry  Geometry     // of the Lattice, whose sides then count cells
	Edges     [][2]int     // the neighbours among Sites
	Positions [][3]float64 // in place of a Lattice; they need a Power

	Power  *float64 // couples every pair, and not only neighbours, by 1/r^Power
	Cutoff float64  // the largest such r, or 0 for none
	Kac    bool     // divides those couplings by the mean over sites of Σ 1/r^Power

	Units      Units
	JN, HN     Schedule // add −JN n n for coupled pairs and −HN n for sites, with n = Sᶻ + ½
	Formulas   Formulas
	Period     float64 // with which every Schedule repeats, or 0
	Theta, Phi float64 // turn every spin of the start by exp(−i Phi Sᶻ) exp(−i Theta Sʸ)

	Derived []Derived // more columns, after those of Observe
}

// Formulas stand in place of the schedules of the same names, which must then be empty. They are in
// lower case and in t, such as "2*cos(3*t)". Those of fields may also use a site's i, x, y and z.
type Formulas struct {
	J, JX, JY, JN, Gamma, HY, HZ, HN string
	// Bonds and Fields go by the index of the term, and may end early. An empty one leaves the term its schedule.
	Bonds, Fields []string
}

// Bond returns the formula of the bond with this index, which is empty if it has none.
func (f Formulas) Bond(index int) string { return *formulaAt(f.Bonds, index) }

// Field returns the formula of the field with this index, which is empty if it has none.
func (f Formulas) Field(index int) string { return *formulaAt(f.Fields, index) }

func formulaAt(formulas []string, index int) *string {
	if index < len(formulas) {
		return &formulas[index]
	}
	return new(string)
}

// PaperDefaults is the [paper] table: what Method "paper" uses for settings that are not given.
type PaperDefaults struct {
	Dt      float64
	Delay   *float64
	Noise   Noise
	Batches int
}

// Bond adds −J S^a_j S^b_k, where Sites is {j, k} and Axes is "ab". The axis n stands for Sᶻ + ½.
type Bond struct {
	Sites [2]int
	Axes  string
	J     Schedule
}

// Field adds −H S^Axis on one site.
type Field struct {
	Site int
	Axis string
	H    Schedule
}

// Branch is one product state of a superposition, with one of "u d + -" per site.
type Branch struct {
	Spins     string
	Amplitude complex128
}

// Boundary says whether the lattice wraps around: on all axes, or on each, as in "periodic,open".
type Boundary string

// The boundaries.
const (
	Periodic Boundary = "periodic"
	Open     Boundary = "open"
)

// Geometry is the kind of a lattice. Neighbours are 1 apart.
type Geometry string

// The geometries. All but Square have two axes, a₁ and a₂, that are 60° apart.
const (
	Square     Geometry = "" // also chains and cubes
	Triangular Geometry = "triangular"
	Honeycomb  Geometry = "honeycomb" // with sites at 0 and (a₁ + a₂)/3
	Kagome     Geometry = "kagome"    // with sites at 0, a₁/2 and a₂/2
)

// Units says what a spin operator means, in the Hamiltonian and in the observables.
type Units string

// The units.
const (
	UnitsSpin  Units = ""      // S = σ/2
	UnitsPauli Units = "pauli" // σ
)

// Weiss is the field that trajectories are sampled around.
type Weiss string

// The Weiss fields.
const (
	WeissResolved Weiss = "resolved"
	WeissAveraged Weiss = "averaged"
	WeissNone     Weiss = "none"
	WeissPaired   Weiss = "paired" // resolved from a bra and a ket that evolve together
	WeissGuided   Weiss = "guided" // towards the state that the Loschmidt amplitude ends in
	WeissAuto     Weiss = "auto"   // chosen by short pilot runs
)

// Method sets the defaults of Dt, Delay, Scheme, Noise and Estimator.
type Method string

// The methods.
const (
	MethodFast  Method = "fast"
	MethodPaper Method = "paper"
)

// Scheme is the integrator of one trajectory.
type Scheme string

// The schemes.
const (
	SchemeSplit Scheme = "split"
	SchemeHeun  Scheme = "heun"
	SchemeEuler Scheme = "euler"
)

// Noise is the factorisation O Oᵀ = J of the couplings.
type Noise string

// The noises.
const (
	NoiseSpectral Noise = "spectral"
	NoiseBond     Noise = "bond"
)

// Estimator is the way trajectories are combined into expectation values.
type Estimator string

// The estimators.
const (
	EstimatorAuto   Estimator = "auto"
	EstimatorPairs  Estimator = "pairs"
	EstimatorBlocks Estimator = "blocks"
	EstimatorState  Estimator = "state"
)

// Default returns the settings that a file or flags start from. It has no lattice.
func Default() Settings {
	return Settings{
		Boundary: Periodic,
		J:        Constant(1),
		Initial:  "down",
		TMax:     2,
		Every:    0.1,
		Observe:  []string{"mx", "my", "mz"},
		Weiss:    WeissAuto,
		Method:   MethodFast,
		Samples:  100_000,
		Seed:     1,
	}
}

// SiteCount returns the number of spins.
func (s Settings) SiteCount() int {
	if len(s.Lattice) == 0 {
		return max(s.Sites, len(s.Positions))
	}
	count := geometry.Lattice{Kind: string(s.Geometry)}.CellSites()
	for _, side := range s.Lattice {
		count *= side
	}
	return count
}
