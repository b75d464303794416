package pane

import (
	"weiss/tui/internal/dashboard/chart"
	"weiss/tui/internal/report/words"
)

var trajectoryPane = Pane{
	Name:    "One trajectory",
	timed:   true,
	surveys: true,
	plot:    plotTrajectory,
	Explanation: "ln|ψ|² of the first trajectory, against the paper's formula ∫ Σ ν(¼ − n²) dt. With the resolved " +
		"field and no delay, the two meet as Δ → 0.",
}

func plotTrajectory(d Data) chart.Plot {
	plot := d.timePlot("One trajectory")
	trajectory := resultOf(&d.Jobs.Trajectory, &plot)
	if trajectory == nil {
		return plot
	}

	plot.Curves = []chart.Curve{
		d.sampled("ln|ψ|²", trajectory.Times, trajectory.LogNorm),
		beaded("formula", trajectory.Times, trajectory.LogFormula),
	}
	fitY(&plot)

	if row, atCursor := d.window.row(trajectory.Times); atCursor {
		plot.Note = words.Rounded(trajectory.LogNorm[row], 4) +
			", formula " + words.Rounded(trajectory.LogFormula[row], 4)
	}
	return plot
}
