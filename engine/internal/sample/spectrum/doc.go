// Package spectrum sums products of two values over all pairs of a lattice's sites, distance by
// distance, at a cost for each site that grows as the sum of the sides.
//
// Along each axis it takes the Hartley transform A(q) = Σ a(x)·(cos qx + sin qx), with an open axis
// padded by zeros to twice its length P. Then
//
//	Σ_y a(y + δ)·b(y) = Σ_q [A(q)·B(q)·cos qδ + A(q)·B(−q)·sin qδ]/P.
//
// The products of A and B are what samples add up, so the sum over q is taken once for many. On a
// square lattice δ and −δ are equally long, and the sines cancel.
//
// A [Plan] holds one lattice's tables. A [Correlator] takes each sample's a and b to the products, and a [Summer] takes
// their sums to distances. Start with [Correlator.Apply] and [Summer.Sum].
//
// The transforms are not gonum's FFT, which takes float64 for one trajectory at a time, where a kernel takes float32
// for 16.
package spectrum
