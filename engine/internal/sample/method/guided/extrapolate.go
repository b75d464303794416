package guided

import (
	"slices"

	"gonum.org/v1/gonum/mat"
)

// An extrapolator finds a fixed point of a map g, whether or not the plain iteration converges to it, by the
// method of D. G. Anderson, J. ACM 12, 547 (1965). With residuals r = g(x) − x, the next guess is
//
//	g(x) − Σ_i c_i·(g(x) − g(x_i)),   where c makes ‖r − Σ_i c_i·(r − r_i)‖ least.
//
// The c_i are real, since a soft mean field is not analytic. gonum has minimizers, but no solver for fixed points.
type extrapolator struct {
	before            path   // the x that g was last given
	images, residuals []path // of the rounds before, oldest first
}

// rememberedRounds is twice the few complex directions in which a saddle repels.
const rememberedRounds = 8

// next takes g(before), and returns the next x.
func (e *extrapolator) next(image path) path {
	residual := make(path, len(image))
	for at := range image {
		residual[at] = image[at] - e.before[at]
	}

	guess := slices.Clone(image)
	for i, c := range e.coefficients(residual) {
		for at := range guess {
			guess[at] -= complex(float32(c), 0) * (image[at] - e.images[i][at])
		}
	}

	forgotten := max(0, len(e.images)+1-rememberedRounds)
	e.images = append(e.images[forgotten:], image)
	e.residuals = append(e.residuals[forgotten:], residual)
	e.before = guess
	return guess
}

// coefficients solves the normal equations. It returns none where they are singular.
func (e *extrapolator) coefficients(residual path) []float64 {
	const regularization = 1e-6 // of the diagonal, a little above the rounding of float32
	n := len(e.residuals)
	if n == 0 {
		return nil
	}

	differences := mat.NewDense(n, 2*len(residual), nil)
	target := mat.NewVecDense(2*len(residual), nil)
	for at, r := range residual {
		target.SetVec(2*at, float64(real(r)))
		target.SetVec(2*at+1, float64(imag(r)))
		for i, earlier := range e.residuals {
			differences.Set(i, 2*at, float64(real(r-earlier[at])))
			differences.Set(i, 2*at+1, float64(imag(r-earlier[at])))
		}
	}

	var normal mat.SymDense
	normal.SymOuterK(1, differences)
	for i := range n {
		normal.SetSym(i, i, normal.At(i, i)*(1+regularization))
	}

	var factors mat.Cholesky
	var projected, solution mat.VecDense
	projected.MulVec(differences, target)
	if !factors.Factorize(&normal) || factors.SolveVecTo(&solution, &projected) != nil {
		return nil
	}
	return solution.RawVector().Data
}
