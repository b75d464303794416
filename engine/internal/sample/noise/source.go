package noise

import "weiss/engine/internal/sample/kernel"

// A Source draws one channel's noise. It is scratch for one goroutine.
type Source struct {
	channel *Channel
	tier    *kernel.Tier
	work    []kernel.Vec // the mixer's array

	// These are for DrawHalf, which makes them when it is first called.
	both   []kernel.Vec // the whole step's normals w, then the bridge's v
	halves [2][]int32   // the sparse rows of (w + v)/√2 and (w − v)/√2
}

// NewSource returns a source for a factored channel.
func (c *Channel) NewSource(tier *kernel.Tier) *Source {
	return &Source{channel: c, tier: tier, work: kernel.Aligned[kernel.Vec](c.size)}
}

// Draw returns each site's noise as its real part p and imaginary part q.
// The caller may overwrite them; the next draw does.
func (s *Source) Draw(stream *kernel.Stream) []kernel.Vec {
	s.tier.Normals(s.work[:len(s.channel.scales)], s.channel.scales, stream)
	return s.mixed()
}

// DrawHalf is Draw for half 0 and then half 1 of a step. Together they follow the path that Draw
// takes from the same stream, and bridge decides where that path is in the middle.
func (s *Source) DrawHalf(half int, stream, bridge *kernel.Stream) []kernel.Vec {
	scales := s.channel.scales
	if s.both == nil {
		s.prepareHalves(len(scales))
	}
	if half == 0 {
		s.tier.Normals(s.both[:len(scales)], scales, stream)
		s.tier.Normals(s.both[len(scales):], scales, bridge)
	}
	s.tier.Sparse(s.work[:len(scales)], s.both, s.halves[half])
	return s.mixed()
}

func (s *Source) prepareHalves(normals int) {
	s.both = kernel.Aligned[kernel.Vec](2 * normals)
	for half, sign := range []float64{1, -1} {
		rows := make(sparseRows, normals)
		for i := range rows {
			rows.add(i, i, sqrtHalf)
			rows.add(i, normals+i, sign*sqrtHalf)
		}
		s.halves[half] = rows.table()
	}
}

func (s *Source) mixed() []kernel.Vec {
	s.channel.mix(s.tier, s.work)
	return s.work[s.channel.out:][:parts*len(s.channel.Axes)]
}
