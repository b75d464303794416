package quench

import (
	"errors"
	"slices"

	"weiss/engine/internal/model/formula"
)

// angle points to theta or phi, which is a number, or else a formula of the site or a value for each.
type angle struct {
	number  *float64
	formula *string
	values  *[]float64
}

func (s *Settings) theta() angle {
	return angle{number: &s.Theta, formula: &s.Formulas.Theta, values: &s.Values.Theta}
}

func (s *Settings) phi() angle {
	return angle{number: &s.Phi, formula: &s.Formulas.Phi, values: &s.Values.Phi}
}

// IsStartTurned reports whether theta or phi turns the start.
func (s Settings) IsStartTurned() bool { return s.theta().text() != "0" || s.phi().text() != "0" }

func (a angle) text() string {
	switch {
	case *a.formula != "":
		return *a.formula
	case len(*a.values) > 0:
		return formatNumbers(*a.values)
	}
	return realCodec.text(*a.number)
}

func (a angle) literal() string {
	if *a.formula != "" {
		return quote(*a.formula)
	}
	return a.text()
}

func (a angle) set(v value) (err error) {
	var number float64
	var text string
	var values []float64
	if items, isList := v.list(); isList && len(items) > 0 && !slices.ContainsFunc(items, isNested) {
		values, err = parseNumbers(items, maxMagnitude)
	} else {
		number, text, err = parseArithmetic(v, -maxMagnitude, maxMagnitude, formula.TimeAndPlace...)
	}
	if err != nil {
		return err
	}
	if text != "" && usesTime(text) {
		return errors.New("turns the start, and so cannot depend on t")
	}
	*a.number, *a.formula, *a.values = withoutNegativeZero(number), text, values
	return nil
}

func isNested(v value) bool { return !isScalar(v) }

func usesTime(text string) bool {
	parsed, err := formula.Parse(text, formula.TimeAndPlace...)
	return err == nil && parsed.Uses(0)
}

func bindAngle(name string, field func(*Settings) angle) property[Settings] {
	return property[Settings]{
		Key:     Key{Name: name, Form: "X"},
		folded:  fold(name),
		unset:   "0",
		set:     func(s *Settings, v value) error { return field(s).set(v) },
		text:    func(s Settings) string { return field(&s).text() },
		literal: func(s Settings) string { return field(&s).literal() },
		applies: func(Settings) bool { return true },
	}
}
