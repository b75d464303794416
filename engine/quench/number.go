package quench

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// The ways in which people write numbers.
var (
	minusSigns    = strings.NewReplacer("−", "-", "–", "-")
	otherBase     = regexp.MustCompile(`^\+?(0[xob][\da-f]+(_[\da-f]+)*)$`)        // 0x7d0
	groupedDigits = regexp.MustCompile(`^[1-9]\d{0,2}([\pZ'’]\d{3})+$`)            // 100 000 or 100'000
	dottedDigits  = regexp.MustCompile(`^[1-9]\d{0,2}(\.\d{3})+$`)                 // 100.000
	commaInNumber = regexp.MustCompile(`^[-+]?[\d.]*(,\d+)+(\.\d+)?(e[-+]?\d+)?$`) // 0,5 or 100,000
	notDigit      = regexp.MustCompile(`\D`)

	// As in TOML, an underscore stands between two digits, and not after a leading zero: 0_5 is a slip for 0.5.
	decimalWithUnderscores = regexp.MustCompile(`^[-+]?(0|[1-9]\d*(_\d+)*)?(\.(\d+(_\d+)*)?)?(e[-+]?\d+(_\d+)*)?$`)
)

var (
	errUnderscore   = errors.New("has a misplaced underscore; write a point, as in 0.5, or group digits, as in 100_000")
	errDecimalComma = errors.New("has a decimal comma; write a point, as in 0.5, and no commas between thousands")
	errCommaInWhole = errors.New("has a comma, which could be a decimal comma or part thousands; write 100000 or 1e5")
	errPointInWhole = errors.New("has a point, which could be a decimal point or part thousands; write 100000 or 1e5")
)

// numberText returns a number's text in decimal, in the spelling of strconv. Misplaced underscores stay.
func numberText(v value) string {
	isPlain := v.kind == scalarValue && strings.Trim(v.text, "0123456789.-") == ""
	if isPlain { // as nearly all are, so that long lists read quickly
		return v.text
	}

	text := minusSigns.Replace(v.word())
	if match := otherBase.FindStringSubmatch(text); match != nil {
		if n, err := strconv.ParseUint(match[1], 0, 64); err == nil {
			return strconv.FormatUint(n, 10)
		}
	}
	if strings.Contains(text, "_") && decimalWithUnderscores.MatchString(text) {
		return strings.ReplaceAll(text, "_", "")
	}
	if _, err := strconv.ParseFloat(text, 64); err != nil && groupedDigits.MatchString(text) {
		return notDigit.ReplaceAllString(text, "")
	}
	return text
}

// hasMisplacedUnderscore takes what numberText returns.
func hasMisplacedUnderscore(text string) bool {
	if !strings.Contains(text, "_") {
		return false
	}
	_, err := strconv.ParseFloat(strings.ReplaceAll(text, "_", ""), 64)
	return err == nil
}

func parseReal(v value, least, most float64) (float64, error) {
	text := numberText(v)
	x, err := strconv.ParseFloat(text, 64)
	switch {
	case hasMisplacedUnderscore(text):
		return 0, errUnderscore
	case err == nil && x >= least && x <= most:
		return x, nil
	case commaInNumber.MatchString(text):
		return 0, errDecimalComma
	}
	return 0, fmt.Errorf("must be a number from %s to %s", formatLimit(least), formatLimit(most))
}

// parseWhole reads 2000, 2_000, 2e3, 2000.0 or 0x7d0.
func parseWhole(v value, least, most uint64) (uint64, error) {
	text := strings.TrimPrefix(numberText(v), "+")
	n, err := strconv.ParseUint(text, 10, 64)
	isWhole := err == nil
	switch {
	case isWhole:
	case hasMisplacedUnderscore(text):
		return 0, errUnderscore
	case commaInNumber.MatchString(text):
		return 0, errCommaInWhole
	case dottedDigits.MatchString(text):
		return 0, errPointInWhole
	default:
		n, isWhole = wholeFromFloat(text)
	}
	if isWhole && n >= least && n <= most {
		return n, nil
	}

	highest := strconv.FormatUint(most, 10)
	if most == maxSamples {
		highest = formatLimit(maxSamples)
	}
	return 0, fmt.Errorf("must be a whole number from %d to %s", least, highest)
}

// wholeFromFloat reads 2e3 or 2000.0, as far as a float64 holds every whole number.
func wholeFromFloat(text string) (n uint64, isWhole bool) {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || x != math.Trunc(x) || x < 0 || x >= 1<<53 {
		return 0, false
	}
	return uint64(x), true
}

// parsePair reads a list of two numbers. The form, such as "[re, im]", is for errors.
func parsePair(v value, form string, largestSecond float64) (first, second float64, err error) {
	items, _ := v.list()
	if len(items) > 2 {
		return 0, 0, errors.New("must be " + form + ", with a decimal point and not a decimal comma")
	}
	if len(items) < 2 {
		return 0, 0, errors.New("must be " + form)
	}

	first, err = realCodec.parse(items[0])
	if err != nil {
		return 0, 0, err
	}
	second, err = arithmetic(-largestSecond, largestSecond).parse(items[1])
	return first, second, err
}

func formatPair(first, second float64) string {
	return formatList([]float64{first, second}, realCodec.text)
}

// shortExponent makes 1e-05 and 1e+06 into 1e-5 and 1e6.
var shortExponent = strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-")

// formatReal returns the shortest text that reads back to x, in a form that TOML allows.
func formatReal(x float64) string {
	const leastPlain, mostPlain = 1e-4, 1e15 // the sizes that are written without an exponent

	size := math.Abs(x)
	if size == 0 || size >= leastPlain && size < mostPlain {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return shortExponent.Replace(strconv.FormatFloat(x, 'e', -1, 64))
}

// formatLimit is for errors, where 1e6 reads better than 1000000.
func formatLimit(x float64) string {
	return shortExponent.Replace(strconv.FormatFloat(x, 'g', -1, 64))
}

// withoutNegativeZero relies on −0 + 0 = +0.
func withoutNegativeZero(x float64) float64 { return x + 0 }
