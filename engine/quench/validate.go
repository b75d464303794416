package quench

import (
	"fmt"
	"slices"
	"strconv"

	"weiss/engine/internal/model/formula"
)

// Validate checks the settings as a whole, and their limits. Errors are *Error.
func (s Settings) Validate() error {
	if err := s.validate(); err != nil {
		return err
	}
	return nil
}

func (s Settings) validate() *Error {
	for _, check := range []func() *Error{
		s.checkLattice, s.checkValues, s.checkGeometry, s.checkPowerLaw, s.checkTerms, s.checkStrengths, s.checkStart, s.checkRows, s.checkObservables,
	} {
		if err := check(); err != nil {
			return err
		}
	}
	return nil
}

// checkValues checks each value on its own. The checks that follow rely on it.
func (s Settings) checkValues() *Error {
	if err := settingKeys.check(s, ""); err != nil {
		return err
	}
	for _, table := range repeatedTables {
		if err := table.check(s); err != nil {
			return err
		}
	}
	return paperKeys.check(s.Paper, paperTable+".")
}

func (s Settings) pastLastSite() string {
	return fmt.Sprintf("is past the last site, %d; sites are numbered from 0", s.SiteCount()-1)
}

func (s Settings) checkTerms() *Error {
	for i, bond := range s.Bonds {
		if max(bond.Sites[0], bond.Sites[1]) >= s.SiteCount() {
			return &Error{Key: tablePrefix("bond", i) + "sites", Value: sitePairCodec.text(bond.Sites), Problem: s.pastLastSite()}
		}
	}
	for i, field := range s.Fields {
		if field.Site >= s.SiteCount() {
			return &Error{Key: tablePrefix("field", i) + "site", Value: strconv.Itoa(field.Site), Problem: s.pastLastSite()}
		}
	}
	return nil
}

func (s Settings) checkStrengths() *Error {
	if len(s.Formulas.Bonds) > len(s.Bonds) || len(s.Formulas.Fields) > len(s.Fields) {
		return &Error{Key: "formulas", Problem: "are given for more bonds or fields than there are"}
	}
	points, length := 0, 0
	for _, strength := range s.strengths() {
		if *strength.formula != "" && len(*strength.schedule) > 0 {
			return &Error{Key: "formula", Value: *strength.formula, Problem: "stands in place of a schedule, which must then be empty"}
		}
		length += formula.Length(*strength.formula)
		if !strength.schedule.isNumber() {
			points += len(*strength.schedule)
		}
	}
	if points > maxPoints {
		return &Error{Key: "schedule points", Value: strconv.Itoa(points), Problem: fmt.Sprintf("the limit is %d in all", maxPoints)}
	}
	if length > maxFormulaBytes {
		return &Error{Key: "formulas", Problem: fmt.Sprintf("have %d characters; the limit is %d in all", length, maxFormulaBytes)}
	}
	return nil
}

func errInitialAndStates(s Settings) *Error {
	return &Error{Key: "initial", Value: s.Initial, Problem: "and [[state]] both give the start; keep one of the two"}
}

func (s Settings) checkStart() *Error {
	wrongLength := func(key, spins string) *Error {
		return &Error{Key: key, Value: spins, Problem: fmt.Sprintf("has %d spins for %d sites", len(spins), s.SiteCount())}
	}
	if len(s.States) == 0 {
		if !slices.Contains(namedStarts, s.Initial) && len(s.Initial) != s.SiteCount() {
			return wrongLength("initial", s.Initial)
		}
		return s.checkNeel()
	}
	if s.Initial != "" && s.Initial != Default().Initial {
		return errInitialAndStates(s)
	}
	for i, branch := range s.States {
		if len(branch.Spins) != s.SiteCount() {
			return wrongLength(tablePrefix("state", i)+"spins", branch.Spins)
		}
	}
	if most := maxBranchSpins / s.SiteCount(); len(s.States) > most {
		return &Error{Key: "state", Problem: fmt.Sprintf("is given %d times; the limit on %d sites is %d", len(s.States), s.SiteCount(), most)}
	}
	if cancels(s.States) {
		return &Error{Key: "state", Problem: "the branches sum to zero, which cannot be normalised"}
	}
	return nil
}

func (s Settings) checkRows() *Error {
	intervals := s.TMax / s.Every * (1 + 1e-9)
	if intervals < 1 {
		return &Error{Key: "every", Value: formatReal(s.Every), Problem: "must be at most t-max, which is " + formatReal(s.TMax)}
	}
	if intervals >= maxRows {
		problem := fmt.Sprintf("gives %.0f rows up to t-max = %s; the limit is %d", intervals+0.5, formatReal(s.TMax), maxRows)
		return &Error{Key: "every", Value: formatReal(s.Every), Problem: problem}
	}
	return nil
}
