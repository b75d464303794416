// Package figure recomputes the figures of Begg, Green and Bhaseen, "Trajectory-Resolved Weiss
// Fields for Quantum Spin Dynamics" (arXiv:2209.09409), and judges their claims.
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

// catalogue lists the figures. The paper does not give its time axes: each is long enough to show
// the breakdown at the paper's sample count.
func catalogue(quick bool) []Figure {
	scale := sampleScale{quick}
	figures := []Figure{
		{title: "Trajectories gather at the poles", columns: 1, parts: []part{spinDensity(paper("fig1", 8))}},
		{title: "Loschmidt rate in two dimensions", letters: "ab", columns: 1, parts: []part{
			loschmidtAgainstExact(scale.apply(paper("fig2a", 4))),
			loschmidtBeyondExact(scale.apply(paper("fig2b", 2.4)), paper("fig2a", 2.4)),
		}},
		{title: "Loschmidt rate in three dimensions", columns: 1, parts: []part{loschmidtInThreeDimensions(scale.apply(paper("fig3", 1.5)))}},
		{title: "Magnetization on 7×7", letters: "abc", columns: 2, parts: []part{
			orderedQuench("fig4a", "(a)", scale.apply(paper("fig4a", 5.5))),
			disorderedQuench(scale.apply(withRows(paper("fig4b", 1.4), 0.04))),
			averagedFields("fig4c", "(c)", paper("fig4a", 5.5), paper("fig4b", 5.5)),
		}},
		{title: "Samples against breakdown time", columns: 1, parts: []part{scaling(withRows(paper("fig5", 4.4), 0.05), scale.count(1<<20))}},
		{title: "The norm of one trajectory", columns: 1, parts: []part{trajectoryNorm(paper("fig6", 8))}},
		{title: "Log weights on 3×3", letters: "ab", columns: 2, parts: []part{logWeights("fig7", "(b, inset)", paper("fig7", 20))}},
		{title: "The delay and the schemes", letters: "ab", columns: 2, parts: []part{
			longDelay(scale.apply(paper("fig8a", 12))),
			threeSchemes(withRows(paper("fig8b", 2), 0.005)),
		}},
		{title: "Magnetization on 5×5×5", letters: "ab", columns: 2, parts: []part{
			orderedQuench("fig9a", "(a)", scale.apply(paper("fig9", 1.9))),
			averagedFields("fig9b", "(b)", paper("fig9", 1.9)),
		}},
		{title: "Log weights on a ring", letters: "abc", columns: 2, parts: []part{logWeights("fig10", "(c)", paper("fig10", 20))}},
	}
	for i := range figures {
		figures[i].Name, figures[i].quick = "fig"+strconv.Itoa(i+1), quick
		figures[i].title = fmt.Sprintf("Figure %d. %s", i+1, figures[i].title)
	}
	return figures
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
	figures, lowerCase := catalogue(quick), strings.ToLower(strings.TrimSpace(name))
	if lowerCase == "all" {
		return figures, nil
	}
	var number int
	match := figureName.FindStringSubmatch(lowerCase)
	if match != nil {
		number, _ = strconv.Atoi(match[1])
	}
	if number < 1 || number > len(figures) {
		return nil, &quench.Error{Key: "figure", Value: name, Problem: "must be fig1 to fig10, one panel such as fig2a, or all"}
	}
	f, letter := figures[number-1], match[2]
	if !strings.Contains(f.letters, letter) {
		problem := f.Name + " has no lettered panels"
		if f.letters != "" {
			problem = f.Name + " has the panels " + strings.Join(strings.Split(f.letters, ""), ", ")
		}
		return nil, &quench.Error{Key: "figure", Value: name, Problem: problem}
	}
	if i := slices.IndexFunc(f.parts, func(p part) bool { return p.name == f.Name+letter }); i >= 0 {
		f.Name, f.parts = f.parts[i].name, f.parts[i:i+1]
	}
	return []Figure{f}, nil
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
	result, done := &Result{figure: f}, 0.0
	for _, p := range f.parts {
		outcomes := make([]outcome, len(p.tasks))
		for i, t := range p.tasks {
			work, doing := t.work(), p.name+", "+t.String()
			progress(done, doing)
			var err error
			outcomes[i], err = t.do(ctx, func(fraction float64) { progress(done+fraction*work, doing) })
			if err != nil {
				return nil, fmt.Errorf("%s: %w", doing, err)
			}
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
