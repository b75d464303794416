package quench

import (
	"fmt"
	"strconv"

	"weiss/engine/internal/model/formula"
)

// Validate checks the settings as a whole, and their limits. Errors are *Error.
func (s Settings) Validate() error {
	if err := s.validate(); err != nil { // a nil *Error would not be a nil error
		return err
	}
	return nil
}

func (s Settings) validate() *Error {
	// Each check relies on those before it.
	checks := []func() *Error{
		s.checkLayout,
		s.checkValues,
		s.checkGeometry,
		s.checkPowerLaw,
		s.checkTerms,
		s.checkStrengths,
		s.checkValueLists,
		s.checkStart,
		s.checkDisorder,
		s.checkRows,
		s.checkObservables,
	}
	for _, check := range checks {
		if err := check(); err != nil {
			return err
		}
	}
	return nil
}

// refuse blames a key, with its present value.
func (s Settings) refuse(key, problem string) *Error {
	return &Error{Key: key, Value: s.Get(key), Problem: problem}
}

// checkValues checks each value on its own.
func (s Settings) checkValues() *Error {
	if err := settingKeys.check(s, ""); err != nil {
		return err
	}
	for _, table := range repeatedTables {
		if err := table.check(s); err != nil {
			return err
		}
	}
	return paperKeys.check(s.Paper, paperPrefix)
}

func (s Settings) pastLastSite() string {
	return fmt.Sprintf("is past the last site, %d; sites are numbered from 0", s.SiteCount()-1)
}

// checkTerms checks the sites of bonds and fields.
func (s Settings) checkTerms() *Error {
	for i, bond := range s.Bonds {
		if max(bond.Sites[0], bond.Sites[1]) >= s.SiteCount() {
			key := bondTable.prefix(i) + "sites"
			return &Error{Key: key, Value: formatSitePair(bond.Sites), Problem: s.pastLastSite()}
		}
	}
	for i, field := range s.Fields {
		if field.Site >= s.SiteCount() {
			key := fieldTable.prefix(i) + "site"
			return &Error{Key: key, Value: strconv.Itoa(field.Site), Problem: s.pastLastSite()}
		}
	}
	return nil
}

// checkStrengths checks that each is a schedule or a formula, and the size of all together.
func (s Settings) checkStrengths() *Error {
	if len(s.Formulas.Bonds) > len(s.Bonds) || len(s.Formulas.Fields) > len(s.Fields) {
		return &Error{Key: "formulas", Problem: "are given for more bonds or fields than there are"}
	}

	var points, formulaBytes int
	for _, strength := range s.strengths() {
		text, schedule := *strength.formula, *strength.schedule
		if strength.hasValues() && (text != "" || len(schedule) > 0) {
			return &Error{
				Key:     "values",
				Problem: "stand in place of a schedule and a formula, which must then be empty",
			}
		}
		if text != "" && len(schedule) > 0 {
			const problem = "stands in place of a schedule, which must then be empty"
			return &Error{Key: "formula", Value: text, Problem: problem}
		}
		formulaBytes += formula.Length(text)
		if !schedule.isNumber() {
			points += len(schedule)
		}
	}

	if points > maxPoints {
		problem := fmt.Sprintf("the limit is %d in all", maxPoints)
		return &Error{Key: "schedule points", Value: strconv.Itoa(points), Problem: problem}
	}
	if formulaBytes > maxFormulaBytes {
		problem := fmt.Sprintf("have %d characters; the limit is %d in all", formulaBytes, maxFormulaBytes)
		return &Error{Key: "formulas", Problem: problem}
	}
	return nil
}

func (s Settings) checkRows() *Error {
	const ratioSlack = 1e-9 // as in the engine's count of rows, so that 0.3/0.1 comes to 3

	intervals := s.TMax / s.Every * (1 + ratioSlack)
	tMax := formatReal(s.TMax)
	switch {
	case intervals < 1:
		return s.refuse("every", "must be at most t-max, which is "+tMax)
	case intervals >= maxRows:
		rows := intervals + 0.5 // which rounds to ⌊intervals⌋ + 1
		return s.refuse("every", fmt.Sprintf("gives %.0f rows up to t-max = %s; the limit is %d", rows, tMax, maxRows))
	}
	return nil
}
