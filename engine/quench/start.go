package quench

import (
	"errors"
	"fmt"
	"math/cmplx"
	"slices"
	"strings"

	"weiss/engine/internal/model/spin"
)

var (
	namedStarts  = []string{"down", "up", "plus", "minus", "neel", "cat"}
	spinSpelling = strings.NewReplacer("↑", "u", "↓", "d", "−", "-", "–", "-", "é", "e")
)

var initialCodec = codec[string]{
	form: "STATE",
	parse: func(v value) (string, error) {
		if name := spinSpelling.Replace(v.word()); slices.Contains(namedStarts, name) {
			return name, nil
		}
		spins, err := parseSpins(v)
		if err != nil {
			return "", fmt.Errorf("must be %s, or one of u d + - per site%s",
				strings.Join(namedStarts, ", "), Suggestion(v.word(), namedStarts))
		}
		return spins, nil
	},
	text:    aboutCodec.text,
	literal: quote[string],
}

var spinsCodec = codec[string]{parse: parseSpins, text: aboutCodec.text, literal: quote[string]}

// parseSpins allows spaces between letters, so that a lattice can be written row by row.
func parseSpins(v value) (string, error) {
	spins := strings.Join(strings.Fields(spinSpelling.Replace(v.word())), "")
	if spins == "" || strings.Trim(spins, spin.Letters) != "" {
		return "", errors.New("must be one of u d + - per site")
	}
	return spins, nil
}

var amplitudeCodec = codec[complex128]{
	parse: func(v value) (complex128, error) {
		if _, isList := v.list(); !isList {
			re, err := parseReal(v, -maxMagnitude, maxMagnitude)
			if err != nil {
				return 0, fmt.Errorf("%w, or [re, im]", err)
			}
			return complex(re, 0), nil
		}
		re, im, err := parsePair(v, "[re, im]", maxMagnitude)
		return complex(re, im), err
	},
	text: func(a complex128) string { return formatList([]float64{real(a), imag(a)}, formatReal) },
}

// cancels reports whether branches of equal length sum to zero, to within rounding.
func cancels(branches []Branch) bool {
	largest := 0.0
	for _, branch := range branches {
		largest = max(largest, cmplx.Abs(branch.Amplitude))
	}
	if largest == 0 {
		return true
	}
	spellings, amplitudes := make([]string, len(branches)), make([]complex128, len(branches))
	for i, b := range branches {
		spellings[i], amplitudes[i] = b.Spins, complex(real(b.Amplitude)/largest, imag(b.Amplitude)/largest)
	}
	return spin.SquaredLength(spellings, amplitudes) < 1e-10
}
