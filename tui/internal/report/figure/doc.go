// Package figure recomputes the figures of Begg, Green and Bhaseen, "Trajectory-Resolved Weiss Fields for Quantum Spin
// Dynamics" (arXiv:2209.09409), and judges their claims.
//
// A name such as fig2a goes into [Select], and an image, CSV files and verdicts come out of a [Result]. Each [Figure]
// is a list of parts. A part is some tasks for the engine, and a function that turns their outcomes into findings:
// panels, data, and claims. A claim holds a statement of the paper, a measured number, and the interval in which that
// number bears the statement out. The intervals are our reading of the paper's words, so each verdict prints its own.
//
// Start at catalogue, which lists every figure's parts, and then read trajectoryNorm, the shortest of them.
package figure
