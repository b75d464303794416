package quench

// Limits are round numbers that sit well above real use, and keep bad input from exhausting time or memory. Settings
// within them print to less than maxFileSize. docs/reference.md lists them.
const (
	// A file.
	maxFileSize  = 8 << 20
	maxMarks     = 500_000 // each of lines, commas, points and brackets, which set the cost of parsing
	maxDepth     = 4       // of nested lists and tables
	maxLooseLine = 4096    // bytes in a line that is not TOML
	maxAbout     = 1000    // bytes

	// Any number.
	minTime      = 1e-18
	maxMagnitude = 1e6 // of a time, place, angle or amplitude

	// The sites.
	maxAxes      = 3
	maxSites     = 4096
	maxPositions = 1024
	minDistance  = 1e-9

	// The Hamiltonian.
	maxPower        = 50
	maxStrength     = 1e15    // of a coupling or field, which leaves room for rad/s
	maxValues       = 300_000 // in all matrices and lists of the sites
	maxBonds        = 50_000
	maxFields       = 3 * maxSites
	maxPoints       = 50_000    // in all schedules that vary, together
	maxFormulaBytes = 1_000_000 // in all

	// The disorder.
	maxRealization  = 1e9
	maxRealizations = 1e7

	// The start.
	maxBranches    = 1024
	maxBranchSpins = 65_536 // branches × sites

	// The rows and columns.
	maxRows         = 100_001
	maxObservables  = 4096
	maxObserveBytes = 500_000
	maxColumns      = 16_384 // with each family written out
	maxDerived      = 256
	maxDerivedBytes = 200_000 // in all

	// The sampling.
	maxSamples = 1e15 // whole numbers are exact in float64 up to here
	minBatches = 2
	maxBatches = 1024
	minBlock   = 16
	maxBlock   = 4096
	minGauge   = 0.01
	maxGauge   = 100
	maxTile    = 12 // whose amplitudes take a megabyte for 16 pairs
)
