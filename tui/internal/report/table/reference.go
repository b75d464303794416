package table

import (
	"io"
	"slices"

	"weiss/engine/quench"
	"weiss/tui/internal/report/reference"
)

// WriteReference prints curves that do not come from a run: t, each observable with its error if it has one, and a
// mark on the rows that hold if their kind has one.
func WriteReference(w io.Writer, s quench.Settings, curves *reference.Curves, f Format) error {
	return ReferenceSheet(s, curves).Write(w, f)
}

// ReferenceSheet is the table that [WriteReference] prints.
func ReferenceSheet(s quench.Settings, curves *reference.Curves) Sheet {
	unused := quench.SamplingKeys()
	for _, used := range curves.Used {
		_ = s.Set(used.Key, used.Text) // which came from Get
		unused = slices.DeleteFunc(unused, func(key string) bool { return key == used.Key })
	}
	columns := referenceColumns(curves)
	return Sheet{
		Facts:    append(referenceFacts(curves), distancesFact(s, columns)...),
		Settings: SettingsText(s, unused...),
		Columns:  columns,
	}
}

func referenceColumns(curves *reference.Curves) []Column {
	columns := []Column{{Name: "t", Numbers: curves.Times}}
	for i, name := range curves.Names {
		columns = append(columns, Column{Name: name, Numbers: curves.Values[i]})
		if curves.Errors != nil {
			columns = append(columns, Column{Name: name + "_err", Numbers: curves.Errors[i]})
		}
	}

	if name := curves.GoodRowsColumn(); name != "" {
		good := make([]bool, len(curves.Times))
		for row := range curves.GoodRows {
			good[row] = true
		}
		columns = append(columns, FlagColumn(name, good))
	}
	return columns
}

func referenceFacts(curves *reference.Curves) []Fact {
	facts := []Fact{TextFact("hamiltonian", curves.Hamiltonian)}
	for _, fact := range curves.Facts() {
		if fact.Text != "" {
			facts = append(facts, TextFact(fact.Name, fact.Text))
		} else {
			facts = append(facts, numberFact(fact.Name, fact.Number))
		}
	}
	return facts
}
