package quench

import (
	"fmt"
	"math/cmplx"
	"slices"

	"weiss/engine/internal/model/spin"
)

func (s Settings) checkStart() *Error {
	if s.usesInitial() {
		return s.checkInitial()
	}
	return s.checkStates()
}

func (s Settings) checkInitial() *Error {
	if !slices.Contains(namedStarts, s.Initial) && s.SiteCount()%len(s.Initial) != 0 {
		return s.wrongSpinCount("initial", s.Initial)
	}

	isChessboard := s.Geometry == Square && len(s.Edges) == 0 // which passes with any sides
	if s.Initial != "neel" || isChessboard {
		return nil
	}
	if _, bipartite := s.geometry().Sublattices(); !bipartite {
		return s.refuse("initial", notBipartite+"; give one of u d + - per site")
	}
	return nil
}

func (s Settings) checkStates() *Error {
	if s.Initial != "" && s.Initial != Default().Initial {
		return errInitialAndStates(s)
	}
	for i, branch := range s.States {
		if len(branch.Spins) != s.SiteCount() {
			return s.wrongSpinCount(branchTable.prefix(i)+"spins", branch.Spins)
		}
	}

	if most := maxBranchSpins / s.SiteCount(); len(s.States) > most {
		problem := fmt.Sprintf("is given %d times; the limit on %d sites is %d", len(s.States), s.SiteCount(), most)
		return &Error{Key: "state", Problem: problem}
	}
	if cancels(s.States) {
		return &Error{Key: "state", Problem: "the branches sum to zero, which cannot be normalised"}
	}
	return nil
}

func (s Settings) wrongSpinCount(key, spins string) *Error {
	return &Error{Key: key, Value: spins, Problem: fmt.Sprintf("has %d spins for %d sites", len(spins), s.SiteCount())}
}

func errInitialAndStates(s Settings) *Error {
	return &Error{Key: "initial", Value: s.Initial, Problem: "and [[state]] both give the start; keep one of the two"}
}

// cancels reports whether branches of equal length sum to zero, to within rounding.
func cancels(branches []Branch) bool {
	// With amplitudes up to 1, this is about a rounding for each of the maxBranches² terms of ⟨ψ|ψ⟩.
	const leastSquaredLength = 1e-10

	largest := 0.0
	for _, branch := range branches {
		largest = max(largest, cmplx.Abs(branch.Amplitude))
	}
	if largest == 0 {
		return true
	}

	spellings := make([]string, len(branches))
	amplitudes := make([]complex128, len(branches))
	for i, branch := range branches {
		spellings[i] = branch.Spins
		amplitudes[i] = complex(real(branch.Amplitude)/largest, imag(branch.Amplitude)/largest)
	}
	return spin.SquaredLength(spellings, amplitudes) < leastSquaredLength
}
