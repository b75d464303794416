// Package measure adds up the values of operators in groups of trajectories whose states are products: of single
// spins, or of tiles. The paired field and the Wigner approximation both have such states.
//
// A [Plan] sorts the operators. Most are listed, and a [Measurer] finds them term by term (terms.go, joints.go) and
// adds them up with their weights (weigh.go). correlate.go does the same for all distances of a correlator at once.
package measure

import (
	"sync"

	"weiss/engine/internal/model"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/spectrum"
)

// RowsAtOnce is how many successive rows a [Measurer] may be given before the first is flushed.
const RowsAtOnce = 16

// A Plan says how each of some operators is measured. It is read-only.
type Plan struct {
	Listed []int // places among the operators, of those that are measured term by term
	// IsClassical takes a spin's product with itself from its own components, and not from the algebra of spin ½. The
	// variance of the total spin is then that of a classical vector, which is positive and conserved where it should
	// be.
	IsClassical bool

	model        *model.Model
	operators    []string
	correlations []correlation // hold the others
	spectrum     func() *spectrum.Plan
}

// NewPlan does little work.
func NewPlan(m *model.Model, operators []string) *Plan {
	p := &Plan{model: m, operators: operators}
	p.Listed, p.correlations = splitOperators(m, operators)
	p.spectrum = sync.OnceValue(func() *spectrum.Plan { return spectrum.NewPlan(m.Geometry, m.Shells()) })
	return p
}

// Terms returns about how many products of spins each trajectory takes one by one.
func (p *Plan) Terms() (terms int) {
	for _, i := range p.Listed {
		if _, ok := axesOfAllPairs(p.operators[i]); ok {
			terms += p.model.Sites
		} else {
			terms += p.model.TermCount(p.operators[i])
		}
	}
	return terms
}

// Bytes is a rough count of a measurer's memory.
func (p *Plan) Bytes() int64 {
	const (
		transformsBytes = 64 * kernel.VecBytes // on each site
		operatorBytes   = 4 * kernel.VecBytes
		termBytes       = 16
	)
	bytes := transformsBytes * int64(len(p.correlations)*p.model.Sites)
	bytes += operatorBytes * int64(len(p.operators))
	return bytes + termBytes*int64(p.Terms())
}
