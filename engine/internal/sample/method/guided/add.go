package guided

import (
	"math"
	"math/cmplx"

	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
)

// addGroups notes that a task gets some groups, and what its guides leave out.
func (m *Method) addGroups(into []float64, t *Task, groups int) {
	for row := t.First; row <= t.Last; row++ {
		m.groups.At(into, row)[t.Route] += float64(groups)

		doubts := m.doubts.At(into, row)
		if len(doubts) == 0 { // see NewWithoutDoubts
			continue
		}
		sizes := t.SizesIn(row)
		ofRoute := doubts[t.Route*doubtSums:]
		ofRoute[doubtLogScale] += float64(groups) * sizes.logScale()
		ofRoute[doubtUnsampled] += float64(groups) * math.Exp(sizes.LogUnsampled-sizes.logScale())
	}
}

// addAmplitudes puts a group's amplitudes for a route into a row, each in the range that suits its size.
func (m *Method) addAmplitudes(into []float64, row, route int, amplitudes *kernel.Scaled) {
	for lane, exponent := range &amplitudes.Exponent {
		inRange := 0
		if exponent < 0 {
			inRange = min(m.ranges-1, int(-exponent)/rangeOctaves)
		}
		scale := method.PowerOfTwo(exponent + float32(inRange*rangeOctaves))
		value := amplitudes.Mantissa.At(lane) * m.Routes[route].factor

		sum := m.amplitudeSum(into, row, route, inRange, lane%quarters)
		sum[0] += scale * real(value)
		sum[1] += scale * imag(value)
	}
}

// amplitudeSum returns the real and the imaginary part of one sum of amplitudes.
func (m *Method) amplitudeSum(batch []float64, row, route, inRange, quarter int) []float64 {
	index := (route*m.ranges+inRange)*quarters + quarter
	return m.amplitudes.At(batch, row)[2*index:][:2]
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
		logMantissa := math.Log(square(amplitudes.Mantissa.At(lane))) / 2
		logSize := real(logFactor) + float64(exponent)*math.Ln2 + logMantissa
		if logSize > by.logStray[row-t.First] {
			relative := cmplx.Exp(amplitudes.Log(lane) + logFactor - complex(t.SizesIn(row).logScale(), 0))
			doubts[doubtStraysRe] += real(relative) / kernel.Lanes
			doubts[doubtStraysIm] += imag(relative) / kernel.Lanes
		}
	}
}
