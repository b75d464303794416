package quench

import (
	"errors"

	"weiss/engine/internal/model/formula"
)

// ParseSaved is [Parse] for the settings that a run was saved with. Where Parse refuses a formula as
// ambiguous, it spells out the meaning that the run was sampled with: "not t > 5" becomes "(not t) > 5".
func ParseSaved(name string, data []byte) (Settings, error) {
	r := reader{isSaved: true}
	s, _, err := r.readAll(name, data, nil)
	return s, err
}

// spelledOut returns a saved formula without the ambiguities that check finds. Other faults stay.
func spelledOut(text string, check func(string) error) string {
	for {
		ambiguity, isAmbiguous := errors.AsType[*formula.AmbiguityError](check(text))
		if !isAmbiguous {
			return text
		}
		text = singleSpaced(ambiguity.AsParsed())
	}
}

// isAmbiguity reports whether err is about a text that is plainly a formula, and so needs no preamble.
func isAmbiguity(err error) bool {
	_, is := errors.AsType[*formula.AmbiguityError](err)
	return is
}
