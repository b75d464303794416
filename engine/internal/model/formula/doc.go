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
package formula
