package quench

// This file exists only for old run files. Earlier releases took formulas that are now refused as ambiguous. The rest
// of the package only hands isSaved on, from the reader to each value, and calls spelledOut where that is set.

import (
	"errors"

	"weiss/engine/internal/model/formula"
)

// ParseSaved is [Parse] for the settings that a run was saved with. Where Parse refuses a formula as
// ambiguous, it spells out the meaning that the run was sampled with: "not t > 5" becomes "(not t) > 5".
func ParseSaved(name string, data []byte) (Settings, error) {
	r := newReader()
	r.isSaved = true
	s, _, err := r.readAll(name, data, nil)
	return s, err
}

// spelledOut returns a saved formula without the ambiguities that parse finds. Other faults stay.
func spelledOut[Parsed any](text string, parse func(string) (Parsed, error)) string {
	for {
		_, err := parse(text)
		ambiguity, isAmbiguous := errors.AsType[*formula.AmbiguityError](err)
		if !isAmbiguous {
			return text
		}
		text = singleSpaced(ambiguity.AsParsed())
	}
}
