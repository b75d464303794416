package engine_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"weiss/engine"
	"weiss/engine/quench"
)

// BenchmarkSetUp reads the largest files of each kind, and runs them to a time limit that is up at once.
func BenchmarkSetUp(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	repeat := func(count int, line func(i int) string) string {
		var text strings.Builder
		for i := range count {
			text.WriteString(line(i))
		}
		return text.String()
	}
	for name, text := range map[string]string{
		"points": "lattice = \"16x16x16\"\nj = [" + repeat(50_000, func(i int) string {
			return fmt.Sprintf("[%.6g, %.6g],", 4e-5*float64(i), 1+math.Sin(1e-4*float64(i))/2)
		}) + "]",
		"states": "lattice = \"8x8\"\n" + repeat(1024, func(int) string {
			spins := repeat(64, func(int) string { return string("u+"[random.IntN(2)]) })
			return fmt.Sprintf("[[state]]\nspins = %q\namplitude = 1\n", spins)
		}),
		"bonds": "sites = 1000\n" + repeat(50_000, func(i int) string {
			return fmt.Sprintf("[[bond]]\nsites = [%d, %d]\naxes = \"zz\"\nj = %.4f\n",
				i%1000, (i%1000+1+i/1000)%1000, random.Float64()/50)
		}),
		"fields": "lattice = \"64x64\"\n" + repeat(12_000, func(i int) string {
			return fmt.Sprintf("[[field]]\nsite = %d\naxis = \"x\"\nh = [[%.5f, 0], "+
				"[%.5f, 1]]\n", i%4096, random.Float64(), 1.1+random.Float64())
		}),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				s, err := quench.Parse(name, []byte(text))
				if err != nil {
					b.Fatal(err)
				}
				finish(b, s, engine.Options{TimeLimit: time.Nanosecond})
			}
		})
	}
}
