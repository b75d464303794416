package reference

import (
	"context"
	"time"

	"weiss/engine/exact"
	"weiss/engine/quench"
	"weiss/tui/internal/report/words"
)

// Quick is the longest that is spent on a reference unasked.
const Quick = 5 * time.Second

// Find returns the exact curves or, where there is no exact solution, those of a [StandIn], within a time limit.
// If it returns none, it may give a hint. Its only error is that of ctx.
func Find(ctx context.Context, s quench.Settings, limit time.Duration) (curves *Curves, hint string, err error) {
	cost, err := exact.Estimate(s)
	if err != nil {
		return findStandIn(ctx, s, limit)
	}
	if cost > limit {
		hint = "The exact curve is left out, as it takes about " + words.Duration(cost) +
			"; --reference allows a longer time."
		return nil, hint, nil
	}

	table, err := exact.Solve(ctx, s, nil)
	if err != nil {
		return nil, "The exact curve is left out: " + err.Error(), ctx.Err()
	}
	return FromExact(table), "", nil
}

func findStandIn(ctx context.Context, s quench.Settings, limit time.Duration) (curves *Curves, hint string, err error) {
	standIn := StandInFor(s)
	if standIn == nil {
		return nil, "", nil
	}
	if _, err := standIn.Solve(ctx, Limits{Time: limit}); err != nil {
		return nil, "The " + standIn.Noun() + " is left out: " + err.Error(), ctx.Err()
	}
	return standIn.Best(), "", nil
}
