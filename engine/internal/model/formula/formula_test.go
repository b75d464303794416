package formula

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func mustParse(t *testing.T, text string) *Formula {
	t.Helper()
	f, err := Parse(text, TimeAndPlace...)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return f
}

func TestArithmetic(t *testing.T) {
	for text, want := range map[string]float64{
		"1/2": 0.5, "-t^2": -4, "2^-1": 0.5, "2^3^2": 512, "2**t": 4, "1 - 2 - 3": -4,
		"-1 % 3": 2, "mod(t, 0.75)": 0.5, ".5e1": 5, "(-1)^i": -1, "x + 10*y + 100*z": 654,
		"1 < t <= 2": 1, "t > 1 and not (i == 3)": 0, "t < 1 || i != 2": 1, "3*(t > 1)": 3,
		"t < 1 ? 1/0 : t < 3 ? 7 : 8": 7, "max(t, min(i, 2.5))": 2.5,
		"log(e) + cos(π) + sign(-t) + abs(-t)": 1, "9000000000*9000000000": 8.1e19,
	} {
		f := mustParse(t, text)
		got := f.At(2, 3, 4, 5, 6)
		fixed := f.Fix(3, 4, 5, 6).At(2)
		if math.Abs(got-want) > 1e-15 || fixed != got {
			t.Errorf("%s is %g, or %g on a fixed site, not %g", text, got, fixed, want)
		}
	}
}

func TestNothingButArithmeticIsTaken(t *testing.T) {
	for _, text := range []string{
		"", "2t", "sin", "sin(t, t)", "w", "t // 2", "t /* 2 */", "0_5*t",
		`"a"`, "[1, 2][0]", "1..9", "t.x", "{a: 1}", "nil ?? t", "true", "let a = 1; a", "t; t", "$env",
		"now()", "len(t)", "repeat(t, 9)", "map([1], #)", "sum(t)", "t in t", "t matches t", "sin(t)(t)",
		strings.Repeat("t+", MaxLength) + "t",
	} {
		if _, err := Parse(text, "t"); err == nil {
			t.Errorf("%q is taken", text)
		}
	}
	f := mustParse(t, "t < 1 ? sin(x*t) : exp(-i)")
	values := []float64{0.5, 1, 2, 3, 4}
	if count := testing.AllocsPerRun(10, func() { f.At(values...) }); count > 0 {
		t.Errorf("%g allocations", count)
	}
}

func TestBoundsHoldEveryValue(t *testing.T) {
	texts := []string{"t > 0.3 ? t : -t", "t^2", "t^3", "t^-2", "2^t", "t^t", "(t > 0) && (t < 1)", "not t"}
	for name := range operators {
		texts = append(texts, "sin(3*t) "+name+" (t - 0.5)")
	}
	for name, op := range functions {
		texts = append(texts, name+[...]string{1: "(2*t)", 2: "(2*t, 0.7)"}[op.arity])
	}
	slices.Sort(texts)
	random := rand.New(rand.NewPCG(1, 1))
	for _, text := range texts {
		f := mustParse(t, text)
		for range 500 {
			from := 6*random.Float64() - 3
			length := math.Pow(random.Float64(), 3) * 3
			bounds := f.bounds(interval{low: from, high: from + length}, new(Behaviour))
			value := f.At(from + length*random.Float64())
			if value < bounds.low-1e-12 || value > bounds.high+1e-12 {
				t.Fatalf("%s is %g within %g + [0, %g], outside %v", text, value, from, length, bounds)
			}
		}
	}
}

func TestPiecesHaveTheIntegral(t *testing.T) {
	for text, c := range map[string]struct {
		integral float64
		most     int
	}{
		"2*cos(3*t)":                        {2 * math.Sin(6) / 3, 300},
		"cos(32*pi*t)":                      {0, 3000}, // the same at every early sample
		"3*t - 1":                           {4, 1},
		"sqrt(t)":                           {math.Sqrt(8) / 1.5, 100},
		"t < 0.7 ? 2 : 0":                   {1.4, 2},
		"abs(t - 0.7)":                      {(0.49 + 1.69) / 2, 2},
		"floor(5*t)":                        {9, 10},
		"mod(t, 0.3) < 0.01 ? 100 : 0":      {7, 21},
		"abs(t - 1.2345) < 1e-6 ? 1e5 : 0":  {0.2, 4},
		"1e5*exp(-((t - 1.2345)/1e-6)^2)":   {0.1 * math.SqrtPi, 1000},
		"1e5/cosh((t - 1.2345)/1e-6)":       {0.1 * math.Pi, 1000},
		"1e5/(1 + ((t - 1.2345)/1e-6)^2)":   {0.1 * (math.Atan(1.2345e6) + math.Atan(0.7655e6)), 1000},
		"1e5*max(0, 1 - abs(t - 0.1)/1e-6)": {0.1, 5},
		"1e5*(tanh(1e7*(t - 0.300001)) - tanh(1e7*(t - 0.3)))": {-0.2, 1000},
		"sin(pi*t + 1)^1000000":                                {2 * math.Sqrt(2/math.Pi) / 1000, 1000},
	} {
		pieces, err := mustParse(t, text).Tabulate([]float64{0, 2}, 1e6, 10_000)
		var sum, reached float64
		for _, p := range pieces {
			if p.From != reached || p.To <= p.From {
				t.Fatalf("%s: a piece from %g to %g follows %g", text, p.From, p.To, reached)
			}
			sum += (p.To - p.From) * (p.First + p.Last) / 2
			reached = p.To
		}
		if err != nil || math.Abs(sum-c.integral) > 2e-7 || len(pieces) > c.most || reached != 2 {
			t.Errorf("%s: %d pieces with the integral %.9g, not %.9g (%v)", text, len(pieces), sum, c.integral, err)
		}
	}
}

func TestValuesOutOfRangeNameTheirTime(t *testing.T) {
	for text, want := range map[string]float64{
		"log(t)": 0, "1/(t - 1)": 1, "1/(t - 1.03)": 1.03, "sqrt(0.4 - t)": 0.4, "tan(t)": math.Pi / 2,
		"sqrt((t - 1.013)^2 - 1e-12)": 1.013, "sqrt(0.4 - t) > 0 ? 1 : 0": 0.4, "exp(1000*t)": math.Log(1e6) / 1000,
	} {
		_, err := mustParse(t, text).Tabulate([]float64{0, 2}, 1e6, 100_000)
		if bad, ok := errors.AsType[*RangeError](err); !ok || math.Abs(bad.Time-want) > 1e-5 {
			t.Errorf("%s: got %v, want the time %g", text, err, want)
		}
	}
	if _, err := mustParse(t, "cos(1e7*t)").Tabulate([]float64{0, 2}, 1e6, 1000); !errors.Is(err, ErrTooFast) {
		t.Errorf("got %v", err)
	}
}

// The parser gives the inner part of each of these two parents, so that a tree would double with each level.
func TestWorkGrowsOnlyWithTheText(t *testing.T) {
	for wrapping, want := range map[string]float64{"(%s?:1)": 0.5, "(0<%s<2)": 1} {
		text := "t"
		for len(text) < MaxLength-len(wrapping) {
			text = fmt.Sprintf(wrapping, text)
			var f *Formula
			allocations := testing.AllocsPerRun(1, func() { f = mustParse(t, text).Fix(0, 0, 0, 0) })
			if len(f.steps) > len(text) || allocations > float64(100+10*len(text)) {
				t.Fatalf("%s takes %d steps and %g allocations", text, len(f.steps), allocations)
			}
		}
		f := mustParse(t, text)
		pieces, err := f.Tabulate([]float64{0.25, 0.75}, 1e6, 100)
		if got := f.At(0.5); got != want || err != nil || len(pieces) != 1 || len(f.Margins(0.5)) > len(text) {
			t.Errorf("%s is %g, in %d pieces (%v)", text, got, len(pieces), err)
		}
	}
}

// Sites share a schedule by this key, so the layouts of saved runs depend on it.
func TestKeysAreEqualWhereFixedFormulasAre(t *testing.T) {
	for text, want := range map[string]bool{
		"t < 1 < i": true, "i > 2 ? t + 1 : (i - 1) + t": false, "i > 2 ? t + (i - 2) : t + (i - 1)": true,
		"t*i": false, "i == 2 ? t : (i ? t : 5)": true, "t + 0/(i - i)": true,
		"i == 2 ? (t + 1 ?: 5) : (t + 1 ? t + 1 : 5)": true,
	} {
		f := mustParse(t, text)
		if same := f.Fix(2, 0, 0, 0).Key() == f.Fix(3, 0, 0, 0).Key(); same != want {
			t.Errorf("%s is the same on sites 2 and 3: %t", text, same)
		}
	}
}

// The values are those of SciPy.
func TestEveryFunctionHasItsValue(t *testing.T) {
	wants := map[string]float64{
		"sin(t)":    0.564642473395,
		"cos(t)":    0.82533561491,
		"tan(t)":    0.684136808342,
		"asin(t)":   0.643501108793,
		"acos(t)":   0.927295218002,
		"atan(t)":   0.540419500271,
		"sinh(t)":   0.636653582148,
		"cosh(t)":   1.18546521824,
		"tanh(t)":   0.537049566998,
		"exp(t)":    1.82211880039,
		"erf(t)":    0.603856090848,
		"sqrt(t)":   0.774596669241,
		"log(t)":    -0.510825623766,
		"ln(t)":     -0.510825623766,
		"floor(-t)": -1, "ceil(t - 0.3)": 1, "round(t + 1)": 2, "sign(-t)": -1, "abs(-t)": 0.6,
		"pow(t, 2)": 0.36, "mod(-t, 1)": 0.4, "min(t, 1)": 0.6, "max(t, 1)": 1,
	}
	for text, want := range wants {
		if got := mustParse(t, text).At(0.6, 0, 0, 0, 0); !(math.Abs(got-want) < 1e-11) {
			t.Errorf("%s is %.12g at t = 0.6, not %.12g", text, got, want)
		}
	}
	if len(wants) != len(functions) {
		t.Errorf("%d of %d functions are tested", len(wants), len(functions))
	}
}
