package paired

import (
	"math"

	"weiss/engine/internal/sample/kernel"
)

// A weigher adds up Re(W·value) over the lanes, for each of its values.
type weigher struct {
	values []kernel.Complex

	tier    *kernel.Tier
	work    []kernel.Complex // the weight, and then the values
	weighed []kernel.Complex
	terms   []int32
}

// Up to so many values are weighed in double precision, which takes several times as long.
const fewValues = 16

func newWeigher(tier *kernel.Tier, values int) *weigher {
	w := &weigher{tier: tier, work: kernel.Aligned[kernel.Complex](1 + values), weighed: kernel.Aligned[kernel.Complex](min(values, 64))}
	w.values = w.work[1:]
	for i := range values {
		w.terms = append(w.terms, 1, 0, int32((1+i)*2*kernel.VecBytes), int32(math.Float32bits(1)))
	}
	return w
}

func (w *weigher) add(sums []float64, weight *[kernel.Lanes]complex128) {
	if len(w.values) <= fewValues {
		for i := range w.values {
			sums[i] += weighted(weight, &w.values[i])
		}
		return
	}
	scale := math.SmallestNonzeroFloat32
	for _, each := range weight {
		scale = max(scale, math.Abs(real(each)), math.Abs(imag(each)))
	}
	for lane, each := range weight {
		w.work[0].Set(lane, complex(real(each)/scale, imag(each)/scale))
	}
	for first := 0; first < len(w.values); first += len(w.weighed) { // which stay in the first cache
		weighed := w.weighed[:min(len(w.weighed), len(w.values)-first)]
		w.tier.SumProducts(weighed, w.work, w.terms[4*first:])
		for i := range weighed {
			sums[first+i] += scale * float64(weighed[i].Re.Sum())
		}
	}
}

func weighted(weight *[kernel.Lanes]complex128, value *kernel.Complex) float64 {
	var re, im float64
	for lane, each := range weight {
		re, im = re+real(each)*float64(value.Re[lane]), im+imag(each)*float64(value.Im[lane])
	}
	return re - im
}
