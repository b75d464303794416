package method

import (
	"cmp"
	"math"
	"slices"
)

// MostAmplitudeErr is the relative error above which an amplitude is lost in noise, and its error bar with it.
// Below it, the amplitude is four errors from zero.
const MostAmplitudeErr = 0.25

// Amplitude is what is known of the amplitude A behind one row of λ = −ln|A|²/N.
type Amplitude struct {
	// Err is the relative error of the sampling. It is +Inf where trajectories are not finite.
	Err float64
	// Skew is by what part of itself the error bar of λ is too short, since λ is a logarithm.
	Skew float64
	// FewBatches marks an Err that only stands in for one that too few batches cannot give.
	FewBatches bool
	// Doubt is the relative size of what the samples may miss or count twice, which more of them do not lower.
	Doubt float64
	// Unsure marks a row where that may be too much to trust.
	Unsure bool
	// LostInDraws marks a row of an average in which too many draws have no usable amplitude.
	LostInDraws bool

	// Contradicted marks a row for which an independent estimate gives OtherRate, too far from this one.
	Contradicted bool
	OtherRate    float64
}

// LogarithmSkew returns how much further than its error bars λ moves, if the amplitude is smaller by two
// of its own. A row at the edge of trust is there because its amplitude came out large.
//
//	skew = −ln(1 − d)/d − 1,    d = 2·relativeErr
func LogarithmSkew(relativeErr float64) float64 {
	drop := 2 * min(relativeErr, MostAmplitudeErr)
	if drop > 0 {
		return -math.Log1p(-drop)/drop - 1
	}
	return 0
}

func (a Amplitude) isUsable() bool { return a.Err < MostAmplitudeErr && !a.Unsure }

// logErr returns the logarithm of the absolute error of a row's amplitude.
func (s Series) logErr(row, sites int) float64 {
	a := s.Amplitudes[row]
	return math.Log(math.Hypot(a.Err, a.Doubt)) - s.Values[row].Value*float64(sites)/2
}

// bestOf returns, for each row, which of some estimates of λ to report: the one whose amplitude has the least
// absolute error, among the usable ones if there are any. It is nil for one estimate.
func bestOf(estimates []Series, sites int) []int {
	if len(estimates) == 1 {
		return nil
	}
	byErrorAlone := slices.ContainsFunc(estimates, func(s Series) bool { return s.ChosenByErrorAlone })
	best := make([]int, len(estimates[0].Values))
	for row := range best {
		isUsable := func(s Series) bool { return s.Amplitudes[row].isUsable() }
		onlyUsable := !byErrorAlone && slices.ContainsFunc(estimates, isUsable)
		least := math.Inf(1)
		for i, s := range estimates {
			logErr := s.logErr(row, sites)
			if logErr < least && (isUsable(s) || !onlyUsable) {
				best[row] = i
				least = logErr
			}
		}
	}
	return best
}

// pick takes each row from its best estimate, and holds it against the others.
func pick(estimates []Series, best []int, sites int) Series {
	picked := estimates[0]
	for row, i := range best {
		winner := estimates[i]
		amplitude := winner.Amplitudes[row]
		for _, other := range estimates {
			if disagree(winner, other, row, sites) {
				amplitude.Contradicted = true
				amplitude.OtherRate = other.Values[row].Value
			}
		}
		picked.Values[row] = winner.Values[row]
		picked.Amplitudes[row] = amplitude
		picked.ErrorBar = min(picked.ErrorBar, winner.ErrorBar)
		picked.UnsureWarning = cmp.Or(picked.UnsureWarning, winner.UnsureWarning)
	}
	return picked
}

// disagree reports whether two usable estimates of a row are too far apart. One that is lost in noise has no say:
// it has missed the trajectories that matter, and can be far too small with a smaller error still.
func disagree(a, b Series, row, sites int) bool {
	const (
		// Err is that of a complex number, so that three of them are 4.2 standard errors of its size, or more.
		mostErrors = 3
		// The estimates may order their steps differently, which moves λ by up to the default step's bias.
		stepAllowance = 2e-4
	)
	if !a.Amplitudes[row].isUsable() || !b.Amplitudes[row].isUsable() {
		return false
	}
	if a.Values[row].Value > b.Values[row].Value {
		a, b = b, a // so that a's amplitude is the larger, and the unit of the rest
	}
	rateGap := max(0, b.Values[row].Value-a.Values[row].Value-stepAllowance)
	ratio := math.Exp(-rateGap * float64(sites) / 2) // |A_b/A_a|
	errA := math.Hypot(a.Amplitudes[row].Err, a.Amplitudes[row].Doubt)
	errB := math.Hypot(b.Amplitudes[row].Err, b.Amplitudes[row].Doubt) * ratio
	return 1-ratio > mostErrors*math.Hypot(errA, errB)
}
