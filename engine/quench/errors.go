package quench

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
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
