package engine

import "time"

// A clock times the sampling, without its pauses, and measures its recent rate.
type clock struct {
	elapsed, cpu    time.Duration // up to since
	since           time.Time     // zero while the clock stands
	workers         int
	paused, stopped bool

	rate         float64
	older, newer mark
}

type mark struct {
	elapsed time.Duration
	samples int64
}

func (c *clock) read() (elapsed, cpu time.Duration) {
	if c.since.IsZero() {
		return c.elapsed, c.cpu
	}
	running := time.Since(c.since)
	return c.elapsed + running, c.cpu + running*time.Duration(c.workers)
}

func (c *clock) start(workers int, samples int64) {
	c.workers, c.older, c.newer = workers, mark{c.elapsed, samples}, mark{c.elapsed, samples}
	c.pause(c.paused)
}

func (c *clock) pause(paused bool) {
	c.elapsed, c.cpu = c.read()
	c.paused, c.since = paused, time.Time{}
	if !paused && !c.stopped && c.workers > 0 {
		c.since = time.Now()
	}
}

func (c *clock) stop() {
	c.stopped = true
	c.pause(false)
}

// count measures the rate over the later half or more of the sitting: early chunks are smaller and
// cheaper than the rest.
func (c *clock) count(samples int64) {
	now, _ := c.read()
	if now-c.newer.elapsed > 2*(c.newer.elapsed-c.older.elapsed) {
		c.older, c.newer = c.newer, mark{now, samples}
	}
	if now > c.older.elapsed {
		c.rate = float64(samples-c.older.samples) / (now - c.older.elapsed).Seconds()
	}
}
