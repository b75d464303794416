package formula

// This file exists only for old run files. Earlier releases took the formulas that are now refused as ambiguous,
// and sampled them as the parser reads them. Such a run opens with that reading spelled out.

import "strings"

// A rewrite puts other text in place of the tokens from first to before end.
type rewrite struct {
	first, end int
	text       string
}

// AsParsed returns the whole formula, with the ambiguous part spelled out as the parser reads it. That may hold
// further ambiguities.
func (e *AmbiguityError) AsParsed() string {
	t, change := e.tokens, e.asParsed
	start := t.place(change.first)
	before := string(t.written[:start])
	after := strings.TrimPrefix(string(t.written[start:]), t.text(change.first, change.end))
	return before + change.text + after
}

// Length is the measure that limits on formulas use. It counts bytes, but round brackets only once they are three
// quarters of the text, so that a saved formula stays within its limit when AsParsed adds brackets.
func Length(text string) int {
	brackets := strings.Count(text, "(") + strings.Count(text, ")")
	quarter := (len(text) + 3) / 4
	return max(len(text)-brackets, quarter)
}
