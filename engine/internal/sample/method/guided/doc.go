// Package guided samples the Loschmidt amplitude A = ⟨ψ₀|U(t)|ψ₀⟩ with a Weiss field that steers each trajectory
// towards the state that it must end in. It takes a run's setup, and gives the rate λ = −ln|A|²/N in each row.
//
// # Terms
//
// A route leads from one product state of ψ₀ to another, and A is the sum over routes. The path integral of a route
// has one or more saddles: mean fields that reproduce themselves. Each gives a guide, whose trajectories stay near
// that saddle and see no other, so a route's amplitude is the sum over its saddles. What that sum may miss or count
// twice is its doubt.
//
// Close rows form a window and share their guides. One route to one window is a task. A pilot is a few trajectories
// on fixed noise, which show how large and how noisy a guide's amplitudes a are.
//
// # Reading order
//
//  1. prepare.go cuts the rows into windows (window.go), and runs the next three steps on them.
//  2. search.go collects a route's saddles, by iterating (solver.go) from many first guesses (seeds.go).
//  3. choose.go picks the saddles to sample, from their pilots (pilot.go).
//  4. schedule.go shares the samples among the tasks.
//  5. sampler.go evolves the trajectories, and add.go adds their amplitudes to the sums.
//  6. read.go turns the sums into λ and its error.
//
// # Constants
//
// Any guide leaves the mean exact, so the constants for windows, softness and shares cost only time or noise if
// they are off. Those of the search and the choice decide which saddles are seen. They are checked as a whole, by
// `go run ./engine/study calibration loschmidt`. A constant whose comment names no measurement is a round guess.
//
// Plans use [Name], [Takes], [Describe] and [New]. The rest is exported for package upgrade/oneguide, which samples
// with guides of its own. Its run files rely on the classes, windows, pilots and schedule staying as they are.
//
// # The method
//
// The amplitude is a sum over *routes*, each from one branch of the start to one branch of the end; a start may have
// up to four branches. A route's path integral has one or more *saddle points*, and a peak of λ is where two saddles,
// or two routes, exchange the lead. Each saddle gives a guide. In principle any guide gives the whole amplitude, but
// in practice its samples see only their own saddle, and so does their error bar. A missed saddle is a bias, and so
// is one that is counted twice. For each route and final time:
//
//  1. Find the saddles (search.go). A product ket goes forward from the start, and a product bra β(t) backward from
//     the end, both in the complex mean field that they make together. It is iterated from zero, from 31 or more
//     random fields, from the symmetry images of what is found, and from the saddles of the times before and after.
//     The field may break a lattice's symmetry, with a period of 2, 3 or 6 cells. On a graph, or with a table of
//     bonds, each site has its own, and the search also mixes the saddles of weakly coupled clusters.
//
//  2. Choose (choose.go). The leading saddle is sampled, and so are up to five more that hold over 3·10⁻⁴ of the
//     amplitude and whose samples keep apart from the others'.
//
//  3. Sample kets by the split step, for each guide. With unit spinors and o = ⟨β|ψ⟩ on each site,
//
//     m = (o* ⟨β|S|ψ⟩ + ε ⟨ψ|S|ψ⟩)/(|o|² + ε),    ε = 0.015 + 0.009 (ν t)²
//
// A large ε would give the resolved field. It grows with the final time t, as kets stray further from the mean field.
//
// Last, add the guides' means of the weight times the overlap with the end.
//
// What that sum may miss or count twice is the row's *doubt*. It goes into the error bar, and above 5% of the
// amplitude the row is not trusted.
//
//   - Saddles that are too small, too noisy or too close to another to be sampled: Overlapping samples would count
//     them twice.
//   - Saddles that repel the iteration, and are only followed from another time: The path integral may or may not
//     pass through them.
//   - Saddles that the last seeds were still finding: There may be as many again.
//   - The whole amplitude, if three quarters of the seeds did not settle, or the search would pass 256 MB: Anything
//     may have been missed.
//   - The sum of the trajectories that are far too large for their own saddle: They may have strayed to one that
//     another guide gives too.
//
// No search proves that it has found all. That is why auto also meets in the middle, which knows nothing of saddles.
// That check works only where the amplitude is above its noise. At a high peak it is not, even on 16 sites, and on
// hundreds it seldom is. There λ rests on the search alone, whose calibration reaches 70 sites. A saddle that is
// never found raises no doubt.
//
// Close rows share their guides. The first samples go to every row in turn, so the whole curve appears at once; later
// ones go to the rows that pilot runs find hard but within reach, and to the routes with the most noise. The norm and
// var(γ) of such a run are those of resolved trajectories that run beside the guided ones.
package guided
