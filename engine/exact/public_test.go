package exact

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"weiss/engine/internal/model"
	"weiss/engine/quench"
)

// The public data use Pauli matrices, H = −Σ ZZ − h Σ X, so that Γ = h/2 and t = 4·t_file.
func publicFolder(t *testing.T) string {
	folder := os.Getenv("WEISS_PUBLIC_DATA")
	if folder == "" {
		t.Skip("WEISS_PUBLIC_DATA does not name a folder")
	}
	return folder
}

func publicSettings(t *testing.T, times []float64, h float64, lines ...string) quench.Settings {
	last := len(times) - 1
	tMax := 4 * times[last]
	converted := fmt.Sprintf("gamma = %v\nt-max = %v\nevery = %v", h/2, tMax, tMax/float64(last))
	return parse(t, append(lines, converted)...)
}

func scaled(factor float64, values []float64) []float64 {
	return floats.ScaleTo(make([]float64, len(values)), factor, values)
}

func TestPublicKaneko(t *testing.T) {
	folder := publicFolder(t)
	for _, c := range []struct {
		file, lattice, boundary, initial string
		h                                float64
	}{
		{"4x4_obc_x_h0.1", "4x4", "open", "plus", 0.1},
		{"4x4_pbc_x_h0.304438", "4x4", "periodic", "plus", 0.304438},
		{"4x4_pbc_x_h3.04438", "4x4", "periodic", "plus", 3.04438},
		{"4x4_pbc_z_h8.0067194", "4x4", "periodic", "up", 8.0067194},
		{"chain16_pbc_z_h0.5", "16", "periodic", "up", 0.5},
	} {
		t.Run(c.file, func(t *testing.T) {
			_, want := readColumns(t, filepath.Join(folder, "kaneko", c.file+".csv"))
			s := publicSettings(t, want[0], c.h,
				fmt.Sprintf("lattice = %q\nboundary = %q\ninitial = %q", c.lattice, c.boundary, c.initial))
			// Despite their names, mz0mz1 and mx0mx1 are means over bonds.
			s.Observe = []string{"mx", "mz", "zz", "loschmidt"}
			bonds := model.New(s).Neighbours
			for _, bond := range bonds {
				s.Observe = append(s.Observe, fmt.Sprintf("sx%d*sx%d", min(bond[0], bond[1]), max(bond[0], bond[1])))
			}
			got := solve(t, s)
			xx := make([]float64, len(got.Times))
			for _, values := range got.Values[4:] {
				floats.AddScaled(xx, 1/float64(len(bonds)), values)
			}
			requireClose(t, "xx", xx, scaled(0.25, want[4]), 1e-6)
			requireClose(t, "t", got.Times, scaled(4, want[0]), 1e-9)
			for i, factor := range []float64{0.5, 0.5, 0.25} {
				requireClose(t, got.Names[i], got.Values[i], scaled(factor, want[i+1]), 1e-6)
			}
			echoes := scaled(-16, got.Values[3])
			for row := range echoes {
				echoes[row] = math.Exp(echoes[row])
			}
			requireClose(t, "echo", echoes, want[5], 1e-6)
		})
	}
}

func TestPublicRingOfForty(t *testing.T) {
	_, want := readColumns(t, filepath.Join(publicFolder(t), "tnqg", "N=40_h=1.txt"))
	got := solve(t, publicSettings(t, want[0], 1, `lattice = "40"`, `initial = "plus"`, `observe = ["mx"]`))
	requireClose(t, "t", got.Times, scaled(4, want[0]), 1e-9)
	// The file itself is up to 4.3·10⁻⁵ in ⟨X⟩ from the textbook sum over modes, so check both.
	requireClose(t, "mx against the file", got.Values[0], scaled(0.5, want[1]), 4.3e-5/2)
	textbook := slices.Repeat([]float64{0.5}, len(got.Times))
	for row, time := range got.Times {
		for mode := range 20 {
			sin, cos := math.Sincos(math.Pi * float64(2*mode+1) / 80)
			textbook[row] -= math.Pow(cos*math.Sin(sin*time), 2) / 20
		}
	}
	requireClose(t, "mx against the sum", got.Values[0], textbook, 1e-10)
}

// A periodic 6×6 leaves the infinite lattice as correlations wrap round it. To leading order in time,
// each of its two axes adds what sets a ring of 6 apart from a long one.
func TestPublicSixBySix(t *testing.T) {
	for _, h := range []float64{3.044, 5} {
		_, want := readColumns(t, filepath.Join(publicFolder(t), "tnqg", fmt.Sprintf("N=6x6_h=%v.txt", h)))
		on := func(lattice string) quench.Settings {
			return publicSettings(t, want[0][:5], h, "lattice = "+lattice, "initial = plus", "observe = mx")
		}
		orders := eachOrder(t, on("6x6"), 100<<20)
		short := solve(t, on("6")).Values[0]
		long := solve(t, on("100")).Values[0]
		got := orders[len(orders)-1]
		for row, time := range got.Times {
			distance := want[1][row]/2 - got.Values[0][row]
			wrapped := 2 * (short[row] - long[row])
			err := got.Errors[0][row]
			t.Logf("h = %v, t = %g: 6×6 lies %.2e ± %.0e away, and wrapping explains %.2e",
				h, time, distance, err, wrapped)
			if !(math.Abs(distance-wrapped) <= err+math.Abs(wrapped)/2 && err < 1e-4) {
				t.Fail()
			}
		}
	}
}
