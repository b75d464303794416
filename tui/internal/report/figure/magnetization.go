package figure

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/tui/internal/report/picture"
)

func magnetizationFindings(name, letter string, runs []outcome, claims ...claim) findings {
	c := compare(name, runs)
	panels := c.magnetizationPanels(letter)
	return findings{
		panels:  panels,
		caption: c.caption(letter+" ") + " Vertical lines mark the breakdown.",
		data:    []dataFile{c.data},
		claims:  claims,
	}
}

func fieldsMatchClaim(resolved, averaged *engine.Snapshot) claim {
	return matchClaim("Both fields give the same Mx until the breakdown", observed(resolved), observed(averaged))
}

// orderedQuench is figure 4(a) or 9(a): Mx from all spins down.
func orderedQuench(name, letter string, s quench.Settings) part {
	analyse := func(outcomes []outcome) findings {
		resolved, averaged := outcomes[0].snapshot, outcomes[1].snapshot
		slightlyMore := interval{low: 1, high: 1.5}
		further := breakdownRatioClaim("From down, the resolved field reaches slightly further",
			slightlyMore, resolved, averaged)
		return magnetizationFindings(name, letter, outcomes, fieldsMatchClaim(resolved, averaged), further)
	}
	return part{name: name, tasks: bothFields(s), analyse: analyse}
}

// disorderedQuench is figure 4(b): Mx from all spins along x.
func disorderedQuench(s quench.Settings) part {
	tasks := forFields(sampling, s, quench.WeissResolved, quench.WeissAveraged, quench.WeissNone)
	return part{name: "fig4b", tasks: tasks, analyse: analyseDisorderedQuench}
}

func analyseDisorderedQuench(outcomes []outcome) findings {
	resolved, averaged, none := outcomes[0].snapshot, outcomes[1].snapshot, outcomes[2].snapshot
	twice := breakdownRatioClaim("From plus, the resolved field reaches about twice as far",
		about(2), resolved, averaged)
	little := breakdownRatioClaim("From plus, the averaged field gains little over none",
		below(about(1).high), averaged, none)
	return magnetizationFindings("fig4b", "(b)", outcomes, fieldsMatchClaim(resolved, averaged), twice, little)
}

// averagedFields is figure 4(c) or 9(b): the self-consistent field of quenches with the same t-max.
func averagedFields(name, letter string, quenches ...quench.Settings) part {
	var tasks []task
	for _, s := range quenches {
		s.Samples = 64 // they all share the field
		tasks = append(tasks, forFields(surveying, withRows(s, quenches[0].Every), quench.WeissAveraged)...)
	}
	analyse := func(outcomes []outcome) findings { return analyseAveragedFields(name, letter, outcomes) }
	return part{name: name, tasks: tasks, analyse: analyse}
}

func analyseAveragedFields(name, letter string, outcomes []outcome) findings {
	panel := picture.Panel{
		Title:  letter + " the averaged Weiss field",
		XLabel: timeLabel,
		YLabel: "$m^z$",
		Levels: []float64{0},
	}
	data := dataFile{
		name:     name,
		about:    "the averaged Weiss field of",
		settings: outcomes[0].settings,
		varied:   []string{"initial", "gamma", "samples"},
	}
	data.add("t", outcomes[0].ensemble.Times)

	var claims []claim
	for _, o := range outcomes {
		field := o.ensemble.MeanWeiss
		start := o.settings.Initial
		curve := picture.Curve{Label: "$m^z$ from " + start, X: o.ensemble.Times, Y: field, Ink: picture.Black}
		if start == "plus" {
			curve.Style = picture.Dashed
		}
		panel.Curves = append(panel.Curves, curve)
		claims = append(claims, averagedFieldClaim(start, field))
		data.about += " " + picture.Describe(o.settings) + ";"
		data.add(start+"_mz_field", field)
	}
	data.about += " mean over sites"

	return findings{
		panels:  []picture.Panel{panel},
		caption: letter + " Mean over sites.",
		data:    []dataFile{data},
		claims:  claims,
	}
}

func averagedFieldClaim(start string, field []float64) claim {
	if start == "plus" {
		return claim{
			paper:    "From plus, the averaged field stays near zero",
			quantity: "largest |m|",
			value:    estimate{value: floats.Norm(field, math.Inf(1))},
			accepted: below(nearZero),
		}
	}
	return claim{
		paper:    "From down, the averaged field does not vanish",
		quantity: "least |m|",
		value:    estimate{value: -floats.Max(field)}, // it starts at −½
		accepted: above(2 * nearZero),
	}
}

// longDelay is figure 8(a): Mx with a Weiss field that lags far behind the spins.
func longDelay(s quench.Settings) part {
	tasks := []task{{kind: sampling, settings: s}, {kind: solving, settings: s}}
	return part{name: "fig8a", tasks: tasks, analyse: analyseLongDelay}
}

func analyseLongDelay(outcomes []outcome) findings {
	run := outcomes[0].snapshot
	exact := outcomes[1].exact
	statement := fmt.Sprintf("With δ = %s, Mx is exact until the breakdown", run.Settings.Get("delay"))
	matches := matchClaim(statement, observed(run), engine.Series{Value: exact.Values[0]})

	found := magnetizationFindings("fig8a", "(a)", outcomes[:1], matches)
	found.panels[0].Curves = append(found.panels[0].Curves, reference("exact", exact.Times, exact.Values[0]))
	found.data[0].add("exact_mx", exact.Values[0])
	return found
}
