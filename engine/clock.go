package engine

import "time"

// A clock times the sampling, without its pauses, and measures its recent rate.
type clock struct {
	elapsed                  time.Duration // up to since
	since                    time.Time     // zero while the clock stands
	started, paused, stopped bool

	rate         float64
	older, newer mark
}

type mark struct {
	elapsed time.Duration
	samples int64
}

func (c *clock) read() time.Duration {
	if c.since.IsZero() {
		return c.elapsed
	}
	return c.elapsed + time.Since(c.since)
}

func (c *clock) start(samples int64) {
	c.started = true
	c.older = mark{elapsed: c.elapsed, samples: samples}
	c.newer = c.older
	c.pause(c.paused)
}

func (c *clock) pause(paused bool) {
	c.elapsed = c.read()
	c.paused = paused
	c.since = time.Time{}
	if c.started && !paused && !c.stopped {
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
	now := c.read()
	if now-c.newer.elapsed > 2*(c.newer.elapsed-c.older.elapsed) {
		c.older = c.newer
		c.newer = mark{elapsed: now, samples: samples}
	}
	if now > c.older.elapsed {
		c.rate = float64(samples-c.older.samples) / (now - c.older.elapsed).Seconds()
	}
}
