package formula

import "math"

// An operation is an operator or a function. One that takes one argument ignores b.
type operation struct {
	arity      int
	at         func(a, b float64) float64
	bounds     boundsFunc // see [Formula.Between]
	hazards    []hazard   // see [Formula.Margins]
	isDiscrete bool       // it is constant between its jumps
}

// A boundsFunc encloses an operation's values for arguments within a and b, and notes how it may behave there.
type boundsFunc func(a, b interval, found *Behaviour) interval

// choice is "a ? b : c". It has neither at nor bounds, since only one of its branches is evaluated.
var choice = (&operation{arity: 3}).with(firstIsZero)

// The operations that have two names, or that other code looks for.
var (
	power     = binary(math.Pow, powerBounds).with(poleOfPower, cornerOfRoot, bendOfPower)
	remainder = binary(modulo, remainderBounds).with(secondIsZero, atMultiple)
	both      = logical(func(a, b float64) bool { return a != 0 && b != 0 })
	either    = logical(func(a, b float64) bool { return a != 0 || b != 0 })
	logarithm = monotonic(math.Log, func(a interval) bool { return a.low <= 0 }).with(firstIsZero)
	absolute  = unary(math.Abs, absoluteBounds).with(cornerAtZero)
	least     = extreme(math.Min)
	greatest  = extreme(math.Max)
)

var operators = map[string]*operation{
	"+": binary(func(a, b float64) float64 { return a + b }, sumBounds),
	"-": binary(func(a, b float64) float64 { return a - b }, differenceBounds),
	"*": binary(func(a, b float64) float64 { return a * b }, productBounds),
	"/": binary(func(a, b float64) float64 { return a / b }, quotientBounds).with(secondIsZero),

	"^":   power,
	"**":  power,
	"%":   remainder,
	"&&":  both,
	"and": both,
	"||":  either,
	"or":  either,

	"<":  comparison(func(a, b float64) bool { return a < b }),
	"<=": comparison(func(a, b float64) bool { return a <= b }),
	">":  comparison(func(a, b float64) bool { return a > b }),
	">=": comparison(func(a, b float64) bool { return a >= b }),
	"==": comparison(func(a, b float64) bool { return a == b }),
	"!=": comparison(func(a, b float64) bool { return a != b }),
}

var functions = map[string]*operation{
	"sin":   unary(math.Sin, waveBounds(math.Sin, math.Pi/2)).with(bendsEverywhere),
	"cos":   unary(math.Cos, waveBounds(math.Cos, 0)).with(bendsEverywhere),
	"tan":   unary(math.Tan, tangentBounds).with(poleOfTangent),
	"asin":  monotonic(math.Asin, leavesUnitRange).with(cornerAtOne),
	"acos":  monotonic(math.Acos, leavesUnitRange).with(cornerAtOne),
	"atan":  monotonic(math.Atan, isWideForItsSize).with(bendsAtZero),
	"sinh":  monotonic(math.Sinh, isWide).with(bendOfExponential),
	"cosh":  unary(math.Cosh, coshBounds).with(bendOfExponential),
	"tanh":  monotonic(math.Tanh, isWideForItsSize).with(bendsAtZero),
	"exp":   unary(math.Exp, exponentialBounds).with(bendOfExponential),
	"erf":   monotonic(math.Erf, isWideForItsSize).with(bendsAtZero),
	"sqrt":  monotonic(math.Sqrt, func(a interval) bool { return a.low < 0 }).with(cornerAtZero),
	"floor": stepped(math.Floor).with(atWhole),
	"ceil":  stepped(math.Ceil).with(atWhole),
	"round": stepped(math.Round).with(atHalfway),
	"sign":  stepped(sign).with(firstIsZero),
	"log":   logarithm,
	"ln":    logarithm,
	"pow":   power,
	"mod":   remainder,
	"abs":   absolute,
	"min":   least,
	"max":   greatest,
}

// modulo has the sign of b, as in Python, where math.Mod has that of a.
func modulo(a, b float64) float64 { return a - b*math.Floor(a/b) }

func sign(a float64) float64 {
	if a == 0 || math.IsNaN(a) {
		return a
	}
	return math.Copysign(1, a)
}

func unary(f func(float64) float64, bounds func(interval, *Behaviour) interval) *operation {
	return &operation{
		arity:  1,
		at:     func(a, _ float64) float64 { return f(a) },
		bounds: func(a, _ interval, found *Behaviour) interval { return bounds(a, found) },
	}
}

func binary(f func(a, b float64) float64, bounds boundsFunc) *operation {
	return &operation{arity: 2, at: f, bounds: bounds}
}

// monotonic is a function that only rises or only falls, so that its values at the ends bound it.
func monotonic(f func(float64) float64, isSteep func(interval) bool) *operation {
	return unary(f, func(a interval, found *Behaviour) interval {
		found.Steep = found.Steep || isSteep(a)
		return spanning(f(a.low), f(a.high))
	})
}

// stepped is a function that rises only by jumps.
func stepped(f func(float64) float64) *operation {
	op := unary(f, func(a interval, found *Behaviour) interval {
		result := spanning(f(a.low), f(a.high))
		found.Switches = found.Switches || !result.isPoint()
		return result
	})
	op.isDiscrete = true
	return op
}

// extreme is min or max.
func extreme(f func(a, b float64) float64) *operation {
	return binary(f, func(a, b interval, found *Behaviour) interval {
		mayCross := a.low < b.high && b.low < a.high
		found.Switches = found.Switches || mayCross
		return spanning(f(a.low, b.low), f(a.high, b.high))
	}).with(cornerWhereEqual)
}

// truth gives 1 or 0, and passes on a NaN, which would otherwise go unnoticed.
func truth(holds func(a, b float64) bool) func(a, b float64) float64 {
	return func(a, b float64) float64 {
		switch {
		case math.IsNaN(a) || math.IsNaN(b):
			return math.NaN()
		case holds(a, b):
			return 1
		}
		return 0
	}
}

func comparison(holds func(a, b float64) bool) *operation {
	at := truth(holds)
	op := binary(at, func(a, b interval, found *Behaviour) interval {
		result := spanning(at(a.low, b.high), at(a.high, b.low))
		if mayBeEqual := a.low <= b.high && b.low <= a.high; mayBeEqual {
			whenEqual := at(0, 0)
			result = spanning(result.low, result.high, whenEqual)
		}
		found.Switches = found.Switches || !result.isPoint()
		return result
	})
	op.isDiscrete = true
	return op.with(bothAreEqual)
}

// logical is "and" or "or". Neither can turn false as an argument grows in size.
func logical(holds func(a, b float64) bool) *operation {
	at := truth(holds)
	op := binary(at, func(a, b interval, _ *Behaviour) interval {
		a, b = a.size(), b.size()
		return spanning(at(a.low, b.low), at(a.high, b.high))
	})
	op.isDiscrete = true
	return op.with(firstIsZero, secondIsZero)
}
