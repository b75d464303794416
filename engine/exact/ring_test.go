package exact

import (
	"fmt"
	"math"
	"math/cmplx"
	"testing"
)

func ringRate(t *testing.T, sites int, lines ...string) *Table {
	t.Helper()
	return solve(t, parse(t, append(lines, fmt.Sprintf("lattice = \"%d\"", sites), `observe = ["loschmidt"]`)...))
}

// rateOfTwoTerms is λ for the amplitude cos^N x + (i sin x)^N, with the larger term taken out.
func rateOfTwoTerms(sites int, x float64) float64 {
	n := float64(sites)
	sin, cos := math.Abs(math.Sin(x)), math.Abs(math.Cos(x))
	ratio := complex(math.Pow(min(sin, cos)/max(sin, cos), n), 0) * [4]complex128{1, 1i, -1, -1i}[sites%4]
	return -2 * (math.Log(max(sin, cos)) + math.Log(cmplx.Abs(1+ratio))/n)
}

// The amplitude has two terms, with x = Jt/4 from plus at Γ = 0, and x = Γt/2 from cat at J = 0.
// On the longest ring it falls below 10⁻⁶⁰⁰.
func TestRateOfLongRings(t *testing.T) {
	for _, sites := range []int{4, 101, 102, 4096} {
		for _, c := range []string{`initial = "plus"`, "initial = \"cat\"\nj = 0\ngamma = 0.5"} {
			got := ringRate(t, sites, c, "t-max = 6")
			var want []float64
			for _, time := range got.Times {
				want = append(want, rateOfTwoTerms(sites, time/4))
			}
			requireClose(t, "λ", got.Values[0], want, 1e-12)
		}
	}
}

// A quench between ground states has |amplitude|² = Π_k (1 − sin²2φ_k sin²ε_k t), where φ_k is the
// change of the Bogoliubov angle (Heyl, Polkovnikov and Kehrein, Phys. Rev. Lett. 110, 135704).
func TestRateOfALongRingThroughItsPeaks(t *testing.T) {
	const sites = 1000
	for initial, gamma := range map[string]float64{"cat": 8, "plus": 0.1} {
		got := ringRate(t, sites, fmt.Sprintf("initial = %q\ngamma = %v", initial, gamma), "t-max = 10", "every = 0.05")
		want := make([]float64, len(got.Times))
		for mode := range sites / 2 {
			k := math.Pi * float64(2*mode+1) / sites
			energy, angle := cmplx.Polar(complex(gamma, 0) - cmplx.Rect(0.5, k))
			if initial == "cat" {
				angle -= k
			}
			for row, time := range got.Times {
				want[row] -= math.Log(1-math.Pow(math.Sin(angle)*math.Sin(energy*time), 2)) / sites
			}
		}
		requireClose(t, "λ", got.Values[0], want, 1e-10)
	}
}

// With N = 4m + 2 the two terms cancel at Jt = π.
func TestRateBesideATrueZero(t *testing.T) {
	near := ringRate(t, 1002, `initial = "plus"`, "t-max = 3.1415926535", "every = 3.1415926535")
	requireClose(t, "λ", near.Values[0], []float64{0, rateOfTwoTerms(1002, 3.1415926535/4)}, 1e-6)
	on := ringRate(t, 6, `initial = "plus"`, fmt.Sprintf("j = %v", math.Pi), "t-max = 1", "every = 1")
	if !math.IsNaN(on.Values[0][1]) {
		t.Errorf("λ is %g where the amplitude is zero", on.Values[0][1])
	}
}
