//go:build !(linux || darwin || freebsd)

package cputime

import "time"

var origin = time.Now()

// threadTime is the wall time here, which also counts the time spent waiting for a core.
func threadTime() time.Duration { return time.Since(origin) }
