package quench

import (
	"slices"
	"strings"

	"weiss/engine/internal/model/formula"
)

// strength points to one coupling or field, which is a schedule, or else a formula or a list of values.
type strength struct {
	schedule *Schedule
	formula  *string
	values   *[]float64 // nil for a [[bond]] or [[field]], which has none
	isMatrix bool
}

func (s strength) hasValues() bool { return s.values != nil && len(*s.values) > 0 }

func (s strength) isZero() bool { return *s.formula == "" && s.schedule.IsZero() && !s.hasValues() }

func (s strength) text() string {
	switch {
	case *s.formula != "":
		return *s.formula
	case s.hasValues() && s.isMatrix:
		return formatMatrix(*s.values)
	case s.hasValues():
		return formatNumbers(*s.values)
	}
	return formatSchedule(*s.schedule)
}

func (s strength) literal() string {
	if *s.formula != "" {
		return quote(*s.formula)
	}
	return s.text()
}

func coupling(schedule *Schedule, formula *string, matrix *[]float64) strength {
	return strength{schedule: schedule, formula: formula, values: matrix, isMatrix: true}
}

func field(schedule *Schedule, formula *string, values *[]float64) strength {
	return strength{schedule: schedule, formula: formula, values: values}
}

func (s *Settings) j() strength     { return coupling(&s.J, &s.Formulas.J, &s.Values.J) }
func (s *Settings) jx() strength    { return coupling(&s.JX, &s.Formulas.JX, &s.Values.JX) }
func (s *Settings) jy() strength    { return coupling(&s.JY, &s.Formulas.JY, &s.Values.JY) }
func (s *Settings) jn() strength    { return coupling(&s.JN, &s.Formulas.JN, &s.Values.JN) }
func (s *Settings) gamma() strength { return field(&s.Gamma, &s.Formulas.Gamma, &s.Values.Gamma) }
func (s *Settings) hy() strength    { return field(&s.HY, &s.Formulas.HY, &s.Values.HY) }
func (s *Settings) hz() strength    { return field(&s.HZ, &s.Formulas.HZ, &s.Values.HZ) }
func (s *Settings) hn() strength    { return field(&s.HN, &s.Formulas.HN, &s.Values.HN) }

// strengths points to every coupling and field. The formulas of bonds and fields are copies.
func (s *Settings) strengths() []strength {
	all := []strength{s.j(), s.jx(), s.jy(), s.jn(), s.gamma(), s.hy(), s.hz(), s.hn()}
	for i := range s.Bonds {
		all = append(all, strength{schedule: &s.Bonds[i].J, formula: new(s.Formulas.Bond(i))})
	}
	for i := range s.Fields {
		all = append(all, strength{schedule: &s.Fields[i].H, formula: new(s.Formulas.Field(i))})
	}
	return all
}

// bindStrength makes the key of a coupling or field, whose formula has the variables.
func bindStrength[T any](name string, variables []string, pointTo func(*T) strength) property[T] {
	return property[T]{
		Key:     Key{Name: name, Form: "X"},
		folded:  fold(name),
		set:     func(owner *T, v value) error { return pointTo(owner).set(v, variables) },
		text:    func(owner T) string { return pointTo(&owner).text() },
		literal: func(owner T) string { return pointTo(&owner).literal() },
		applies: func(T) bool { return true },
	}
}

func bindCoupling(name string, pointTo func(*Settings) strength) property[Settings] {
	return fromFiles(bindStrength(name, formula.TimeAndPair, pointTo), asCoupling).needing(pairsOfSites)
}

func bindField(name string, pointTo func(*Settings) strength) property[Settings] {
	return fromFiles(bindStrength(name, formula.TimeAndPlace, pointTo), asField)
}

// set changes nothing if it fails. A formula without variables becomes its value.
func (s strength) set(v value, variables []string) (err error) {
	var schedule Schedule
	var text string
	var values []float64

	items, _ := v.list()
	takesValues := s.values != nil && len(items) > 0
	switch {
	case takesValues && s.isMatrix && len(items) > 2 && len(items[0].items) != 2:
		values, err = parseMatrix(items, maxStrength)
	case takesValues && !s.isMatrix && !slices.ContainsFunc(items, isNested):
		values, err = parseNumbers(items, maxStrength)
	case v.kind != scalarValue || strings.HasPrefix(v.word(), "["):
		schedule, err = parseSchedule(v, maxStrength)
	default:
		var number float64
		number, text, err = parseArithmetic(v, -maxStrength, maxStrength, variables...)
		if number != 0 {
			schedule = Constant(number)
		}
	}
	if err != nil {
		return err
	}

	*s.schedule, *s.formula = schedule, text
	if s.values != nil {
		*s.values = values
	}
	return nil
}
