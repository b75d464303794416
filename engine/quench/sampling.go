package quench

// SamplingKeys lists the settings that say how a quench is computed, and not which quench it is.
func SamplingKeys() []string {
	return []string{
		"weiss", "gauge", "tile", "method", "dt", "delay", "scheme", "noise", "estimator", "block",
		"samples", "batches", "seed", "check-step",
	}
}

// WithoutSampling returns the settings with the [SamplingKeys] at their defaults, and without what only describes them.
func (s Settings) WithoutSampling() Settings {
	usual := Default()
	s.About = usual.About
	s.Weiss = usual.Weiss
	s.Gauge = usual.Gauge
	s.Tile = usual.Tile
	s.Method = usual.Method
	s.Paper = usual.Paper
	s.Dt = usual.Dt
	s.Delay = usual.Delay
	s.Scheme = usual.Scheme
	s.Noise = usual.Noise
	s.Estimator = usual.Estimator
	s.Block = usual.Block
	s.CheckStep = usual.CheckStep
	s.Samples = usual.Samples
	s.Batches = usual.Batches
	s.Seed = usual.Seed
	return s
}
