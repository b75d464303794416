package engine

import (
	"fmt"
	"math"
	"time"

	"weiss/engine/internal/sums"
	"weiss/engine/quench"
)

// Options steer a run without changing the numbers that it has at a given number of samples, except that
// a TargetError can shorten the default step of a new run.
type Options struct {
	Workers     int           // 0 is all cores
	Shard       Shard         // zero is the whole run
	Resume      *State        // continue from it, to the Samples of the settings given to Start
	TimeLimit   time.Duration // for this sitting
	TargetError float64       // stop once every observable is trusted and this precise; Samples stays the cap
	TargetTime  float64       // the row nearest to it is where TargetError applies; 0 is all rows
}

// Shard is part Index, from 0, of Count equal parts of a run.
type Shard struct{ Index, Count int }

const mostWorkers = 4096

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.stride()) }

// stride is how far apart the shard's chunks are.
func (s Shard) stride() int64 { return int64(max(1, s.Count)) }

func (s Shard) check() error {
	if s.Count < 0 || s.Count > sums.MostShards || s.Index < 0 || int64(s.Index) >= s.stride() {
		problem := fmt.Sprintf("must be I/N with 0 <= I < N <= %d", sums.MostShards)
		return refuse("shard", fmt.Sprintf("%d/%d", s.Index, s.Count), problem)
	}
	return nil
}

func (o Options) check(s quench.Settings) error {
	targetErr := o.checkTargetError()
	switch {
	case o.Workers < 0 || o.Workers > mostWorkers:
		return refuse("workers", fmt.Sprint(o.Workers), fmt.Sprintf("must be from 1 to %d", mostWorkers))
	case o.TimeLimit < 0:
		return refuse("time-limit", o.TimeLimit.String(), "must be positive")
	case targetErr != nil:
		return targetErr
	case !(o.TargetTime >= 0 && o.TargetTime <= s.TMax*(1+1e-9)):
		return refuse("at", fmt.Sprint(o.TargetTime), fmt.Sprintf("must be from 0 to t-max = %g", s.TMax))
	}
	return o.Shard.check()
}

func (o Options) checkTargetError() error {
	if !(o.TargetError >= 0) || math.IsInf(o.TargetError, 0) {
		return refuse("target-error", fmt.Sprint(o.TargetError), "must be a positive number")
	}
	return nil
}

func refuse(key, value, problem string) error {
	return &quench.Error{Key: key, Value: value, Problem: problem}
}
