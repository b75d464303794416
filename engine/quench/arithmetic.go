package quench

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"weiss/engine/internal/model/formula"
)

// arithmetic reads a number that may be written as pi/2 or sqrt(2).
func arithmetic(least, most float64) codec[float64] {
	return codec[float64]{
		form: "X",
		parse: func(v value) (float64, error) {
			number, _, err := parseArithmetic(v, least, most)
			return withoutNegativeZero(number), err
		},
		text: func(x float64) string { return formatReal(withoutNegativeZero(x)) },
	}
}

var realCodec = arithmetic(-maxMagnitude, maxMagnitude)

// parseArithmetic returns a number, which may be written as 2*pi, or else the text of a formula in the variables.
func parseArithmetic(v value, least, most float64, variables ...string) (number float64, text string, err error) {
	number, notNumber := parseReal(v, least, most)
	if notNumber == nil {
		return number, "", nil
	}
	text = lowerLongNames(formulaText(v))
	if v.kind != scalarValue || isMeantAsNumber(v, text) {
		return 0, "", notNumber
	}

	parse := func(text string) (*formula.Formula, error) { return formula.Parse(text, variables...) }
	if v.isSaved {
		text = spelledOut(text, parse)
	}
	parsed, err := parse(text)
	if isAmbiguity(err) {
		return 0, "", err
	}
	if err != nil {
		return 0, "", fmt.Errorf("%w, or a formula, but %w", notNumber, err)
	}

	if !parsed.IsNumber() {
		return 0, text, nil
	}
	number = parsed.At()
	if isInRange := number >= least && number <= most; !isInRange {
		return 0, "", fmt.Errorf("comes to %g, but %w", number, notNumber)
	}
	return number, "", nil
}

// isMeantAsNumber reports whether a value is a number out of range, or a mistyped one, for which the errors of a
// formula would only confuse.
func isMeantAsNumber(v value, text string) bool {
	_, err := strconv.ParseFloat(numberText(v), 64)
	isWellFormed := !errors.Is(err, strconv.ErrSyntax)
	isOnlyDigits := strings.Trim(text, "0123456789.,_ ") == ""
	return isWellFormed || isOnlyDigits || commaInNumber.MatchString(text)
}

// isAmbiguity reports whether err is about a text that is plainly a formula, and so needs no preamble.
func isAmbiguity(err error) bool {
	_, is := errors.AsType[*formula.AmbiguityError](err)
	return is
}

var formulaSpelling = strings.NewReplacer("−", "-", "–", "-", "×", "*", "·", "*")

// formulaText returns a value with ASCII for the signs that people paste from papers, and with single spaces.
func formulaText(v value) string {
	return singleSpaced(formulaSpelling.Replace(width.Fold.String(v.String())))
}

func singleSpaced(text string) string { return strings.Join(strings.Fields(text), " ") }

var longName = regexp.MustCompile(`[A-Za-z]{2,}`)

// lowerLongNames lets Cos and PI be in any case, but not single letters: T is a period more often than the time.
func lowerLongNames(text string) string { return longName.ReplaceAllStringFunc(text, strings.ToLower) }
