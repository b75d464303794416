package figure

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"weiss/engine/quench"
	"weiss/tui/internal/report/picture"
)

// Figure is one image of the paper, or a part of it, ready to compute.
type Figure struct {
	Name    string // fig2, or fig2a for a part
	title   string
	letters string // of its panels in the paper
	columns int
	quick   bool
	parts   []part
}

// part is the panels that come from one set of runs.
type part struct {
	name    string
	tasks   []task
	analyse func(outcomes []outcome) findings // one outcome for each task
}

// findings is what a part adds to its figure.
type findings struct {
	panels  []picture.Panel
	caption string
	data    []dataFile
	claims  []claim
}

// Names returns "all" and the names of the figures.
func Names() []string {
	names := []string{"all"}
	for _, f := range catalogue(false) {
		names = append(names, f.Name)
	}
	return names
}

var figureName = regexp.MustCompile(`^(?:fig(?:ure)?)?[ ._-]*0*(\d{1,2}) ?\(?([a-z]?)\)?$`)

// Select returns all figures, or the one named as in fig2, 2, "Fig. 2(a)" or fig2a. A panel that
// shares its runs with others brings them along. The error is a *quench.Error.
func Select(name string, quick bool) ([]Figure, error) {
	figures := catalogue(quick)
	lowerCase := strings.ToLower(strings.TrimSpace(name))
	if lowerCase == "all" {
		return figures, nil
	}

	number, letter := parseName(lowerCase)
	if number < 1 || number > len(figures) {
		const problem = "must be fig1 to fig10, one panel such as fig2a, or all"
		return nil, &quench.Error{Key: "figure", Value: name, Problem: problem}
	}
	f := figures[number-1]
	if !strings.Contains(f.letters, letter) {
		return nil, &quench.Error{Key: "figure", Value: name, Problem: f.describePanels()}
	}

	if i := slices.IndexFunc(f.parts, func(p part) bool { return p.name == f.Name+letter }); i >= 0 {
		f.Name = f.parts[i].name
		f.parts = f.parts[i : i+1]
	}
	return []Figure{f}, nil
}

// parseName returns a figure's number, which is 0 if the name has none, and the letter of its panel, if any.
func parseName(name string) (number int, letter string) {
	match := figureName.FindStringSubmatch(name)
	if match == nil {
		return 0, ""
	}
	number, _ = strconv.Atoi(match[1]) // one or two digits
	return number, match[2]
}

func (f Figure) describePanels() string {
	if f.letters == "" {
		return f.Name + " has no lettered panels"
	}
	return f.Name + " has the panels " + strings.Join(strings.Split(f.letters, ""), ", ")
}

// Work returns the figure's cost, in steps of one site.
func (f Figure) Work() float64 {
	work := 0.0
	for _, p := range f.parts {
		for _, t := range p.tasks {
			work += t.work()
		}
	}
	return work
}

// Compute does the figure's runs, one after another on all cores. It tells progress how much of
// Work is done, and what it is doing.
func (f Figure) Compute(ctx context.Context, progress func(work float64, doing string)) (*Result, error) {
	result := &Result{figure: f}
	done := 0.0
	for _, p := range f.parts {
		var outcomes []outcome
		for _, t := range p.tasks {
			work := t.work()
			doing := p.name + ", " + t.String()
			progress(done, doing)
			o, err := t.do(ctx, func(fraction float64) { progress(done+fraction*work, doing) })
			if err != nil {
				return nil, fmt.Errorf("%s: %w", doing, err)
			}
			outcomes = append(outcomes, o)
			done += work
		}

		found := p.analyse(outcomes)
		for i := range found.claims {
			found.claims[i].panel = strings.TrimPrefix(p.name, "fig")
		}
		result.parts = append(result.parts, found)
	}
	return result, nil
}
