package kernel

import (
	"math"
	"math/bits"
)

func (s *Stream) next(lane int) uint32 {
	a, b, c, d := s[0][lane], s[1][lane], s[2][lane], s[3][lane]
	s[0][lane], s[1][lane], s[2][lane], s[3][lane] = a^b^d, a^b^c, a^c^b<<9, bits.RotateLeft32(b^d, 11)
	return a + d
}

func normals(out []Vec, scales []float32, stream *Stream) {
	for i := 0; i < len(out); i += 2 {
		for lane := range Lanes {
			first, second := stream.next(lane), stream.next(lane)
			uniform := float64(float32(first<<1>>1)+0.5) * 0x1p-31
			// The angle covers half the circle, and a spare bit picks the half.
			radius := math.Sqrt(-2*math.Log(uniform)) * (1 - 2*float64(first>>31))
			sin, cos := math.Sincos(math.Pi * float64(int32(second)) * 0x1p-32)
			out[i][lane], out[i+1][lane] = float32(radius*cos)*scales[i], float32(radius*sin)*scales[i+1]
		}
	}
}

func spread(out []Vec, values []float32) {
	for i := range out {
		for lane := range Lanes {
			out[i][lane] = values[i]
		}
	}
}

func (v *Vec) addScaled(other *Vec, factor float32) {
	for lane := range Lanes {
		v[lane] += factor * other[lane]
	}
}

func sparse(out, in []Vec, rows []int32) {
	for i := range out {
		var sum Vec
		entries := rows[0]
		for rows = rows[1:]; entries > 0; entries, rows = entries-1, rows[2:] {
			sum.addScaled(&in[rows[0]/VecBytes], math.Float32frombits(uint32(rows[1])))
		}
		out[i] = sum
	}
}

func gather(out, in []Vec, neighbours []int32) {
	degree := len(neighbours) / len(out)
	for i := range out {
		out[i] = Vec{}
		for _, offset := range neighbours[i*degree:][:degree] {
			out[i].addScaled(&in[offset/VecBytes], 1)
		}
	}
}

func fold(width int) func([]Vec, []int32, []float32) {
	return func(work []Vec, tiles []int32, coefficients []float32) {
		count := tiles[0]
		for tiles = tiles[1:]; count > 0; count, tiles = count-1, tiles[2*width:] {
			var sums [2][5]Vec
			inputs, factors := tiles[0], coefficients[tiles[1]/4:]
			for tiles = tiles[2:]; inputs > 0; inputs, tiles = inputs-1, tiles[2:] {
				for parity := range 2 {
					for i := range width {
						sums[parity][i].addScaled(&work[tiles[parity]/VecBytes], factors[i])
					}
					factors = factors[width:]
				}
			}
			for i := range width {
				for side, sign := range []float32{1, -1} {
					out := &work[tiles[2*i+side]/VecBytes]
					*out = sums[0][i]
					out.addScaled(&sums[1][i], sign)
				}
			}
		}
	}
}

func ring(length int) func([]Vec, []int32) {
	var waves [10][10]float32
	for i := range length {
		for x := range length {
			sin, cos := math.Sincos(2 * math.Pi * float64((i+1)/2*x) / float64(length))
			waves[i][x] = float32(cos)
			if i > 0 && i%2 == 0 {
				waves[i][x] = float32(sin)
			}
		}
	}
	return func(work []Vec, lines []int32) {
		for ; len(lines) > 0; lines = lines[2*length:] {
			var sums [10]Vec
			for i := range length {
				for x := range length {
					sums[x].addScaled(&work[lines[i]/VecBytes], waves[i][x])
				}
			}
			for x := range length {
				work[lines[length+x]/VecBytes] = sums[x]
			}
		}
	}
}
