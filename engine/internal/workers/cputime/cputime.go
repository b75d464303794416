// Package cputime measures the processor time of one goroutine, with a [Meter]. Unlike the wall time,
// that does not count waiting for a core, so the cost of a run means the same on a busy machine.
package cputime

import (
	"runtime"
	"time"
)

// A Meter holds its goroutine on one thread between Start and Stop, and reads that thread's clock.
type Meter struct{ began, used time.Duration }

// Start begins to count.
func (m *Meter) Start() {
	runtime.LockOSThread()
	m.began = threadTime()
}

// Stop ends the count, until the next Start.
func (m *Meter) Stop() {
	m.used += threadTime() - m.began
	runtime.UnlockOSThread()
}

// Take returns the time counted since the last Take.
func (m *Meter) Take() time.Duration {
	used := m.used
	m.used = 0
	return used
}
