// Package method is the interface between a run and its ways to sample. Each way has a folder here:
//
//   - independent evolves kets one by one, in the paper's resolved or averaged Weiss field, or in none.
//   - paired evolves a bra and a ket together.
//   - guided steers kets towards the end state of the Loschmidt amplitude.
//
// A [Method] takes a [Setup], adds trajectories to arrays of sums, and reduces those to [Results]. It knows nothing
// of workers, files or the other methods. A [Set] joins the methods of one run, and forms the columns of the table
// from the moments that they give. Start with this file, and then read set.go and read.go.
package method

import (
	"context"

	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sums"
)

// A Builder makes a method from the description of its sums, be that new or from a file, and
// refuses one that does not fit the settings. It does little work.
type Builder func(*Setup, sums.Part) (Method, error)

// A Method samples trajectories into the sums of its part, and reduces those to series.
type Method interface {
	// Memory estimates the bytes that one Sampler takes, and those that all share.
	Memory() (sampler, shared int64)
	// Prepare does the slow work that samplers need, once. It must not depend on the seed.
	Prepare(ctx context.Context, control Control) error
	// NewSampler returns a sampler for one goroutine.
	NewSampler(steps sums.Steps) Sampler
	// Read takes the part's sums in each batch that holds some. It needs no Prepare, and is safe
	// for concurrent use.
	Read(ctx context.Context, batches [][]float64) (Results, error)
}

// A RowTaker is a method that gives some rows of its series so well that no other need sample them.
type RowTaker interface {
	// TakenRows marks those rows, or is nil. It needs Prepare.
	TakenRows() []bool
}

// A RowSkipper is a method that can save the work of the rows that a [RowTaker] takes.
type RowSkipper interface {
	// SkipRows is called after Prepare and before NewSampler.
	SkipRows(taken []bool)
}

// A Sampler evolves trajectories.
type Sampler interface {
	// Sample adds this many trajectories, a multiple of 32, to a part's sums, which are zero but
	// for that count. It asks proceed every few milliseconds, and gives up if that says no.
	Sample(key noise.Key, trajectories int, into []float64, proceed func() bool) bool
}

// Control steers slow work.
type Control struct {
	Proceed  func() bool // waits out a pause, and is false once the work is unwanted
	Progress func(fraction float64)
}
