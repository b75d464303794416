package quench

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

var (
	numberSpelling = strings.NewReplacer("_", "", "−", "-", "–", "-")
	shortExponent  = strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-")
	commaInNumber  = regexp.MustCompile(`^[-+]?[\d.]*(,\d+)+(\.\d+)?(e[-+]?\d+)?$`)
	groupedDigits  = regexp.MustCompile(`^\d{1,3}([\pZ'’]\d{3})+$`)
	dottedDigits   = regexp.MustCompile(`^[1-9]\d{0,2}(\.\d{3})+$`)
	notDigit       = regexp.MustCompile(`\D`)
)

// numberText returns a number's text in the spelling of strconv.
func numberText(v value) string {
	text := numberSpelling.Replace(v.word())
	if _, err := strconv.ParseFloat(text, 64); err != nil && groupedDigits.MatchString(text) {
		return notDigit.ReplaceAllString(text, "")
	}
	return text
}

func parseReal(v value, least, most float64) (float64, error) {
	text := numberText(v)
	x, err := strconv.ParseFloat(text, 64)
	switch {
	case err == nil && x >= least && x <= most:
		return x, nil
	case commaInNumber.MatchString(text):
		return 0, errors.New("has a decimal comma; write a point, as in 0.5, and no commas between thousands")
	}
	return 0, fmt.Errorf("must be a number from %s to %s", formatLimit(least), formatLimit(most))
}

// parseWhole reads 2000, 2_000, 2e3, 2000.0 or 0x7d0.
func parseWhole(v value, least, most uint64) (uint64, error) {
	text := strings.TrimPrefix(numberText(v), "+")
	base := 10
	if len(text) > 2 && text[0] == '0' && strings.Contains("xob", text[1:2]) {
		base = 0
	}
	n, err := strconv.ParseUint(text, base, 64)
	if err != nil {
		if commaInNumber.MatchString(text) {
			return 0, errors.New("has a comma, which could be a decimal comma or part thousands; write 100000 or 1e5")
		}
		if dottedDigits.MatchString(text) {
			return 0, errors.New("has a point, which could be a decimal point or part thousands; write 100000 or 1e5")
		}
		if x, floatErr := strconv.ParseFloat(text, 64); floatErr == nil && x == math.Trunc(x) && x >= 0 && x < 1<<53 {
			n, err = uint64(x), nil
		}
	}
	if err != nil || n < least || n > most {
		highest := strconv.FormatUint(most, 10)
		if most == maxSamples {
			highest = formatLimit(maxSamples)
		}
		return 0, fmt.Errorf("must be a whole number from %d to %s", least, highest)
	}
	return n, nil
}

// formatReal returns the shortest text that reads back to x, in a form that TOML allows.
func formatReal(x float64) string {
	if size := math.Abs(x); size == 0 || size >= 1e-4 && size < 1e15 {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return shortExponent.Replace(strconv.FormatFloat(x, 'e', -1, 64))
}

func formatLimit(x float64) string {
	return shortExponent.Replace(strconv.FormatFloat(x, 'g', -1, 64))
}
