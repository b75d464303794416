package kernel

// The sizes for which there are kernels.
const (
	LargestDegree = 6 // neighbours of a site, as on the cubic and triangular lattices
	NarrowestFold = 2
	WidestFold    = 5 // its ten sums fit, with their inputs, in the 16 registers of AVX2
	LongestRing   = 10
	LargestRadix  = 5
	MostTurned    = 2 // sites of a tile at once, whose four amplitudes fit in the registers of AVX2
)

// Tier is the kernels for one kind of processor. The assembly checks no bounds: unless said,
// every slice must have an element for each site. The arrays are nil at sizes that have no kernel.
type Tier struct {
	Name string

	// Noise and linear maps.

	// Normals sets out[i] to a standard normal times scales[i], by Box and Muller's method from
	// 31 bits, so that tails reach 6.6σ. len(out) is even.
	Normals func(out []Vec, scales []float32, stream *Stream)
	// Spread sets all lanes of out[i] to values[i].
	Spread func(out []Vec, values []float32)
	// Sparse multiplies by a matrix. For each element of out, rows holds a count and then that many
	// pairs of an offset into in and a coefficient.
	Sparse func(out, in []Vec, rows []int32)
	// Gather[D] sets each element of out to the sum of the D elements of in whose offsets neighbours
	// lists, for D of 2, 4 or 6.
	Gather [LargestDegree + 1]func(out, in []Vec, neighbours []int32)
	// Fold[W] multiplies by a matrix with mirror symmetry, in tiles of 2W outputs.
	Fold [WidestFold + 1]FoldFunc
	// Ring[L] sums Fourier series on rings of L sites, for L from 2.
	Ring [LongestRing + 1]RingFunc
	// Butterfly[R] is a pass of a fast Fourier transform, for a radix R from 2.
	Butterfly [LargestRadix + 1]ButterflyFunc

	// The split step.

	// Kick[D] writes exp(κ(Sᶻ − m) + ig(Sᶻ − m/2)) as a factor for the weight and one for the up part
	// of each site, which replaces its noise. g is Field times the sum of the D elements of
	// field whose offsets neighbours lists, for D of 1, 2, 4 or 6. The coupling is in the units of
	// Weight.Pending, to whose real part its Extra is added.
	Kick [LargestDegree + 1]func(noise []Vec, weight *Weight, mean, field []Vec, neighbours []int32, coupling *Coupling)
	// RotateSpins applies Kick's factors and then rotations[site], and sets next to ⟨Sᶻ⟩.
	RotateSpins RotateFunc
	// RotateSpinsAboutX is RotateSpins where every rotation is 1 + iτσˣ.
	RotateSpinsAboutX RotateFunc

	// The paper's disentangled equations.

	// Drive finds the drives of one set of couplings, and gives the weight their terms without a
	// spin operator, with Extra·Nu·(¼ − m²) averaged over the step.
	Drive DriveFunc
	// DriveInOrder is Drive where slot i replaces drive i and reads mean i, and Extra is zero.
	DriveInOrder DriveFunc
	// Heun steps ξ in the patch of the nearer pole. drives, and ⟨S⟩ in next, have three axes for
	// each site.
	Heun HeunFunc
	// HeunAlongZ is Heun where drives and next have the z axis alone.
	HeunAlongZ HeunFunc

	// Weights.

	// Renormalize moves powers of two from the spinors into the weight, and clears its Pending.
	Renormalize func(spins []Spinor, weight *Weight)
	// Project writes renormalized spinors, times rotations[site], as frames with their weight and its ln|·|.
	Project func(frames []Frame, scaled *Scaled, logW *Vec, spins []Spinor, weight *Weight, rotations []Matrix)

	// Matrix elements.

	// Overlap adds ⟨bra|ket⟩.
	Overlap, OverlapAll PairFunc
	// Magnetize adds ⟨bra|ket⟩ and ⟨bra|number of down spins|ket⟩.
	Magnetize, MagnetizeAll PairFunc
	// Correlate adds ⟨bra|O|ket⟩ for each operator. terms holds their number and then, for each, a
	// count and that many triples: two offsets into ratios and a coefficient. ratios is scratch,
	// with the identity first and then Sˣ, Sʸ and Sᶻ for each site.
	Correlate, CorrelateAll PairFunc
	// Expand multiplies each in[g] by the two parts of the frame that lies g·stride bytes on.
	Expand func(down, up, in []Complex, frames []Frame, stride int)
	// Outer sets sums[2r + c] to Σ_g row_r[g]·column_c[g].
	Outer func(sums, row0, row1, column0, column1 []Complex)

	// The paired field.

	// CentreMeans moves the Weiss field by half of the kick that two draws of noise will give.
	CentreMeans func(means, first, second []Vec, coupling *PairedCoupling)
	// PairedKick[D] kicks pairs along z, given two draws of noise. means holds the real and imaginary
	// Weiss field of each site, and h is the sum of the D of them whose offsets neighbours lists, for
	// D of 2, 4 or 6.
	PairedKick [LargestDegree + 1]func(
		spins []Bloch, weight *Weight, first, second, means []Vec, neighbours []int32, coupling *PairedCoupling,
	)
	// PairedKickInField is PairedKick with the two parts of h given.
	PairedKickInField func(
		spins []Bloch, weight *Weight, first, second, means, field, imaginary []Vec, coupling *PairedCoupling,
	)
	// RotateBloch applies rotations[site], and sets means to z/2, clipped to MostMean.
	// RotateBlochAboutX is for rotations that all leave x alone.
	RotateBloch, RotateBlochAboutX RotateBlochFunc
	// ObserveBloch writes rotations[site] times each vector as three values, and their three totals.
	ObserveBloch func(values, totals []Complex, spins []Bloch, rotations []Rotation)
	// SumProducts sets each element of out to a sum of products of two values. terms holds, for each,
	// a count and that many triples: two offsets into values and a coefficient.
	SumProducts func(out, values []Complex, terms []int32)

	// Tiles of the paired field. All but the first take one tile.

	// TileFactors is PairedKickInField, with the kick written as a factor for each site's up part.
	TileFactors func(
		factors []KetBra, weight *Weight, first, second, means, field, imaginary []Vec, coupling *PairedCoupling,
	)
	// PhaseTile applies a diagonal operator. out may be in.
	PhaseTile func(out, in []KetBra, phases []complex64)
	// TurnTile[S] applies the factors and then the rotations of a multiple of S sites, S at a time.
	// TurnTileAboutX is for rotations that are all 1 + iτσˣ.
	TurnTile, TurnTileAboutX [MostTurned + 1]TurnTileFunc
	// TileMeans sets the Weiss field of a tile's c sites. scratch has room for half of the amplitudes.
	// counts holds 2^(c−1), then c − 1, and then 2^(c−2), …, 1.
	TileMeans func(means []Vec, amplitudes []KetBra, scratch []Complex, counts []int32)
	// NormalizeTile moves ⟨bra|ket⟩ into the weight.
	NormalizeTile func(amplitudes []KetBra, weight *Weight)
	// TileBloch finds one site's Bloch vector. table is that of TurnTile[1] for the site.
	TileBloch func(spin *Bloch, amplitudes []KetBra, table []int32)

	// The Wigner approximation.

	// Precess turns real spins about z by π·halfTurns[0] times their field, applies rotations[site], and sets means to
	// z/2. Each Bloch holds two groups, one in its real parts and one in its imaginary parts, and so do the means.
	Precess func(spins []Bloch, means, field, imaginary []Vec, rotations []Rotation, halfTurns []float32)

	// The guided field.

	// GuidedKick[D] is Kick for a complex Weiss field, laid out as for PairedKick. The coupling is in
	// natural units, but for its Extra.
	GuidedKick [LargestDegree + 1]func(noise []Vec, weight *Weight, means []Vec, neighbours []int32, coupling *Coupling)
	// GuidedKickInField is GuidedKick with the two parts of the field given.
	GuidedKickInField func(noise []Vec, weight *Weight, means, field, imaginary []Vec, coupling *Coupling)
	// RotateGuided and RotateGuidedAboutX are RotateSpins and RotateSpinsAboutX with the guided means.
	RotateGuided, RotateGuidedAboutX RotateGuidedFunc
	// RelaxMeans moves means by a share of their distance from the m of [Guide], where each lane has a bra
	// of its own. The bras are conjugated already, and of any length.
	RelaxMeans func(means []Vec, bras, kets []Spinor, relaxation *Relaxation)
}

// FoldFunc sets W pairs of outputs E ± O at a time, where E sums the even inputs and O the odd. tiles holds the
// number of such tiles, and then for each:
//
//	its number of pairs of inputs
//	where its coefficients start, in bytes
//	for each pair of inputs, the offsets of the even and the odd one
//	for each pair of outputs, the offsets of E + O and E − O
//
// Each pair of inputs takes W coefficients for the sums E and then W for the sums O.
type FoldFunc func(work []Vec, tiles []int32, coefficients []float32)

// RingFunc sums Fourier series. lines holds, for each ring, the offsets of the amplitudes of
// 1, cos x, sin x, cos 2x, … and then those of the sums. The sums may replace the amplitudes.
type RingFunc func(work []Vec, lines []int32)

// ButterflyFunc transforms sets of R complex numbers, each of which is two neighbouring elements of work. table holds
// the number of sets, and then for each the offsets of its inputs, those of its outputs, and the real and imaginary
// parts of R − 1 twiddles. A set's outputs may replace its inputs.
type ButterflyFunc func(work []Vec, table []int32)

// TurnTileFunc ends a stage of a tile. For each S sites, table holds a count and then that many sets of 2^S
// offsets: those of the amplitudes that differ only on these sites, in order.
type TurnTileFunc func(amplitudes, factors []KetBra, rotations []Matrix, table []int32)

// RotateFunc ends a stage of the split step.
type RotateFunc func(spins []Spinor, factors, next []Vec, rotations []Matrix)

// RotateBlochFunc ends a stage of the paired step.
type RotateBlochFunc func(spins []Bloch, means []Vec, rotations []Rotation)

// RotateGuidedFunc ends a stage of the guided step.
type RotateGuidedFunc func(spins []Spinor, factors, means []Vec, rotations []Matrix, guides []Guide)

// DriveFunc prepares a step of the disentangled equations, from the Weiss field m and its sums h at both ends.
type DriveFunc func(
	drives []Drive, weight *Weight, noise, mean0, mean1, field0, field1 []Vec, slots []Slot, coupling *Coupling,
)

// HeunFunc is a step of the disentangled equations.
type HeunFunc func(spins []Spinor, weight *Weight, drives []Drive, next []Vec, fields []Field, blend *Blend)

// PairFunc adds weighted matrix elements to sums: an exponent of two, then a real and an imaginary
// mantissa for each. A ket meets the bra in its lane or, in the kernels named All, every bra.
type PairFunc func(
	sums []Vec, bra []Frame, braWeight *Scaled, ket []Frame, ketWeight *Scaled, ratios []Complex, terms []int32,
)
