package quench

import (
	"strings"

	"weiss/engine/internal/model/formula"
)

// strength points to one coupling or field, which is a schedule or else a formula.
type strength struct {
	schedule *Schedule
	formula  *string
}

func (s strength) isZero() bool { return *s.formula == "" && s.schedule.IsZero() }

func (s strength) text() string {
	if *s.formula != "" {
		return *s.formula
	}
	return formatSchedule(*s.schedule)
}

func (s strength) literal() string {
	if *s.formula != "" {
		return quote(*s.formula)
	}
	return formatSchedule(*s.schedule)
}

func (s *Settings) j() strength     { return strength{schedule: &s.J, formula: &s.Formulas.J} }
func (s *Settings) jx() strength    { return strength{schedule: &s.JX, formula: &s.Formulas.JX} }
func (s *Settings) jy() strength    { return strength{schedule: &s.JY, formula: &s.Formulas.JY} }
func (s *Settings) jn() strength    { return strength{schedule: &s.JN, formula: &s.Formulas.JN} }
func (s *Settings) gamma() strength { return strength{schedule: &s.Gamma, formula: &s.Formulas.Gamma} }
func (s *Settings) hy() strength    { return strength{schedule: &s.HY, formula: &s.Formulas.HY} }
func (s *Settings) hz() strength    { return strength{schedule: &s.HZ, formula: &s.Formulas.HZ} }
func (s *Settings) hn() strength    { return strength{schedule: &s.HN, formula: &s.Formulas.HN} }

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

// bindStrength makes the key of a coupling or field.
func bindStrength[T any](name string, allowed func(*T) strengthRange, field func(*T) strength) property[T] {
	return property[T]{
		Key:    Key{Name: name, Form: "X"},
		folded: fold(name),
		set: func(owner *T, v value) error {
			schedule, text, err := allowed(owner).parse(v)
			if err != nil {
				return err
			}
			s := field(owner)
			*s.schedule = schedule
			*s.formula = text
			return nil
		},
		text:    func(owner T) string { return field(&owner).text() },
		literal: func(owner T) string { return field(&owner).literal() },
		applies: func(T) bool { return true },
	}
}

// strengthRange is what a coupling or field may be.
type strengthRange struct {
	variables []string // of its formula
	largest   float64
}

var onlyTime = []string{"t"}

func couplingRange[T any](*T) strengthRange {
	return strengthRange{variables: onlyTime, largest: maxMagnitude}
}

func fieldRange[T any](*T) strengthRange {
	return strengthRange{variables: formula.TimeAndPlace, largest: maxMagnitude}
}

// pairRange has room for a coefficient such as Rydberg atoms' C₆, which the distances then divide.
func pairRange(s *Settings) strengthRange {
	allowed := couplingRange(s)
	if s.hasPositions() {
		allowed.largest = maxCoefficient
	}
	return allowed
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
