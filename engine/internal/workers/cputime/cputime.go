// Package cputime measures the processor time of one goroutine.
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
func (m *Meter) Take() (used time.Duration) {
	used, m.used = m.used, 0
	return used
}
