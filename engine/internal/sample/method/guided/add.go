package guided

import (
	"math"
	"math/cmplx"

	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
)

// count notes that a task gets some groups, and what its guides leave out.
func (m *Method) count(into []float64, t *Task, groups int) {
	for row := t.First; row <= t.Last; row++ {
		m.groups.At(into, row)[t.Route] += float64(groups)
		doubts := m.doubts.At(into, row)
		if len(doubts) == 0 {
			continue
		}
		sizes := t.SizesIn(row)
		doubts[t.Route*doubtSums+doubtLogScale] += float64(groups) * sizes.logScale()
		doubts[t.Route*doubtSums+doubtUnsampled] += float64(groups) * math.Exp(sizes.LogUnsampled-sizes.logScale())
	}
}

// SizesIn takes it that a task without a search may have missed an amplitude of one.
func (t *Task) SizesIn(row int) SaddleSizes {
	if t.sizes == nil {
		return SaddleSizes{LogLeading: 0, LogUnsampled: 0}
	}
	return t.sizes[row-t.First]
}

// add puts a group's amplitudes for a route into a row.
func (m *Method) add(into []float64, row, route int, amplitudes *kernel.Scaled) {
	for lane, exponent := range &amplitudes.Exponent {
		band := 0
		if exponent < 0 {
			band = min(m.ranges-1, int(-exponent)/rangeOctaves)
		}
		scale := method.PowerOfTwo(exponent + float32(band*rangeOctaves))
		value := amplitudes.Mantissa.At(lane) * m.Routes[route].factor
		sum := m.amplitudeSum(into, row, route, band, lane%quarters)
		sum[0] += scale * real(value)
		sum[1] += scale * imag(value)
	}
}

// amplitudeSum returns the real and the imaginary part of one sum of amplitudes.
func (m *Method) amplitudeSum(batch []float64, row, route, band, quarter int) []float64 {
	return m.amplitudes.At(batch, row)[2*((route*m.ranges+band)*quarters+quarter):][:2]
}

// addStrays notes the trajectories that are too large to be of their guide's saddle. They stay in the
// amplitude, but may be of a saddle that another guide gives too.
func (m *Method) addStrays(into []float64, row int, t *Task, by *Guide, amplitudes *kernel.Scaled) {
	if by.logStray == nil {
		return
	}
	logFactor := cmplx.Log(m.Routes[t.Route].factor)
	doubts := m.doubts.At(into, row)[t.Route*doubtSums:]
	for lane, exponent := range &amplitudes.Exponent {
		logSize := real(logFactor) + float64(exponent)*math.Ln2 + math.Log(square(amplitudes.Mantissa.At(lane)))/2
		if logSize > by.logStray[row-t.First] {
			relative := cmplx.Exp(amplitudes.Log(lane) + logFactor - complex(t.SizesIn(row).logScale(), 0))
			doubts[doubtStraysRe] += real(relative) / kernel.Lanes
			doubts[doubtStraysIm] += imag(relative) / kernel.Lanes
		}
	}
}
