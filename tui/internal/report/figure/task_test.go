package figure

import "testing"

func TestFiguresAreJudgedByTheSamplingAlone(t *testing.T) {
	s := withRows(paper("fig7", 1), 0.5)
	s.Dt = 0.5
	s.Samples = 20_000
	run, err := sample(t.Context(), s, func(float64) {})
	if err != nil {
		t.Fatal(err)
	}
	mz := observed(run)
	if bias := max(mz.StepBias[1], -mz.StepBias[1]); !(bias > 5*mz.SamplingErr[1]) || !mz.Trusted[1] {
		t.Errorf(
			"a bias of %g beside an error of %g should take no trust away; trusted: %v",
			bias,
			mz.SamplingErr[1],
			mz.Trusted,
		)
	}
}
