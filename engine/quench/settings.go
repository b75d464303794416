package quench

// Settings describes one run. Start from [Default] or a preset.
//
// With S = σ/2, the Hamiltonian is
//
//	H = −Σ_bonds (J SᶻSᶻ + JX SˣSˣ + JY SʸSʸ) − Σ_sites (Gamma Sˣ + HY Sʸ + HZ Sᶻ)
//
// plus the terms of JN, HN, Bonds and Fields. The sites are given in one of three ways: as a Lattice, as a number of
// Sites with any Edges between them, or as Positions.
//
// Dt, Delay, Scheme, Noise, Estimator, Block and Batches may be left at their zero values;
// the engine then chooses them from Method and the Hamiltonian.
type Settings struct {
	About string // one line on what the quench shows

	Lattice  []int    // side lengths; sites are numbered from 0, last axis fastest
	Sites    int      // number of sites when there is no Lattice
	Boundary Boundary // of the Lattice

	J, JX, JY     Schedule // couplings of neighbours along z, x and y
	Gamma, HY, HZ Schedule // fields on every site along x, y and z
	Bonds         []Bond   // further couplings, each of two sites
	Fields        []Field  // further fields, each on one site

	Initial string   // down, up, plus, minus, neel, cat, or a pattern of "u d + -" that fills the sites
	States  []Branch // a sum of product states, in place of Initial

	TMax, Every float64  // the last time, and the spacing of rows from t = 0
	Observe     []string // lower case, such as mx, energy, each_z, corr_zz or sx1*sy4; see [Settings.Columns]

	Weiss     Weiss
	Gauge     Schedule // how the paired field shares its noise, near 1; empty leaves it to pilot runs
	Method    Method
	Dt        float64  // the time-step, which a schedule may shorten
	Delay     *float64 // of the resolved Weiss field, in time units
	Scheme    Scheme
	Noise     Noise
	Estimator Estimator
	Block     int // bras, and kets, in a full chunk of work; the blocks estimator pairs them all
	Paper     PaperDefaults

	// Vary holds the sweep that a settings file asks for, as texts such as "gamma=0.5:3:0.25". It is for the commands,
	// which run each point with settings of its own. The engine ignores it, and it is not written out.
	Vary []string

	// Tile is the most sites that the paired field solves exactly together. 0 leaves it to pilot runs, or with a
	// Gauge means single spins.
	Tile int

	Samples   int64  // trajectories in all, forward and backward both counted
	Batches   int    // groups of trajectories, whose scatter gives the error bars
	Seed      uint64 // of the noise
	CheckStep bool   // repeat each trajectory at half the step, to measure the step's bias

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

	Values  Values
	Filling float64 // the share of the sites that is kept, chosen at random; 0 keeps all
	// Realization numbers the draw of the vacancies, and of uniform and normal in formulas. Realizations averages so
	// many from that one on, with Samples for each. 0 is one draw.
	Realization, Realizations int64
}

// Formulas stand in place of the schedules of the same names, which must then be empty. They are in
// lower case and in t, such as "2*cos(3*t)". Those of fields may also use a site's i, x, y and z, and those of
// couplings a pair's i, k, x, y, z, dx, dy, dz and r. All may call uniform(a, b) and normal(mean, sd).
type Formulas struct {
	J, JX, JY, JN, Gamma, HY, HZ, HN string
	// Bonds and Fields go by the index of the term, and may end early. An empty one leaves the term its schedule.
	Bonds, Fields []string
	// Theta and Phi are in a site's variables, without t.
	Theta, Phi string
}

// Bond returns the formula of the bond with this index, which is empty if it has none.
func (f Formulas) Bond(index int) string { return formulaAt(f.Bonds, index) }

// Field returns the formula of the field with this index, which is empty if it has none.
func (f Formulas) Field(index int) string { return formulaAt(f.Fields, index) }

func formulaAt(formulas []string, index int) string {
	if index < len(formulas) {
		return formulas[index]
	}
	return ""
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

// Field adds −H S^Axis on one site. The Axis is x, y, z, or n for Sᶻ + ½.
type Field struct {
	Site int
	Axis string
	H    Schedule
}

// Branch is one product state of a superposition, with one of "u d + -" per site, where ± is (↓ ± ↑)/√2.
// The amplitudes need not be normalised.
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

// Weiss is the field that trajectories are sampled around. Any leaves the mean over all trajectories exact, and a
// good one lets their weights spread more slowly.
type Weiss string

// The Weiss fields.
const (
	WeissResolved Weiss = "resolved" // from each trajectory's own spins
	WeissAveraged Weiss = "averaged" // from the mean over trajectories
	WeissNone     Weiss = "none"
	WeissPaired   Weiss = "paired" // resolved from a bra and a ket that evolve together
	WeissGuided   Weiss = "guided" // towards the state that the Loschmidt amplitude ends in
	WeissAuto     Weiss = "auto"   // chosen by short pilot runs
)

// Method sets the defaults of Dt, Delay, Scheme, Noise and Estimator.
type Method string

// The methods.
const (
	MethodFast  Method = "fast"  // the split step, with a step that suits the Hamiltonian
	MethodPaper Method = "paper" // the paper's integrator and estimator; see [PaperDefaults]
)

// Scheme is the integrator of one trajectory.
type Scheme string

// The schemes.
const (
	SchemeSplit Scheme = "split" // exact steps under the couplings and the fields in turn
	SchemeHeun  Scheme = "heun"  // the paper's Stratonovich–Heun
	SchemeEuler Scheme = "euler" // Ito Euler–Maruyama
)

// Noise is the factorisation O Oᵀ = J of the couplings.
type Noise string

// The noises.
const (
	NoiseSpectral Noise = "spectral" // O = V√Λ, from the eigenvectors and eigenvalues of J
	NoiseBond     Noise = "bond"     // each bond has noise of its own
)

// Estimator is the way trajectories are combined into expectation values.
type Estimator string

// The estimators.
const (
	EstimatorAuto   Estimator = "auto"   // chosen by the engine
	EstimatorPairs  Estimator = "pairs"  // each bra with one ket, as in the paper
	EstimatorBlocks Estimator = "blocks" // every bra of a block with every ket
	EstimatorState  Estimator = "state"  // sums trajectories into the whole state, on up to 16 sites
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
