package table

import (
	"io"
	"slices"

	"weiss/engine"
)

// Write prints the table of a run.
func Write(w io.Writer, s *engine.Snapshot, f Format) error { return runSheet(s, f).Write(w, f) }

func runSheet(s *engine.Snapshot, f Format) Sheet {
	columns := runColumns(s)
	if f == JSON { // whose readers go by name, so that more columns disturb none
		columns = append(columns, stepBiasColumns(s)...)
	}
	return Sheet{
		Facts:    append(runFacts(s), distancesFact(s.Settings, columns)...),
		Settings: SettingsText(s.Settings),
		Columns:  columns,
	}
}

func stepBiasColumns(s *engine.Snapshot) []Column {
	var columns []Column
	for _, series := range s.Observables {
		if series.StepBias != nil {
			columns = append(columns,
				Column{Name: series.Name + "_step_bias", Numbers: series.StepBias},
				Column{Name: series.Name + "_step_bias_err", Numbers: series.StepBiasErr},
				Column{Name: series.Name + "_without_step_err", Numbers: series.SamplingErr})
		}
	}
	return columns
}

// runColumns puts the optional columns last, so that the others keep their numbers in gnuplot.
func runColumns(s *engine.Snapshot) []Column {
	columns := []Column{
		{Name: "t", Numbers: s.Times},
		{Name: "norm", Numbers: s.Norm.Value},
		{Name: "norm_err", Numbers: s.Norm.Err},
	}
	var ownTrusted, stepErrors []Column
	for _, series := range s.Observables {
		columns = append(columns,
			Column{Name: series.Name, Numbers: series.Value},
			Column{Name: series.Name + "_err", Numbers: series.Err})
		if series.OwnTrust {
			ownTrusted = append(ownTrusted, FlagColumn(series.Name+"_trusted", series.Trusted))
		}
		if series.StepErr != nil {
			stepErrors = append(stepErrors, Column{Name: series.Name + "_step_err", Numbers: series.StepErr})
		}
	}
	columns = append(columns,
		Column{Name: "logw_mean", Numbers: s.LogWMean},
		Column{Name: "logw_var", Numbers: s.LogWVar},
		FlagColumn("trusted", s.Norm.Trusted))
	return slices.Concat(columns, ownTrusted, stepErrors)
}
