// Package parallel shares a loop among the cores.
package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// Ranges cuts [0, count) into stretches of the given length and calls work on each, in any order.
// It stops early, with the context's error, once that is cancelled. A panic in work is raised
// again in the caller, who can recover from it.
func Ranges(ctx context.Context, count, length int, work func(first, end int)) error {
	var next atomic.Int64
	drain := func() {
		for ctx.Err() == nil {
			first := int(next.Add(1)-1) * length
			if first >= count {
				return
			}
			work(first, min(first+length, count))
		}
	}
	var helpers sync.WaitGroup
	var raise atomic.Pointer[func()]
	for range min(runtime.GOMAXPROCS(0)-1, (count-1)/length) {
		helpers.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					raise.Store(new(func() { panic(cause) }))
				}
			}()
			drain()
		})
	}
	drain()
	helpers.Wait()
	if again := raise.Load(); again != nil {
		(*again)()
	}
	return ctx.Err()
}
