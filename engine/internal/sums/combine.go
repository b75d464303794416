package sums

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
)

func (l Layout) find(part Part) int {
	return slices.IndexFunc(l.Parts, func(p Part) bool { return p.Method == part.Method && p.Steps == part.Steps })
}

// Union returns a layout with room for the sums of both. Their own parts must be alike, but for
// further arrays at the end of one, which are dropped.
func (l Layout) Union(other Layout) (Layout, error) {
	l.Batches = max(l.Batches, other.Batches)
	l.Parts = slices.Clone(l.Parts)
	l.UniformSteps = l.UniformSteps || other.UniformSteps
	l.ErrorsHoldBias = l.ErrorsHoldBias && other.ErrorsHoldBias
	for _, part := range other.Parts {
		switch at := l.find(part); {
		case part.Steps != Own && at < 0:
			l.Parts = append(l.Parts, part)
		case at >= 0 && l.Parts[at].startsWith(part):
			l.Parts[at] = part
		case at < 0 || !part.startsWith(l.Parts[at]):
			return l, fmt.Errorf("the runs keep their sums for %s in different forms, "+
				"as two versions of weiss may; each can still be continued", part.Method)
		}
	}
	return l, nil
}

// Extended returns the layout with what a new run would have beyond it: more batches, and a check
// of the step if it is of the same moments. Its own parts stay as they are.
func (l Layout) Extended(fresh Layout) Layout {
	l.Batches = max(l.Batches, fresh.Batches)
	if !slices.ContainsFunc(l.Parts, Part.isCheck) && slices.Equal(l.Parts[0].Observe, fresh.Parts[0].Observe) {
		checks := slices.DeleteFunc(slices.Clone(fresh.Parts), func(p Part) bool { return !p.isCheck() })
		l.Parts = slices.Concat(l.Parts, checks)
	}
	return l
}

// startsWith reports whether a part is another, with any further arrays at its end.
func (p Part) startsWith(other Part) bool {
	p.Sums = p.Sums[:min(len(p.Sums), len(other.Sums))]
	return p.DiffersOnlyInSteps(other)
}

func (p Part) isCheck() bool { return p.Steps != Own }

// Add adds sums in another layout, for which this one has room.
func (l Layout) Add(all []float64, from Layout, others []float64) {
	width, otherWidth := l.Width(), from.Width()
	for i, part := range from.Parts {
		at := l.find(part)
		for batch := range from.Batches {
			into := l.Slice(all[batch*width:], at)
			floats.Add(into, from.Slice(others[batch*otherWidth:], i)[:len(into)])
		}
	}
}
