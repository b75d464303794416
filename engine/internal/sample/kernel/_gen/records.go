package main

// This file repeats the layouts of package kernel's types, and its constants. That package cannot be imported: it
// does not build without this program's output. Its tests fail where the two disagree.

const (
	lanes       = 16
	scalarBytes = 4
	vecBytes    = lanes * scalarBytes

	rescalePeriod = 16
	zeroGuard     = 1e-10
	mostMean      = 0.7
)

// The fields and sizes of the records of vectors, in Vecs.
const (
	complexSize = 2

	spinorDown = 0
	spinorUp   = 2
	spinorSize = 4

	frameDown = 0
	frameUp   = 1
	frameSize = 3

	blochX    = 0
	blochY    = 2
	blochZ    = 4
	blochSize = 6

	ketPart    = 0
	braPart    = 2
	ketBraSize = 4

	weightMantissa = 0 // kernel.Scaled has the first two
	weightExponent = 2
	weightPending  = 3

	driveRe   = 0
	driveIm   = 1 // at the start of the step, and then at its end
	driveSize = 3

	relaxationSoftness = 0
	relaxationShare    = 1
	relaxationChange   = 2

	sumsExponent  = 0 // the sums of a kernel.PairFunc
	sumsMantissas = 1
)

// The fields and sizes of the records of scalars, in 32-bit words.
const (
	matrixRowSize = 2 * complexSize
	matrixSize    = 2 * matrixRowSize

	rotationRowSize = 3
	rotationSize    = 3 * rotationRowSize

	fieldSize = 3

	couplingReal      = 0
	couplingImaginary = 1
	couplingField     = 2
	couplingExtra     = 3

	pairedHalfEta = 0 // each for the real part, and then for the imaginary
	pairedTheta   = 2
	pairedField   = 4

	slotMean  = 0
	slotDrive = 1
	slotKeep  = 2
	slotNu    = 3
	slotSize  = 4

	guideDown  = 0
	guideUp    = 1
	guideCross = 2
	guideSize  = 4

	entryOffset      = 0 // of a row of kernel.Tier.Sparse
	entryCoefficient = 1
	entrySize        = 2

	termFirst       = 0 // of a sum of products
	termSecond      = 1
	termCoefficient = 2
	termSize        = 3
)
