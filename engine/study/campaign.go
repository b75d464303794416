package main

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"weiss/engine"
	"weiss/engine/exact"
	"weiss/engine/internal/workers/parallel"
	"weiss/engine/quench"
)

// An outcome is how one drawn quench compares with exact.
type outcome struct {
	text    string
	values  int // that are sampled, trusted or not
	trusted tally
	worst   miss
}

// A miss is a trusted value's distance from exact, in error bars.
type miss struct {
	distance float64
	where    string
}

// campaign draws whole quenches from each family, and holds their trusted values against exact. Rules are
// tuned on one set of draws and reported on another.
func campaign(arguments ...string) {
	flags := flag.NewFlagSet("campaign", flag.ExitOnError)
	draws := flags.Int("draws", 200, "quenches from each family")
	set := flags.Uint64("set", 1, "which set of draws")
	only := flags.String("family", "", "the one family to draw from")
	rateOnly := flags.Bool("rate", false, "observe λ alone")
	worstShown := flags.Int("worst", 2, "quenches to list for each family")
	check(flags.Parse(arguments))

	var whole tally
	var commands []string
	heading("Family", "Values", "Trusted", "Within 2σ", "Beyond 4σ", "Beyond 6σ", "Worst, in σ")
	for index, f := range families {
		if *only != "" && f.name != *only || *rateOnly && f.name == "commuting" { // whose λ exact cannot give
			continue
		}
		outcomes := make([]outcome, *draws)
		check(parallel.Tasks(context.Background(), *draws, func(draw int) error {
			d := drawer{Rand: rand.New(rand.NewPCG(*set, uint64(index<<32|draw))), rateOnly: *rateOnly}
			outcomes[draw] = compare(d.solvable(f, strings.Join(flags.Args(), " ")))
			return nil
		}))
		slices.SortFunc(outcomes, func(a, b outcome) int { return cmp.Compare(b.worst.distance, a.worst.distance) })

		var values int
		var trusted tally
		for _, o := range outcomes {
			values += o.values
			trusted.absorb(o.trusted)
		}
		whole.absorb(trusted)
		worst := outcomes[0].worst.distance
		fmt.Printf("| %s | %d | %s | %.0f | %.1f |\n", f.name, values, trusted, trusted.beyondSix, worst)
		for _, o := range outcomes[:min(*worstShown, *draws)] {
			comment := fmt.Sprintf("# %s, %.1fσ: %s", f.name, o.worst.distance, o.worst.where)
			commands = append(commands, comment, command(o.text))
		}
	}
	fmt.Printf("| All | | %s | %.0f | |\n\n%s\n", whole, whole.beyondSix, strings.Join(commands, "\n"))
}

// solvable draws until both run and exact take the quench, and exact is quick.
func (d drawer) solvable(f family, changes string) string {
	const longestSolve = 400 * time.Millisecond
	const mostTries = 1000
	for range mostTries {
		text := d.quench(f) + " " + changes
		s := settings(text)
		_, runErr := engine.Preview(s)
		cost, exactErr := exact.Estimate(s)
		if runErr == nil && exactErr == nil && cost < longestSolve {
			return text
		}
	}
	log.Fatalf("no quench of the family %s can be both run and solved", f.name)
	return ""
}

func compare(text string) outcome {
	snapshot, _ := simulate(settings(text), 1)
	o := compareWith(snapshot, solve(snapshot.Settings))
	o.text = text
	return o
}

func compareWith(snapshot *engine.Snapshot, want [][]float64) (o outcome) {
	for i, series := range snapshot.Observables {
		for row := 1; row < len(snapshot.Times); row++ {
			o.values++
			value, err := series.Value[row], series.Err[row]
			if !series.Trusted[row] || math.IsNaN(value) || math.IsNaN(want[i][row]) {
				continue
			}
			distance := distanceOf(value, err, want[i][row])
			o.trusted.add(distance)
			if distance > o.worst.distance {
				where := fmt.Sprintf("%s(%g) = %.6g ± %.2g, not %.6g; %s",
					series.Name, snapshot.Times[row], value, err, want[i][row], methodOf(snapshot.Settings))
				o.worst = miss{distance, where}
			}
		}
	}
	return o
}

// distanceOf allows for the exact solution's own error, which is largest under a formula in t.
func distanceOf(value, err, want float64) float64 {
	const exactErr = 1e-7
	distance := math.Abs(value-want) / math.Hypot(err, exactErr)
	if math.IsNaN(distance) {
		return math.Inf(1)
	}
	return distance
}

func methodOf(s quench.Settings) string {
	return fmt.Sprintf("%s, %s, dt = %g", s.Weiss, s.Estimator, s.Dt)
}

// command writes changes as a command line, with the last value of each key.
func command(text string) string {
	var keys []string
	values := map[string]string{}
	for change := range strings.FieldsSeq(text) {
		key, value, _ := strings.Cut(change, "=")
		if values[key] == "" {
			keys = append(keys, key)
		}
		if strings.ContainsAny(value, "*[(") {
			value = "'" + value + "'"
		}
		values[key] = value
	}
	line := "weiss run"
	for _, key := range keys {
		line += " --" + key + "=" + values[key]
	}
	return line
}
