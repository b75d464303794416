package parallel

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"
	"testing"
)

func TestRangesCoverEachIndexOnce(t *testing.T) {
	for _, count := range []int{0, 1, 7, 8, 1000} {
		visits := make([]int, count)
		err := Ranges(t.Context(), count, 7, func(first, end int) {
			for i := first; i < end; i++ {
				visits[i]++
			}
		})
		if err != nil || !slices.Equal(visits, slices.Repeat([]int{1}, count)) {
			t.Errorf("count %d: %v, %v", count, visits, err)
		}
	}
}

func TestRangesStopWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	var calls atomic.Int64
	err := Ranges(ctx, 1e6, 1, func(_, _ int) {
		cancel()
		calls.Add(1)
	})
	if !errors.Is(err, context.Canceled) || calls.Load() > 1e4 {
		t.Errorf("%d calls, %v", calls.Load(), err)
	}
}

func TestRangesPassPanicsOn(t *testing.T) {
	defer func() {
		if cause := recover(); cause != "broken" {
			t.Errorf("recovered %v", cause)
		}
	}()
	_ = Ranges(t.Context(), 100, 1, func(_, _ int) { panic("broken") })
}
