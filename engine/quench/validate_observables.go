package quench

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"weiss/engine/internal/model/geometry"
	"weiss/engine/internal/model/observable"
	"weiss/engine/internal/model/spin"
)

// checkObservables checks that the sites have what each observable needs, and the number of columns.
func (s Settings) checkObservables() *Error {
	c := observableChecker{Settings: s, shells: sync.OnceValue(s.geometry().Shells)}

	columns := len(s.Derived)
	for _, text := range s.Observe {
		if err := c.check(text); err != nil {
			return &Error{Key: "observe", Value: text, Problem: err.Error()}
		}
		columns += c.columnCount(text)
		if columns > maxColumns {
			problem := fmt.Sprintf("brings the columns to %d; the limit is %d", columns, maxColumns)
			return &Error{Key: "observe", Value: text, Problem: problem}
		}
	}

	for _, d := range s.Derived {
		if slices.Contains(s.Observe, strings.ToLower(d.Name)) {
			return &Error{Key: derivedKey, Value: d.Name, Problem: "has the name of an observed column; choose another"}
		}
		parsed, _ := observable.ParseDerived(d.Formula)
		for _, text := range parsed.Observables {
			if err := c.check(text); err != nil {
				return &Error{Key: derivedKey, Value: d.Name, Problem: fmt.Sprintf("in <%s>: %v", excerpt(text), err)}
			}
		}
	}
	return nil
}

type observableChecker struct {
	Settings
	shells func() *geometry.Shells // which take memory for every pair of sites, and so are found only if needed
}

func (c observableChecker) columnCount(text string) int {
	name, _ := observable.Parse(text)
	switch {
	case name.Kind == observable.Each:
		return c.SiteCount()
	case name.IsFamily():
		return len(c.shells().Distances)
	}
	return 1
}

func (c observableChecker) check(text string) error {
	name, takesAxes := observable.Parse(text)
	hasBonds := (c.hasLattice() || len(c.Edges) > 0) && c.SiteCount() > 1
	switch {
	case slices.Contains(observable.BondMeans, text) && !hasBonds:
		return errors.New("is a mean over a lattice's bonds, and there are none; use a product such as sz0*sz1")
	case name.Kind == observable.Staggered:
		return c.checkStaggered()
	case name.Kind == observable.Correlation:
		return c.checkShell(name.Shell)
	case takesAxes || slices.Contains(namedObservables, text):
		return nil
	}
	_, err := spin.ParseProduct(text, c.SiteCount())
	return err
}

func (c observableChecker) checkShell(shell int) error {
	switch {
	case c.SiteCount() == 1 || !c.hasPairs():
		return errors.New("needs distances between sites: a lattice, positions or edges")
	case c.Sites > maxPositions:
		return fmt.Errorf("takes a graph of at most %d sites", maxPositions)
	case shell > len(c.shells().Distances):
		return fmt.Errorf("is past the last of the %d distances between these sites", len(c.shells().Distances))
	}
	return nil
}

func (c observableChecker) checkStaggered() error {
	const advice = "; write your own signs as a derived formula, such as (<sz0> - <sz1> + <sz2>)/3"

	signs, bipartite := c.geometry().Sublattices()
	if !bipartite {
		return errors.New(notBipartite + advice)
	}
	for j := range c.Positions {
		for k := range j {
			if signs[j] == signs[k] && c.shells().Of(j, k) == 1 {
				const problem = "takes positions to alternate by their number, and sites %d and %d are a closest pair"
				return fmt.Errorf(problem+advice, k, j)
			}
		}
	}
	return nil
}
