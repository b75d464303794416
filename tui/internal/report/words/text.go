package words

import (
	"cmp"
	"os"
	"regexp"
	"runtime"
	"strings"
	"unicode"
)

// Clean returns text as one line that cannot steer a terminal or reorder what is around it.
// White space becomes plain spaces, and other unprintable characters become "?".
func Clean(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case !unicode.IsPrint(r):
			return '?'
		}
		return r
	}, text)
}

var plainWord = regexp.MustCompile(`^[\w@%+:,./-][\w@%+=:,./-]*$`)

// ShellQuote returns text as one word of a POSIX shell.
func ShellQuote(text string) string {
	if plainWord.MatchString(text) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}

// LocaleIsUTF8 reports whether the terminal can be expected to show more than ASCII.
func LocaleIsUTF8() bool {
	locale := strings.ToLower(cmp.Or(os.Getenv("LC_ALL"), os.Getenv("LC_CTYPE"), os.Getenv("LANG")))
	if locale == "" {
		return runtime.GOOS == "windows" // which has no such variables, and a Unicode console
	}
	return strings.Contains(locale, "utf-8") || strings.Contains(locale, "utf8")
}

// Shortened is [Clean] text of at most so many characters, which ends in … if it was longer.
func Shortened(text string, most int) string {
	short := []rune(Clean(text))
	if len(short) > most {
		short = append(short[:most-1], '…')
	}
	return string(short)
}

var unitFactor = regexp.MustCompile(`([=+-] ?)1 (sum_|S[xyz]_|sigma[xyz]_|n_)`)

// Hamiltonian is a table's Hamiltonian as a person would write it, without factors of one.
func Hamiltonian(text string) string {
	return unitFactor.ReplaceAllString(strings.Replace(Clean(text), "H = - ", "H = -", 1), "$1$2")
}
