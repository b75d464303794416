package kernel

import (
	"fmt"
	"os"
	"strings"
)

// Tier is the kernels for one kind of processor. The assembly checks no bounds: unless said,
// every slice must have an element for each site.
type Tier struct {
	Name string

	// Normals sets out[i] to a standard normal times scales[i], by Box and Muller's method from
	// 31 bits, so that tails reach 6.6σ. len(out) is even.
	Normals func(out []Vec, scales []float32, stream *Stream)
	// Spread sets all lanes of out[i] to values[i].
	Spread func(out []Vec, values []float32)
	// Sparse multiplies by a matrix. For each element of out, rows holds a count and then that many
	// pairs of an offset into in and a float32's bits.
	Sparse func(out, in []Vec, rows []int32)
	// Gather[D] sets each element of out to the sum of the D elements of in whose offsets neighbours
	// lists, for D of 2, 4 or 6.
	Gather [7]func(out, in []Vec, neighbours []int32)
	// Fold[W] multiplies by a matrix with mirror symmetry, in tiles of 2W outputs, for W from 2 to 5.
	// tiles holds their number and then, for each: a count, an offset into coefficients, count pairs
	// of offsets of an even and an odd input, and W pairs of offsets for E + O and E − O. Each pair
	// of inputs takes W coefficients for the sums E and then W for the sums O.
	Fold [6]func(work []Vec, tiles []int32, coefficients []float32)
	// Ring[L] sums Fourier series on rings of L sites, for L from 2 to 10. lines holds, for each, the
	// offsets of the amplitudes of 1, cos x, sin x, cos 2x, … and then those of the L sums.
	Ring [11]func(work []Vec, lines []int32)

	// Kick[D] writes exp(κ(Sᶻ − m) + ig(Sᶻ − m/2)) as a factor for the weight and one for the up part
	// of each site, which replaces its noise p and q. g is Field times the sum of the D elements of
	// field whose offsets neighbours lists, for D of 1, 2, 4 or 6. The coupling is in the units of
	// Weight.Pending, to whose real part its Extra is added.
	Kick [7]func(noise []Vec, weight *Weight, mean, field []Vec, neighbours []int32, coupling *Coupling)
	// RotateSpins applies Kick's factors and then rotations[site], and sets next to ⟨Sᶻ⟩.
	RotateSpins RotateFunc
	// RotateSpinsAboutX is RotateSpins where every rotation is 1 + iτσˣ.
	RotateSpinsAboutX RotateFunc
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
	// Renormalize moves powers of two from the spinors into the weight, and clears its Pending.
	Renormalize func(spins []Spinor, weight *Weight)

	// Project writes renormalized spinors, times rotations[site], as frames with their weight and its ln|·|.
	Project func(frames []Frame, scaled *Scaled, logW *Vec, spins []Spinor, weight *Weight, rotations []Matrix)
	// Overlap adds ⟨bra|ket⟩.
	Overlap, OverlapAll PairFunc
	// Magnetize adds ⟨bra|ket⟩ and ⟨bra|number of down spins|ket⟩.
	Magnetize, MagnetizeAll PairFunc
	// Correlate adds ⟨bra|O|ket⟩ for each operator. terms holds their number and then, for each, a
	// count and that many triples: two offsets into ratios and a float32's bits. ratios is scratch,
	// with the identity first and then Sˣ, Sʸ and Sᶻ for each site.
	Correlate, CorrelateAll PairFunc
	// Expand multiplies each in[g] by the two parts of the frame that lies g·stride bytes on.
	Expand func(down, up, in []Complex, frames []Frame, stride int)
	// Outer sets sums[2r + c] to Σ_g row_r[g]·column_c[g].
	Outer func(sums, row0, row1, column0, column1 []Complex)

	// PairedKick[D] kicks pairs along z, given two draws of noise. means holds the real and imaginary
	// Weiss field of each site, and h is the sum of the D of them whose offsets neighbours lists, for
	// D of 2, 4 or 6.
	PairedKick [7]func(spins []Bloch, weight *Weight, first, second, means []Vec, neighbours []int32, coupling *PairedCoupling)
	// PairedKickInField is PairedKick with the two parts of h given.
	PairedKickInField func(spins []Bloch, weight *Weight, first, second, means, field, imaginary []Vec, coupling *PairedCoupling)
	// RotateBloch applies rotations[site], and sets means to z/2, clipped to MostMean.
	// RotateBlochAboutX is for rotations that all leave x alone.
	RotateBloch, RotateBlochAboutX RotateBlochFunc
	// ObserveBloch writes rotations[site] times each vector as three values, and their three totals.
	ObserveBloch func(values, totals []Complex, spins []Bloch, rotations []Rotation)
	// SumProducts sets each element of out to a sum of products of two values. terms holds, for each,
	// a count and that many triples: two offsets into values and a float32's bits.
	SumProducts func(out, values []Complex, terms []int32)

	// GuidedKick[D] is Kick for a complex Weiss field, laid out as for PairedKick. The coupling is in
	// natural units, but for its Extra.
	GuidedKick [7]func(noise []Vec, weight *Weight, means []Vec, neighbours []int32, coupling *Coupling)
	// GuidedKickInField is GuidedKick with the two parts of the field given.
	GuidedKickInField func(noise []Vec, weight *Weight, means, field, imaginary []Vec, coupling *Coupling)
	// RotateGuided and RotateGuidedAboutX are RotateSpins and RotateSpinsAboutX with the guided means.
	RotateGuided, RotateGuidedAboutX RotateGuidedFunc
	// RelaxMeans moves means by a share of their distance from the m of [Guide], where each lane has a bra
	// of its own. The bras are conjugated already, and of any length.
	RelaxMeans func(means []Vec, bras, kets []Spinor, relaxation *Relaxation)
}

// RotateFunc ends a stage of the split step.
type RotateFunc func(spins []Spinor, factors, next []Vec, rotations []Matrix)

// DriveFunc prepares a step of the disentangled equations.
type DriveFunc func(drives []Drive, weight *Weight, noise, mean0, mean1, field0, field1 []Vec, slots []Slot, coupling *Coupling)

// HeunFunc is a step of the disentangled equations.
type HeunFunc func(spins []Spinor, weight *Weight, drives []Drive, next []Vec, fields []Field, blend *Blend)

// PairFunc adds weighted matrix elements to sums: an exponent of two, then a real and an imaginary
// mantissa for each. A ket meets the bra in its lane or, in the kernels named All, every bra.
type PairFunc func(sums []Vec, bra []Frame, braWeight *Scaled, ket []Frame, ketWeight *Scaled, ratios []Complex, terms []int32)

// Tiers lists what this processor can run, fastest first and plain Go last.
func Tiers() []*Tier { return append(vectorTiers(), tierGo()) }

// Choose returns the fastest tier, or the one named by the environment variable WEISS_KERNEL.
func Choose() (*Tier, error) {
	wanted := os.Getenv("WEISS_KERNEL")
	var names []string
	for _, tier := range Tiers() {
		if wanted == "" || strings.EqualFold(wanted, tier.Name) {
			return tier, nil
		}
		names = append(names, tier.Name)
	}
	return nil, fmt.Errorf("WEISS_KERNEL is %q, but this processor runs only %s", wanted, strings.Join(names, ", "))
}

func tierGo() *Tier {
	t := &Tier{
		Name:    "go",
		Normals: normals, Spread: spread, Sparse: sparse,
		RotateSpins: rotate, RotateSpinsAboutX: rotate, Drive: drive, DriveInOrder: drive, Heun: heun(3), HeunAlongZ: heun(1), Renormalize: renormalize,
		PairedKickInField: pairedKickInField, RotateBloch: rotateBloch, RotateBlochAboutX: rotateBloch, ObserveBloch: observeBloch, SumProducts: sumProducts,
		GuidedKickInField: guidedKickInField, RotateGuided: rotateGuided, RotateGuidedAboutX: rotateGuided,
		RelaxMeans: relaxMeans,
		Project:    project, Expand: expand, Outer: outer,
		Overlap: pairUp(overlap, false), OverlapAll: pairUp(overlap, true),
		Magnetize: pairUp(magnetize, false), MagnetizeAll: pairUp(magnetize, true),
		Correlate: pairUp(correlate, false), CorrelateAll: pairUp(correlate, true),
	}
	for width := 2; width < len(t.Fold); width++ {
		t.Fold[width] = fold(width)
	}
	for length := 2; length < len(t.Ring); length++ {
		t.Ring[length] = ring(length)
	}
	t.Kick[1] = kick
	for degree := 2; degree <= 6; degree += 2 {
		t.Kick[degree], t.Gather[degree], t.PairedKick[degree], t.GuidedKick[degree] = kick, gather, pairedKick, guidedKick
	}
	return t
}
