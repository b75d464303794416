package quench

import (
	"fmt"
	"math"
	"slices"

	"weiss/engine/internal/model/formula"
)

// fillingCodec keeps a full lattice as zero, so that settings written in Go need not name it.
var fillingCodec = codec[float64]{
	form: "X",
	parse: func(v value) (float64, error) {
		const least = 1e-6
		share, err := arithmetic(least, 1).parse(v)
		if share == 1 {
			share = 0
		}
		return share, err
	},
	text: func(share float64) string {
		if share == 0 {
			return "1"
		}
		return formatReal(share)
	},
}

// realizationsCodec likewise keeps one draw as zero.
var realizationsCodec = codec[int64]{
	form: "N",
	parse: func(v value) (int64, error) {
		count, err := whole[int64](1, maxRealizations).parse(v)
		if count == 1 {
			count = 0
		}
		return count, err
	},
	text: func(count int64) string { return fmt.Sprint(max(count, 1)) },
}

// KeptSites returns the number of spins that the Filling leaves.
func (s Settings) KeptSites() int {
	if s.Filling == 0 {
		return s.SiteCount()
	}
	return int(math.Round(s.Filling * float64(s.SiteCount())))
}

// IsAverage reports whether the settings ask for a mean over several draws of the disorder.
func (s Settings) IsAverage() bool { return s.Realizations > 1 }

// Draw returns the settings of one draw, by its number.
func (s Settings) Draw(realization int64) Settings {
	s.Realization = realization
	s.Realizations = 0
	return s
}

// IsDisordered reports whether valid settings leave anything to the Realization.
func (s Settings) IsDisordered() bool {
	texts := []string{s.Formulas.Theta, s.Formulas.Phi}
	for _, each := range s.strengths() {
		texts = append(texts, *each.formula)
	}
	return s.KeptSites() < s.SiteCount() || slices.ContainsFunc(texts, func(text string) bool {
		if text == "" {
			return false
		}
		parsed, err := formula.Parse(text, formula.TimeAndPair...)
		return err == nil && len(parsed.Draws()) > 0
	})
}

func (s Settings) checkDisorder() *Error {
	switch {
	case s.KeptSites() == 0:
		return s.refuse("filling", fmt.Sprintf("keeps none of the %d sites", s.SiteCount()))
	case s.KeptSites() < s.SiteCount() && len(s.States) > 1:
		return s.refuse("filling", "cannot take sites out of a sum of [[state]] tables; give initial")
	case float64(s.Samples)*float64(s.Realizations) > maxSamples:
		return s.refuse("realizations", "brings the samples in all past the limit of "+formatLimit(maxSamples))
	}
	return nil
}
