package quench

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Error is bad input, with its place and its cause. Commands exit with status 2 on it.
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
	switch {
	case e.File != "" && e.Line > 0:
		parts = append(parts, fmt.Sprintf("%s:%d", printable(e.File), e.Line))
	case e.File != "":
		parts = append(parts, printable(e.File))
	}
	switch {
	case e.Key != "" && e.Value != "":
		parts = append(parts, excerpt(e.Key)+" = "+excerpt(e.Value))
	case e.Key != "" || e.Value != "":
		parts = append(parts, excerpt(e.Key+e.Value))
	}
	parts = append(parts, printable(e.Problem))
	return strings.Join(parts, ": ")
}

func (e *Error) onLine(line int) *Error {
	e.Line = line
	return e
}

// excerpt shortens text from a file for a message.
func excerpt(text string) string {
	const longest = 60 // characters, which leaves room on a line for the problem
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
