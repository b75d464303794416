package independent

import (
	"weiss/engine/internal/model"
	"weiss/engine/internal/model/sector"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sums"
	"weiss/engine/quench"
)

// The arrays and facts of a part. Package runfile says what each holds.
const (
	pairsArray      = "pairs"
	normArray       = "norm"
	operatorsArray  = "operators"
	amplitudesArray = "amplitudes"
	echoArray       = "echo"

	firstRowFact      = "first row"
	flipSymmetricFact = "flip symmetric"
	symmetriesFact    = "symmetries"
	fewBrasFact       = "few bras"
)

// Describe returns the sums that a new run keeps for these observables.
func Describe(setup *method.Setup, estimator quench.Estimator, observe []string) sums.Part {
	// The exact sum at t = 0 has a term for each pair of branches. With more, that row is sampled like the others.
	const mostBranchesSummed = 16
	part := sums.Part{Method: string(estimator), Observe: observe, Facts: map[string][]int{}}
	if len(setup.Model.Start) <= mostBranchesSummed {
		part.Facts[firstRowFact] = []int{1}
	}
	if setup.Model.IsFlipPair() {
		part.Facts[flipSymmetricFact] = []int{1}
	}

	dim := 0
	if estimator == quench.EstimatorState {
		group := sector.Symmetries(setup.Model)
		part.Facts[symmetriesFact] = group.Table()
		dim = group.Dim()
	}
	part.Sums = arrays(setup, observe, dim)
	return part
}

// DescribeEcho returns the sums of λ alone, for a run whose norm another method gives.
func DescribeEcho(setup *method.Setup) sums.Part {
	part := Describe(setup, quench.EstimatorBlocks, []string{model.Loschmidt})
	part.Sums = echoArrays(setup)
	return part
}

// BesideGuide returns a part as it is kept where the guided field gives λ too. On a large lattice that field
// is far the better, and meeting in the middle is its check. It then takes few bras for each ket, since a whole
// block would take three quarters of the run's time.
func BesideGuide(setup *method.Setup, part sums.Part) sums.Part {
	const mostSitesToCompete = 64 // it reaches further than the guided field on 7×7, and less far on 5×5×5
	if setup.Model.Sites > mostSitesToCompete {
		part.Facts[fewBrasFact] = []int{1}
	}
	return part
}

func echoArrays(setup *method.Setup) []sums.Array {
	return []sums.Array{sums.Trajectories, setup.ByRow(echoArray, echoSums)}
}

// arrays takes the dimension of the state estimator's sector, or 0 for the other estimators.
func arrays(setup *method.Setup, observe []string, dim int) []sums.Array {
	list := []sums.Array{sums.Trajectories, setup.ByRow(method.LogWeights, method.LogWeightSums)}
	operators := len(model.Operators(observe))
	if dim > 0 {
		list = append(list, setup.ByRow(amplitudesArray, dim, 2))
	} else {
		list = append(list, setup.ByRow(pairsArray), setup.ByRow(normArray), setup.ByRow(operatorsArray, operators))
	}
	if operators < len(observe) {
		list = append(list, setup.ByRow(echoArray, echoSums))
	}
	return list
}
