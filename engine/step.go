package engine

import (
	"math"

	"weiss/engine/internal/model"
	"weiss/engine/quench"
)

func defaultStep(m *model.Model, s quench.Settings) float64 {
	longest := 0.05
	if s.Method == quench.MethodPaper {
		longest = 0.01
		if s.Paper.Dt > 0 {
			longest = s.Paper.Dt
		}
	}
	return model.Tidy(s.Every / math.Ceil(s.Every/longest*(1-1e-9)))
}
