// Package formula reads and evaluates the arithmetic in settings, such as "t < 1 ? 2*cos(3*t) : 0".
//
// [Parse] turns text into a [Formula], which is a list of steps on float64. Besides its value, [Formula.At],
// a formula gives:
//
//   - straight pieces that follow it in time, [Formula.Tabulate], which is how a field becomes a schedule. To find
//     jumps and narrow peaks, that bounds the formula over intervals (behaviour.go, bounds.go);
//   - its distance from poles and jumps, [Formula.Margins], which says whether a derived column's error bar can be
//     believed (margins.go, hazards.go).
//
// Start with formula.go, and then operations.go, which gives each operator and function its value, its bounds and
// its hazards. The way from text to steps starts in parse.go.
//
// The grammar is that of expr-lang's parser. That library's compiler, virtual machine and built-in functions never
// run: they give neither bounds nor margins, and they would let a settings file do more than arithmetic.
//
// # Straight pieces
//
// A formula is written out as straight pieces, each with the formula's own integral and first moment, until a piece's
// length times its largest miss is under 2·10⁻⁶. Interval arithmetic finds every jump, corner and narrow pulse, so
// none falls between samples. The steps shorten where the formula bends, and energy takes the formula's own value.
//
// # Hazards
//
// A derived column is nan, with a warning, where one of these lies within four errors or within rounding.
//
//   - A pole: Of /, log, tan or a negative power.
//   - A jump: Of a comparison, a condition, sign, floor, ceil, round, mod or %.
//   - A corner: abs, sqrt or a fractional power at 0; asin or acos at ±1; min or max of two equal values.
//   - A sharp bend: sin, cos, exp, sinh or cosh of an argument whose error is over 0.5, and tanh, erf or atan of one
//     near 0. The flat sides of a step, as in 1/(1 + exp(…)), are spared.
//
// At a corner, noise pushes the value one way: sqrt(<my>^2 + <mz>^2) is positive even if both are zero. To follow
// such a length through zero, ask for its square. A corner does no harm in a condition, as in abs(<mz>) > 0.1, nor in
// abs(<mz>)^2. Nothing counts in a branch that is not taken. weiss exact has no noise, and gives nan only at a pole,
// or where its values miss a jump by no more than rounding.
package formula
