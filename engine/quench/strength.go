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

// strength points to one coupling or field, which is a schedule or else a formula.
type strength struct {
	schedule *Schedule
	formula  *string
}

func (s strength) isZero() bool { return *s.formula == "" && s.schedule.IsZero() }

// strengths points to every coupling and field.
func (s *Settings) strengths() []strength {
	f := &s.Formulas
	all := []strength{
		{&s.J, &f.J}, {&s.JX, &f.JX}, {&s.JY, &f.JY}, {&s.JN, &f.JN},
		{&s.Gamma, &f.Gamma}, {&s.HY, &f.HY}, {&s.HZ, &f.HZ}, {&s.HN, &f.HN},
	}
	for i := range s.Bonds {
		all = append(all, strength{&s.Bonds[i].J, formulaAt(f.Bonds, i)})
	}
	for i := range s.Fields {
		all = append(all, strength{&s.Fields[i].H, formulaAt(f.Fields, i)})
	}
	return all
}

// strengthRange is what a coupling or field may be.
type strengthRange struct {
	variables []string
	largest   float64
}

func couplingRange[T any](*T) strengthRange {
	return strengthRange{formula.TimeAndPlace[:1], maxMagnitude}
}
func fieldRange[T any](*T) strengthRange { return strengthRange{formula.TimeAndPlace, maxMagnitude} }

// pairRange has room for a coefficient such as Rydberg atoms' C₆, which the distances then divide.
func pairRange(s *Settings) strengthRange {
	allowed := couplingRange(s)
	if len(s.Positions) > 0 {
		allowed.largest = maxCoefficient
	}
	return allowed
}

// bindStrength makes the key of a coupling or field.
func bindStrength[T any](name, help string, field func(*T) strength, allowed func(*T) strengthRange) property[T] {
	spell := func(spellFormula func(string) string) func(T) string {
		return func(owner T) string {
			s := field(&owner)
			if *s.formula != "" {
				return spellFormula(*s.formula)
			}
			return formatSchedule(*s.schedule)
		}
	}
	return property[T]{
		Key:    Key{Name: name, Help: help, Form: "X"},
		folded: fold(name),
		set: func(owner *T, v value) error {
			schedule, text, err := allowed(owner).parse(v)
			if s := field(owner); err == nil {
				*s.schedule, *s.formula = schedule, text
			}
			return err
		},
		text:    spell(func(text string) string { return text }),
		literal: spell(quote[string]),
		applies: func(T) bool { return true },
	}
}

// parse returns a schedule or a formula. A formula without variables becomes its value.
func (r strengthRange) parse(v value) (Schedule, string, error) {
	if v.kind != scalarValue || strings.HasPrefix(v.word(), "[") {
		schedule, err := parseSchedule(v, r.largest)
		return schedule, "", err
	}
	number, text, err := parseArithmetic(v, -r.largest, r.largest, r.variables...)
	if number == 0 {
		return nil, text, err
	}
	return Constant(number), "", err
}

var (
	formulaSpelling = strings.NewReplacer("−", "-", "–", "-", "×", "*", "·", "*")
	// Cos and PI are read in any case, but not single letters: T is a period more often than the time.
	longName = regexp.MustCompile(`[A-Za-z]{2,}`)
)

func singleSpaced(text string) string { return strings.Join(strings.Fields(text), " ") }

// parseArithmetic returns a number, which may be written as 2*pi, or else a formula in the variables.
func parseArithmetic(v value, least, most float64, variables ...string) (number float64, text string, err error) {
	number, notNumber := parseReal(v, least, most)
	if notNumber == nil {
		return number, "", nil
	}
	text = singleSpaced(formulaSpelling.Replace(width.Fold.String(v.String())))
	text = longName.ReplaceAllStringFunc(text, strings.ToLower)
	_, err = strconv.ParseFloat(numberText(v), 64)
	meantAsNumber := !errors.Is(err, strconv.ErrSyntax) || strings.Trim(text, "0123456789.,_ ") == "" || commaInNumber.MatchString(text)
	if meantAsNumber || v.kind != scalarValue {
		return 0, "", notNumber
	}
	if v.isSaved {
		text = spelledOut(text, func(text string) error {
			_, err := formula.Parse(text, variables...)
			return err
		})
	}
	parsed, err := formula.Parse(text, variables...)
	if isAmbiguity(err) {
		return 0, "", err
	}
	if err != nil {
		return 0, "", fmt.Errorf("%w, or a formula, but %w", notNumber, err)
	}
	for variable := range variables {
		if parsed.Uses(variable) {
			return 0, text, nil
		}
	}
	number = parsed.At()
	if !(number >= least && number <= most) {
		return 0, "", fmt.Errorf("comes to %g, but %w", number, notNumber)
	}
	return number, "", nil
}

// arithmetic reads a number that may be written as pi/2 or sqrt(2).
func arithmetic(least, most float64) codec[float64] {
	return codec[float64]{
		form: "X",
		parse: func(v value) (float64, error) {
			number, _, err := parseArithmetic(v, least, most)
			return number + 0, err
		},
		text: func(x float64) string { return formatReal(x + 0) },
	}
}

func parseSchedule(v value, largest float64) (Schedule, error) {
	const form = "a number, or points such as [[0, 3.0], [2, 0.5]], or a formula"
	items, isList := v.list()
	if len(items) == 0 || !isList {
		return nil, errors.New("must be " + form)
	}
	if len(items) > maxPoints {
		return nil, fmt.Errorf("has more than %d points, the limit", maxPoints)
	}
	schedule := make(Schedule, len(items))
	for i, item := range items {
		if item.kind != listValue {
			return nil, errors.New("must be " + form)
		}
		time, strength, err := parsePair(item, "[t, value]", largest)
		if err != nil {
			return nil, fmt.Errorf("point %d %w", i+1, err)
		}
		if i > 0 && time < schedule[i-1].Time {
			return nil, fmt.Errorf("times must rise, but point %d is at t = %s", i+1, formatReal(time))
		}
		if i > 1 && time == schedule[i-2].Time {
			return nil, fmt.Errorf("points %d to %d are all at t = %s; a jump takes two", i-1, i+1, formatReal(time))
		}
		schedule[i] = Point{time, strength}
	}
	return schedule, nil
}

// parsePair reads a list of two numbers.
func parsePair(v value, form string, largestSecond float64) (first, second float64, err error) {
	items, _ := v.list()
	if len(items) > 2 {
		return 0, 0, errors.New("must be " + form + ", with a decimal point and not a decimal comma")
	}
	if len(items) < 2 {
		return 0, 0, errors.New("must be " + form)
	}
	first, err = parseReal(items[0], -maxMagnitude, maxMagnitude)
	if err == nil {
		second, err = parseReal(items[1], -largestSecond, largestSecond)
	}
	return first, second, err
}

func formatSchedule(s Schedule) string {
	if s.isNumber() {
		return formatReal(s.At(0) + 0) // adding zero drops the sign of −0
	}
	return formatList(s, func(p Point) string { return formatList([]float64{p.Time, p.Value}, formatReal) })
}
