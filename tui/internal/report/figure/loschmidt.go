package figure

import (
	"fmt"
	"math"
	"strings"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/tui/internal/report/picture"
)

// visibleDeparture is the difference in λ that counts as leaving the exact curve.
const visibleDeparture = 0.05

// loschmidtFindings takes the outcomes of bothFields, and then perhaps an exact solution.
func loschmidtFindings(name, letter string, outcomes []outcome, claims ...claim) findings {
	c := compare(name, outcomes[:2])
	title := strings.TrimSpace(letter + picture.Describe(outcomes[0].settings))
	panel := c.panel(title, picture.Symbol("loschmidt"), observed)
	for _, solved := range outcomes[2:] {
		panel.Curves = append(panel.Curves, reference("exact, 5×5", solved.exact.Times, solved.exact.Values[0]))
		c.data.add("exact_5x5_loschmidt", solved.exact.Values[0])
	}
	return findings{
		panels:  []picture.Panel{panel},
		caption: c.caption(letter),
		data:    []dataFile{c.data},
		claims:  claims,
	}
}

// loschmidtAgainstExact is figure 2(a): λ on a lattice that is small enough to solve.
func loschmidtAgainstExact(s quench.Settings) part {
	tasks := append(bothFields(s), task{kind: solving, settings: s})
	return part{name: "fig2a", tasks: tasks, analyse: analyseAgainstExact}
}

func analyseAgainstExact(outcomes []outcome) findings {
	exact := outcomes[2].exact.Values[0]
	resolved, remark := departure(outcomes[0].snapshot, exact)
	averaged, _ := departure(outcomes[1].snapshot, exact)
	follows := claim{
		paper:    "λ on 5×5 follows the exact curve until t ≈ 3",
		quantity: fmt.Sprintf("first time that it is %g from exact", visibleDeparture),
		value:    resolved,
		accepted: about(3),
		detail:   remark,
	}
	followsLonger := claim{
		paper:    "The resolved field follows it for longer than the averaged field",
		quantity: "that time, resolved over averaged",
		value:    resolved.over(averaged),
		accepted: above(1),
		detail:   fmt.Sprintf("%s against %s", resolved, averaged),
	}
	return loschmidtFindings("fig2a", "(a) ", outcomes, follows, followsLonger)
}

// departure returns the first time that λ is visibly off the exact curve, or else the last time
// with a remark.
func departure(s *engine.Snapshot, exact []float64) (time estimate, remark string) {
	for i, value := range observed(s).Value {
		if !(math.Abs(value-exact[i]) < visibleDeparture) {
			return estimate{value: s.Times[i]}, ""
		}
	}
	return estimate{value: s.Times[len(s.Times)-1]}, "a lower bound: it stays closer to the end"
}

// loschmidtBeyondExact is figure 2(b): λ on a larger lattice, beside the exact curve of a solvable one.
func loschmidtBeyondExact(s, solvable quench.Settings) part {
	tasks := append(bothFields(s), task{kind: solving, settings: withRows(solvable, s.Every)})
	analyse := func(outcomes []outcome) findings {
		better := trustClaim("The resolved field also does better on 7×7", outcomes)
		return loschmidtFindings("fig2b", "(b) ", outcomes, better)
	}
	return part{name: "fig2b", tasks: tasks, analyse: analyse}
}

// loschmidtInThreeDimensions is figure 3.
func loschmidtInThreeDimensions(s quench.Settings) part {
	analyse := func(outcomes []outcome) findings {
		further := trustClaim("The resolved field's peaks extend beyond the averaged field's", outcomes)
		return loschmidtFindings("fig3", "", outcomes, further)
	}
	return part{name: "fig3", tasks: bothFields(s), analyse: analyse}
}

func trustClaim(paper string, outcomes []outcome) claim {
	resolved, averaged := trustedTime(outcomes[0].snapshot), trustedTime(outcomes[1].snapshot)
	return claim{
		paper:    paper,
		quantity: "total time for which λ is trusted, resolved over averaged",
		value:    resolved.over(averaged),
		accepted: above(1),
		detail:   fmt.Sprintf("%s against %s", resolved, averaged),
	}
}

// trustedTime adds up the rows after t = 0 that are trusted, since λ may regain trust after a peak.
func trustedTime(s *engine.Snapshot) estimate {
	var total estimate
	for _, trusted := range observed(s).Trusted[1:] {
		if trusted {
			total.value += s.Settings.Every
		}
	}
	return total
}
