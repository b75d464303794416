package overlay

import "weiss/engine/quench"

// meanings explains the words of the header's second line, by setting and value.
var meanings = map[string]string{
	"scheme split": "each step turns the spins exactly by the fields, and in turn by the noise",
	"scheme heun":  "the paper's predictor and corrector",
	"scheme euler": "the simplest step, and the most biased",

	"noise spectral": "the couplings become noise through their eigenvectors",
	"noise bond":     "each bond has noise of its own",

	"estimator pairs":  "each bra trajectory meets one ket",
	"estimator blocks": "each bra meets many kets of its block",
	"estimator state":  "trajectories are summed into whole states, so every bra meets every ket",

	"weiss resolved": "each trajectory's noise is centred on its own mean spin",
	"weiss paired": "a bra and a ket evolve together, and the noise is centred on their joint spin. " +
		"The gauge shares the noise between them, and leaves the mean as it is",
	"weiss guided": "each trajectory is led towards the state that λ needs it to end in. " +
		"Resolved ones give the norm and the other charts",
	"weiss averaged": "all trajectories share one mean field",
	"weiss none":     "the noise is centred on zero",
}

// explainMethod says what the settings in the header mean.
func explainMethod(s quench.Settings) []string {
	lines := []string{
		"The step Δ trades speed against bias. " +
			"The delay δ is how far the resolved Weiss field lags behind the spins.",
		"With auto, short pilot runs choose the Weiss field. " +
			"The header's last words, such as (split, spectral, state), " +
			"are the scheme, the noise and the estimator; e changes them.",
	}
	for _, key := range []string{"weiss", "scheme", "noise", "estimator"} {
		if key == "estimator" && len(s.Gauge) > 0 {
			continue // the header leaves it out too
		}
		if choice := key + " " + s.Get(key); meanings[choice] != "" {
			lines = append(lines, "  "+choice+": "+meanings[choice]+".")
		}
	}
	if s.Tile > 1 {
		lines = append(lines, "  tile "+s.Get("tile")+": groups of up to so many sites are solved exactly, "+
			"and only the couplings between them are sampled.")
	}
	return lines
}
