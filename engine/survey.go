package engine

import (
	"context"

	"weiss/engine/internal/kernel"
	"weiss/engine/internal/noise"
	"weiss/engine/internal/sde"
	"weiss/engine/internal/spin"
	"weiss/engine/quench"
)

// Ensemble describes single trajectories rather than the quantum state, at each row.
type Ensemble struct {
	Times             []float64
	LogW              []float64 // γ of every trajectory at the last row
	LogWMean, LogWVar []float64
	SpinDensity       [][]float64 // [row][bin]: probability density of n^z over all sites, in equal bins on [−½, ½]
	MeanSpin          []float64   // ⟨n^z⟩ over sites and trajectories
	MeanWeiss         []float64   // the m^z in use, over sites and trajectories; 0 with no Weiss field
}

const (
	mostSurveyed = 1_000_000
	spinBins     = 41 // odd, so that n^z = 0 is the middle of a bin
	surveyParts  = 4
)

type surveyRow struct {
	bins                           [spinBins]float64
	logW, logWSquared, spin, weiss float64
}

// Survey evolves s.Samples trajectories, at most 10⁶, on all cores and describes them.
func Survey(ctx context.Context, s quench.Settings) (*Ensemble, error) {
	b, proceed, err := readyBlueprint(ctx, s, nil)
	if err != nil {
		return nil, err
	}
	groups := int(min(s.Samples, mostSurveyed)+kernel.Lanes-1) / kernel.Lanes
	e := &Ensemble{Times: b.design.Times(), LogW: make([]float64, groups*kernel.Lanes)}
	var parts [surveyParts][]surveyRow
	err = inParallel(0, surveyParts, func(part int) error {
		parts[part] = make([]surveyRow, b.Rows)
		return b.survey(part, groups, parts[part], e.LogW, proceed)
	})
	if err != nil {
		return nil, err
	}
	trajectories := float64(len(e.LogW))
	spins := trajectories * float64(b.system.Model.Sites)
	for row := range b.Rows {
		var total surveyRow
		density := make([]float64, spinBins)
		for _, part := range parts {
			r := &part[row]
			total.logW, total.logWSquared = total.logW+r.logW, total.logWSquared+r.logWSquared
			total.spin, total.weiss = total.spin+r.spin, total.weiss+r.weiss
			for bin, count := range r.bins {
				density[bin] += count * spinBins / spins
			}
		}
		mean := total.logW / trajectories
		e.LogWMean = append(e.LogWMean, mean)
		e.LogWVar = append(e.LogWVar, max(0, total.logWSquared-mean*total.logW)/(trajectories-1))
		e.SpinDensity = append(e.SpinDensity, density)
		e.MeanSpin, e.MeanWeiss = append(e.MeanSpin, total.spin/spins), append(e.MeanWeiss, total.weiss/spins)
	}
	return e, nil
}

// survey takes every surveyParts-th of the groups, one at a time.
func (b *blueprint) survey(part, groups int, rows []surveyRow, logW []float64, proceed func() bool) error {
	ensemble, sample := sde.NewEnsemble(b.system), sde.Sample{}
	view, axes := ensemble.NewView(sde.Plain), b.system.WeissAxes()
	weiss := make([]float32, len(axes))
	// The split step keeps a field for each set of couplings, so several may lie along z.
	alongZ := 0.0
	for _, axis := range axes {
		if axis == spin.Z {
			alongZ++
		}
	}
	for group := part; group < groups; group += surveyParts {
		ensemble.Reset(noise.Key{Seed: b.Settings.Seed, Chunk: int64(group)}, 1)
		for i := range rows {
			if !ensemble.Advance(i*b.design.Stride, proceed) {
				return context.Canceled
			}
			view.Take(&sample, 1)
			rows[i].add(&sample)
			clear(weiss)
			ensemble.AddWeiss(weiss)
			for slot, axis := range axes {
				if axis == spin.Z {
					rows[i].weiss += float64(weiss[slot]) * float64(sample.Sites) / alongZ
				}
			}
		}
		for lane, gamma := range &sample.LogW[0] {
			logW[group*kernel.Lanes+lane] = float64(gamma)
		}
	}
	return nil
}

func (r *surveyRow) add(sample *sde.Sample) {
	for _, gamma := range &sample.LogW[0] {
		r.logW += float64(gamma)
		r.logWSquared += float64(gamma) * float64(gamma)
	}
	for site := range sample.Sites {
		for _, down := range &sample.Frames[site].Down {
			upward := 1 - float64(down*down)
			r.spin += upward - 0.5
			if kernel.IsFinite(down) {
				r.bins[max(0, min(spinBins-1, int(upward*spinBins)))]++
			}
		}
	}
}
