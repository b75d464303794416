package model

import (
	"strings"

	"weiss/engine/internal/model/observable"
	"weiss/engine/internal/model/spin"
)

// Columns name sites by their numbers in the whole lattice, and moments by their places among those that are kept.

func (m *Model) hasVacancies() bool { return m.Sites < m.Whole().Sites }

// lacks reports whether vacancies leave a column without a site or a pair to take its value on.
func (m *Model) lacks(column string) bool {
	if !m.hasVacancies() {
		return false
	}
	if name, _ := observable.Parse(column); name.Shell > 0 {
		return m.PairsAt(name.Shell) == 0
	}
	return m.momentOf(column) == "" || isBondMean(column) && len(m.Neighbours) == 0
}

// momentOf renumbers the sites of a product, and is empty if one is vacant. It leaves other names alone.
func (m *Model) momentOf(column string) string {
	factors, err := spin.ParseProduct(column, m.Whole().Sites)
	if err != nil {
		return column
	}
	names := make([]string, len(factors))
	for i, factor := range factors {
		site, isKept := m.SiteNumbered(factor.Site)
		if !isKept {
			return ""
		}
		names[i] = spin.Factor{Site: site, Axis: factor.Axis}.Name()
	}
	return strings.Join(names, "*")
}
