package pane

import (
	"slices"
	"strings"

	"weiss/engine/quench"
	"weiss/tui/internal/report/words"
)

// Observable is the way that an observable is spoken of.
type Observable struct {
	Name      string // as in the settings
	Title     string // of its chart
	LongTitle string // where there is room; may be empty
	Symbol    string // in a sentence
	Meaning   string // in the list to choose from
}

// Observables are those that a run is offered.
var Observables = []string{
	"mx", "my", "mz", "zz", "energy", "loschmidt", "each_z", "corr_zz", "staggered_z", "variance_z", "squeezing",
}

// plainObservables are those whose names have no parts.
var plainObservables = map[string]Observable{
	"mx":        {Title: "Mx", LongTitle: "Magnetization Mx", Symbol: "Mx", Meaning: "magnetization along x"},
	"my":        {Title: "My", LongTitle: "Magnetization My", Symbol: "My", Meaning: "magnetization along y"},
	"mz":        {Title: "Mz", LongTitle: "Magnetization Mz", Symbol: "Mz", Meaning: "magnetization along z"},
	"mn":        {Title: "⟨n⟩", LongTitle: "Mean occupation ⟨n⟩", Symbol: "⟨n⟩", Meaning: "mean occupation"},
	"xx":        ofNeighbours("⟨SˣSˣ⟩"),
	"yy":        ofNeighbours("⟨SʸSʸ⟩"),
	"zz":        ofNeighbours("⟨SᶻSᶻ⟩"),
	"nn":        ofNeighbours("⟨nn⟩"),
	"energy":    {Title: "Energy", LongTitle: "Energy per site", Symbol: "Energy", Meaning: "energy per site"},
	"loschmidt": {Title: "Loschmidt λ", LongTitle: "Loschmidt rate λ", Symbol: "λ", Meaning: "Loschmidt rate"},
	"squeezing": {
		Title:     "Squeezing ξ²",
		LongTitle: "Spin squeezing ξ²",
		Symbol:    "ξ²",
		Meaning:   "Wineland's squeezing; below 1 is squeezed",
	},
}

func ofNeighbours(symbol string) Observable {
	return titled(symbol, "Neighbours' correlation "+symbol, "correlation of neighbours")
}

var (
	spinOperators = strings.NewReplacer("x", "Sˣ", "y", "Sʸ", "z", "Sᶻ")
	spinToPauli   = strings.NewReplacer("Sˣ", "σˣ", "Sʸ", "σʸ", "Sᶻ", "σᶻ")
)

// Title names the observable on show.
func (d Data) Title() string { return d.Describe(d.Observable).Title }

// Describe returns the words for an observable or a column of the run.
func (d Data) Describe(name string) Observable {
	o := d.describeInSpinUnits(name)
	o.Name = name
	if d.Settings.Units == quench.UnitsPauli {
		o.Title = spinToPauli.Replace(o.Title)
		o.LongTitle = spinToPauli.Replace(o.LongTitle)
		o.Symbol = spinToPauli.Replace(o.Symbol)
		o.Meaning = spinToPauli.Replace(o.Meaning)
	}
	return o
}

func (d Data) describeInSpinUnits(name string) Observable {
	const longestFormula = 48 // characters
	if name == "" {
		return Observable{Title: "Observable", Symbol: "⟨⟩"} // of a run that has no results yet
	}
	if o, plain := plainObservables[name]; plain {
		return o
	}
	for _, derived := range d.Settings.Derived {
		if derived.Name == name {
			symbol := words.Clean(name)
			formula := words.Shortened(derived.Formula, longestFormula)
			return titled(symbol, symbol+" = "+formula, formula)
		}
	}
	return d.describeByParts(name)
}

func (d Data) describeByParts(name string) Observable {
	column := quench.ParseColumn(name)
	operator := spinOperators.Replace(column.Axes)
	switch column.Kind {
	case quench.ColumnEach:
		return titled("⟨"+operator+"⟩", "", operator+" at every site, drawn as the lattice")
	case quench.ColumnStaggered:
		return titled("Staggered "+operator, "Staggered magnetization "+operator, "staggered magnetization")
	case quench.ColumnVariance:
		return titled("Var "+operator, "Collective variance Var(Σ"+operator+")/N", "collective variance per site")
	case quench.ColumnCorrelator:
		if column.Distance == 0 {
			return titled("C"+column.Axes, "", operator+" by distance, drawn as the light cone")
		}
		symbol := d.correlatorSymbol(name, column.Axes)
		return titled(symbol, "Correlator "+symbol, "correlator at one distance")
	default:
		return titled("⟨"+words.Clean(name)+"⟩", "", "product of spins")
	}
}

// titled describes an observable whose symbol is also its title.
func titled(symbol, longTitle, meaning string) Observable {
	return Observable{Title: symbol, LongTitle: longTitle, Symbol: symbol, Meaning: meaning}
}

// correlatorSymbol is Czz(1.41) for corr_zz_2, if the run has the family that knows the distance.
func (d Data) correlatorSymbol(name, axes string) string {
	family, _ := d.families.correlator(name)
	index := slices.Index(family.Columns, name)
	if index < 0 {
		return name
	}
	return "C" + axes + "(" + words.Rounded(family.Distances[index], 3) + ")"
}
