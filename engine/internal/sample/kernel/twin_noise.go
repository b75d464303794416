package kernel

import (
	"math"
	"math/bits"
)

// Stream is the state of one xoshiro128+ generator (Blackman and Vigna) in each lane. Unlike the generators of
// math/rand, it needs only additions, shifts and logic on 32 bits, which every vector unit has.
type Stream [4][Lanes]uint32

func (s *Stream) next(lane int) uint32 {
	a, b, c, d := s[0][lane], s[1][lane], s[2][lane], s[3][lane]
	s[0][lane] = a ^ b ^ d
	s[1][lane] = a ^ b ^ c
	s[2][lane] = a ^ c ^ b<<9
	s[3][lane] = bits.RotateLeft32(b^d, 11)
	return a + d
}

// normals is Box and Muller's method: with u uniform in (0, 1] and φ in [−π/2, π/2), two normals are
//
//	±√(−2 ln u)·(cos φ, sin φ).
//
// Half a circle needs a shorter series for the sine and cosine, and the top bit of u's draw picks the sign.
func normals(out []Vec, scales []float32, stream *Stream) {
	for i := 0; i < len(out); i += 2 {
		for lane := range Lanes {
			radiusBits := stream.next(lane)
			angleBits := stream.next(lane)

			uniform := float64(float32(radiusBits&(1<<31-1))+0.5) * 0x1p-31
			sign := 1 - 2*float64(radiusBits>>31)
			radius := math.Sqrt(-2*math.Log(uniform)) * sign
			sin, cos := math.Sincos(math.Pi * float64(int32(angleBits)) * 0x1p-32)

			out[i][lane] = float32(radius*cos) * scales[i]
			out[i+1][lane] = float32(radius*sin) * scales[i+1]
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

// sparse sets out[i] = Σ coefficient·in[offset], over the entries of row i.
func sparse(out, in []Vec, rows []int32) {
	for i := range out {
		entries := rows[0]
		rows = rows[1:]

		var sum Vec
		for range entries {
			sum.addScaled(&in[rows[0]/VecBytes], coefficientOf(rows[1]))
			rows = rows[2:]
		}
		out[i] = sum
	}
}

// gather sets out[i] = Σ in[offset], over the neighbours of i.
func gather(out, in []Vec, neighbours []int32) {
	degree := len(neighbours) / len(out)
	for i := range out {
		out[i] = Vec{}
		for _, offset := range neighbours[i*degree:][:degree] {
			out[i].addScaled(&in[offset/VecBytes], 1)
		}
	}
}

// fold returns the kernel for tiles of a width. Each pair i of a tile's outputs is E_i ± O_i, with
//
//	E_i = Σ_k e_ki·(even input k),   O_i = Σ_k o_ki·(odd input k).
func fold(width int) FoldFunc {
	return func(work []Vec, tiles []int32, coefficients []float32) {
		count := tiles[0]
		tiles = tiles[1:]
		for range count {
			inputs := tiles[0]
			factors := coefficients[tiles[1]/ScalarBytes:]
			tiles = tiles[2:]

			var sums [2][WidestFold]Vec // E and O
			for range inputs {
				for parity := range 2 {
					for i := range width {
						sums[parity][i].addScaled(&work[tiles[parity]/VecBytes], factors[i])
					}
					factors = factors[width:]
				}
				tiles = tiles[2:]
			}

			for i := range width {
				for side, sign := range []float32{1, -1} {
					out := &work[tiles[2*i+side]/VecBytes]
					*out = sums[0][i]
					out.addScaled(&sums[1][i], sign)
				}
			}
			tiles = tiles[2*width:]
		}
	}
}

// ring returns the kernel for rings of a length L. From the amplitudes a of each line it finds
//
//	sum[x] = a₀ + Σ_k a_{2k−1}·cos(2πkx/L) + a_{2k}·sin(2πkx/L).
func ring(length int) RingFunc {
	var waves [LongestRing][LongestRing]float32
	for i := range length {
		k := (i + 1) / 2
		for x := range length {
			sin, cos := math.Sincos(2 * math.Pi * float64(k*x) / float64(length))
			waves[i][x] = float32(cos)
			if i > 0 && i%2 == 0 {
				waves[i][x] = float32(sin)
			}
		}
	}

	return func(work []Vec, lines []int32) {
		for ; len(lines) > 0; lines = lines[2*length:] {
			var sums [LongestRing]Vec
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
