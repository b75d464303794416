package spatial

import (
	"math"
	"slices"
	"testing"

	"weiss/engine"
	"weiss/engine/quench"
)

// family has one row, with these values and one error for all.
func family(distances []float64, err float64, values ...float64) Family {
	f := Family{Family: quench.Family{Distances: distances}, Times: []float64{0}, Trusted: 1}
	for _, value := range values {
		f.Series = append(f.Series, engine.Series{Value: []float64{value}, Err: []float64{err}})
	}
	return f
}

func TestTheScaleFollowsTheSigns(t *testing.T) {
	for want, f := range map[Scale]Family{
		{Min: -0.5, Max: 0.5, Signed: true}:                        family(nil, 0, -0.2, 0.5),
		{Min: 0.4, Max: 0.5}:                                       family(nil, 0, 0.4, 0.5),
		{Min: 0, Max: 0.08, Signed: true, Spacing: SquareRoot}:     family([]float64{1, 2}, 1e-4, 0.08, -3e-4),
		{Min: -0.08, Max: 0.08, Signed: true, Spacing: SquareRoot}: family([]float64{1, 2}, 1e-4, 0.08, -0.01),
	} {
		got := f.Scale()
		offBy := math.Abs(got.Min-want.Min) + math.Abs(got.Max-want.Max)
		if offBy > 1e-12 || got.Signed != want.Signed || got.Spacing != want.Spacing {
			t.Errorf("got %v, want %v", got, want)
		}
	}
	for spacing, want := range map[Spacing]float64{Linear: 0.495, SquareRoot: 0.45, Logarithmic: 1.0 / 3} {
		scale := Scale{Min: -1, Max: 1, Signed: true, Spacing: spacing}
		if got := scale.Level(-0.01); math.Abs(got-want) > 1e-12 {
			t.Errorf("spacing %d puts −0.01 at %g, want %g", spacing, got, want)
		}
	}
}

func TestNoiseAloneDoesNotFillTheScale(t *testing.T) {
	if got := family(nil, 0.01, 0.045, -0.04, 0.002).Scale(); got.Max != 0.5 || got.Min != -0.5 {
		t.Errorf("got %v", got)
	}
}

func TestNoiseIsZeroOnlyWhereItCanHideLittle(t *testing.T) {
	scale := Scale{Min: -1, Max: 1, Signed: true, Spacing: SquareRoot}
	cleared := func(value, err float64) float64 { return family([]float64{1}, err, value).Cleared(0, scale)[0] }
	clear := cleared(0.04, 0.01)
	small := cleared(0.02, 0.01)
	large := cleared(0.2, 0.1)
	if clear != 0.04 || small != 0 || !math.IsNaN(large) {
		t.Errorf("got %g, %g and %g", clear, small, large)
	}
}

func TestASolidIsCutIntoLayersInReadingOrder(t *testing.T) {
	s := quench.Default()
	s.Lattice = []int{3, 3, 4}
	plane := Flatten(s.SitePositions(), 1)
	want := [][2]float64{{0, 4}, {4, 4}, {0, 0}, {4, 0}, {0, 5}}
	if plane.Layers != 4 || !slices.Equal(plane.Sites[:5], want) {
		t.Errorf("%d layers, with the first sites at %v", plane.Layers, plane.Sites[:5])
	}
}

func TestPositionsAreScaledToTheirClosestPair(t *testing.T) {
	plane := Flatten([][3]float64{{7, 10, 0}, {7, 15, 0}, {7, 10, 12}}, 1)
	want := [][2]float64{{0, 0}, {1, 0}, {0, 2.4}}
	if plane.Layers != 1 || plane.Square || !slices.Equal(plane.Sites, want) {
		t.Errorf("got %+v", plane)
	}
}
