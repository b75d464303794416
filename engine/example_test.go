package engine_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"weiss/engine"
	"weiss/engine/quench"
)

// Without a transverse field, a square lattice that starts along x has Mx = ½ cos⁴(Jt/2).
func Example() {
	s := quench.Default()
	s.Lattice = []int{5, 5}
	s.Initial = "plus"
	s.Observe = []string{"mx"}
	s.TMax, s.Every = 0.6, 0.3
	s.Samples = 50_000

	run, err := engine.Start(context.Background(), s, engine.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := run.Wait() // until then, run.Snapshot() gives the results so far
	if err != nil {
		log.Fatal(err)
	}

	mx := result.Observables[0]
	for row, t := range result.Times {
		exact := math.Pow(math.Cos(t/2), 4) / 2
		fmt.Printf("t = %.1f  mx = %.2f  exact = %.2f  trusted = %t\n", t, mx.Value[row], exact, mx.Trusted[row])
	}
	// Output:
	// t = 0.0  mx = 0.50  exact = 0.50  trusted = true
	// t = 0.3  mx = 0.48  exact = 0.48  trusted = true
	// t = 0.6  mx = 0.42  exact = 0.42  trusted = true
}
