package measure

import (
	"math"

	"weiss/engine/internal/sample/kernel"
)

// Weight is W in each lane of a group.
type Weight [kernel.Lanes]complex128

// A weigher adds up Re(W·value) over the lanes, for each of its values.
type weigher struct {
	values []kernel.Complex

	// The rest is for many values, which a kernel multiplies by the weight.
	tier     *kernel.Tier
	weight   *kernel.Complex  // over its largest part, to fit float32
	block    []kernel.Complex // the weight and then the values, since the kernel finds all from one address
	terms    []int32          // one for each value
	products []kernel.Complex
}

const (
	// Up to fewValues are weighed in double precision, which takes several times as long.
	fewValues = 16
	// productsAtOnce stay in the first cache.
	productsAtOnce = 64
	// numbersPerValue in the terms are their count, the offsets of the two factors, and the coefficient.
	numbersPerValue = 4
)

func newWeigher(tier *kernel.Tier, values int) *weigher {
	const complexBytes = 2 * kernel.VecBytes
	block := kernel.Aligned[kernel.Complex](1 + values)
	w := &weigher{
		values:   block[1:],
		tier:     tier,
		weight:   &block[0],
		block:    block,
		products: kernel.Aligned[kernel.Complex](min(values, productsAtOnce)),
	}
	for i := range values {
		w.terms = append(w.terms, 1, 0, int32((1+i)*complexBytes), int32(math.Float32bits(1)))
	}
	return w
}

func (w *weigher) add(sums []float64, weight *Weight) {
	if len(w.values) <= fewValues {
		for i := range w.values {
			sums[i] += Weighted(weight, &w.values[i])
		}
		return
	}

	scale := math.SmallestNonzeroFloat32
	for _, each := range weight {
		scale = max(scale, math.Abs(real(each)), math.Abs(imag(each)))
	}
	for lane, each := range weight {
		w.weight.Set(lane, complex(real(each)/scale, imag(each)/scale))
	}
	for first := 0; first < len(w.values); first += productsAtOnce {
		products := w.products[:min(productsAtOnce, len(w.values)-first)]
		w.tier.SumProducts(products, w.block, w.terms[numbersPerValue*first:])
		for i := range products {
			sums[first+i] += scale * float64(products[i].Re.Sum())
		}
	}
}

// Weighted returns Σ Re(W·value) over the lanes.
func Weighted(weight *Weight, value *kernel.Complex) float64 {
	var ofReal, ofImaginary float64
	for lane, each := range weight {
		ofReal += real(each) * float64(value.Re[lane])
		ofImaginary += imag(each) * float64(value.Im[lane])
	}
	return ofReal - ofImaginary
}
