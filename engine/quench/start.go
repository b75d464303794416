package quench

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"weiss/engine/internal/model/spin"
)

var (
	namedStarts  = []string{"down", "up", "plus", "minus", "neel", "cat"}
	spinSpelling = strings.NewReplacer("↑", "u", "↓", "d", "−", "-", "–", "-", "é", "e")
)

var (
	initialCodec   = codec[string]{form: "STATE", parse: parseInitial, text: verbatim[string], literal: quote[string]}
	spinsCodec     = codec[string]{parse: parseSpins, text: verbatim[string], literal: quote[string]}
	amplitudeCodec = codec[complex128]{parse: parseAmplitude, text: formatAmplitude}
)

// usesInitial reports whether Initial gives the start, and not States.
func (s Settings) usesInitial() bool { return len(s.States) == 0 }

func parseInitial(v value) (string, error) {
	if name := spinSpelling.Replace(v.word()); slices.Contains(namedStarts, name) {
		return name, nil
	}
	spins, err := parseSpins(v)
	if err != nil {
		names := strings.Join(namedStarts, ", ")
		return "", fmt.Errorf("must be %s, or one of u d + - per site%s", names, Suggestion(v.word(), namedStarts))
	}
	return spins, nil
}

// parseSpins allows spaces between letters, so that a lattice can be written row by row.
func parseSpins(v value) (string, error) {
	words := strings.Fields(spinSpelling.Replace(v.word()))
	spins := strings.Join(words, "")
	if spins == "" || strings.Trim(spins, spin.Letters) != "" {
		return "", errors.New("must be one of u d + - per site")
	}
	return spins, nil
}

func parseAmplitude(v value) (complex128, error) {
	if _, isList := v.list(); isList {
		re, im, err := parsePair(v, "[re, im]", maxMagnitude)
		return complex(re, im), err
	}
	re, err := parseReal(v, -maxMagnitude, maxMagnitude)
	if err != nil {
		return 0, fmt.Errorf("%w, or [re, im]", err)
	}
	return complex(re, 0), nil
}

func formatAmplitude(a complex128) string { return formatPair(real(a), imag(a)) }
