package quench

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// Error is bad input: commands exit 2 on it.
type Error struct {
	File    string // empty for a flag
	Line    int    // 0 if unknown
	Key     string
	Value   string
	Problem string // what is wrong and what is allowed
}

// Error reads "file:line: key = value: problem", without the parts that are empty.
func (e *Error) Error() string {
	var parts []string
	if e.File != "" && e.Line > 0 {
		parts = append(parts, fmt.Sprintf("%s:%d", printable(e.File), e.Line))
	} else if e.File != "" {
		parts = append(parts, printable(e.File))
	}
	if e.Key != "" && e.Value != "" {
		parts = append(parts, excerpt(e.Key)+" = "+excerpt(e.Value))
	} else if e.Key+e.Value != "" {
		parts = append(parts, excerpt(e.Key+e.Value))
	}
	return strings.Join(append(parts, printable(e.Problem)), ": ")
}

// Suggestion returns the end of a Problem, "; did you mean NAME?", for the name nearest to a
// mistyped word. It is empty if none is within a slip or two.
func Suggestion(word string, names []string) string {
	word = fold(word)
	if word == "" || len(word) > 64 {
		return ""
	}
	best, least := "", float64(len(word))/3+1
	for _, name := range names {
		distance := float64(levenshtein.ComputeDistance(word, fold(name)))
		if min(len(word), len(name)) >= 3 && (strings.HasPrefix(fold(name), word) || strings.HasPrefix(word, fold(name))) {
			distance = min(distance, 1.5)
		}
		if distance < least && distance < float64(max(len(word), len(name))) {
			best, least = name, distance
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + best + "?"
}

var separators = strings.NewReplacer("-", "", "_", "", " ", "")

// fold maps the spellings of one name (t-max, T_MAX, tMax) to one.
func fold(name string) string { return separators.Replace(strings.ToLower(strings.TrimSpace(name))) }

// excerpt shortens text from a file for a message.
func excerpt(text string) string {
	const longest = 60
	if utf8.RuneCountInString(text) > longest {
		text = fmt.Sprintf("%.*s...", longest, text)
	}
	return printable(text)
}

// printable spells out control codes, so that a message cannot steer the terminal.
func printable(text string) string {
	var out strings.Builder
	for _, r := range text {
		if strconv.IsPrint(r) {
			out.WriteRune(r)
		} else {
			out.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return out.String()
}
