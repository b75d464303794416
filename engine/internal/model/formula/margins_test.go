package formula

import (
	"maps"
	"slices"
	"testing"
)

// isClear takes t to be known to ±0.001, and to move each quantity as its slope says.
func isClear(f *Formula, t float64) bool {
	const err, nudge = 1e-3, 1e-9
	moved := f.Margins(t + nudge)
	for i, margin := range f.Margins(t) {
		slope := (moved[i].Quantity - margin.Quantity) / nudge
		if margin.Distance < 4*err*max(slope, -slope) {
			return false
		}
	}
	return true
}

func TestMarginsFindWhatLiesWithinTheNoise(t *testing.T) {
	// Each formula is far from straight at t = 0.
	untested := maps.Clone(functions)
	for _, text := range []string{
		"floor(t)", "floor(t + 3)", "ceil(t - 2)", "round(t + 0.5)", "round(t - 2.5)", "sign(t)", "t > 0",
		"mod(t, 1)", "(t + 6) % 3", "mod(1, t + 0.5)", "mod(0, t)", "t ? 1 : 2", "t ?: 2", "t and 1", "0 or t", "not t",
		"1/t", "t^-2", "log(t)", "ln(t)", "tan(pi/2 + t)", "tan(t - 3*pi/2)", "0^t",
		"abs(t)", "sqrt(t)", "pow(t, 1/3)", "abs(t)^1.5", "asin(1 - t)", "acos(t - 1)",
		"min(t, 0)", "max(1 + t, 1 - t)",
		"tanh(1e4*t)", "erf(1e4*t)", "atan(1e4*t)", "sin(1e4*t)", "cos(1e4*t)", "sinh(1e4*t)", "cosh(1e4*t)",
		"1/(1 + exp(1e4*t))", "1/(1 + e^(1e4*t))", "max(-1/t, 5)", "tanh(1e4*t) > 0", "abs(t) + (abs(t) < 1)",
	} {
		f := mustParse(t, text)
		if isClear(f, 1e-3) {
			t.Errorf("%s passes for straight", text)
		}
		maps.DeleteFunc(untested, func(_ string, op *operation) bool {
			return slices.ContainsFunc(f.steps, func(s step) bool { return s.operation == op })
		})
	}
	for name := range untested {
		t.Errorf("nothing tests the margins of %s", name)
	}
}

func TestMarginsSpareWhatIsClearOfTheNoise(t *testing.T) {
	for _, text := range []string{
		"floor(t + 0.5)", "ceil(t + 0.01)", "round(t)", "mod(t + 1.5, 3)", "tan(t)", "tan(pi + t)", "t + 1 ? 1 : 2",
		"sqrt(t + 0.01)", "asin(t)", "t^2", "t^0", "(t - 1)^3", "2^t", "1^t", "max(t, 0.01)",
		"cos(100*t)", "exp(100*t)",
		"tanh(1e4*(t - 0.1))", "1/(1 + exp(1e4*(t - 0.1)))", "1/(1 + e^(1e4*(t + 0.1)))",
		"1 ? 2 : floor(t)", "abs(t) > 0.1 ? 1/t : 0", "abs(t)^2", "max(abs(t), 0.1)", "round(sqrt(t^2))",
	} {
		if !isClear(mustParse(t, text), 1e-3) {
			t.Errorf("%s is taken to be far from straight", text)
		}
	}
}
