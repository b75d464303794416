package picture

import (
	"fmt"
	"strings"

	"weiss/engine/quench"
)

// NormSymbol labels the norm of the quantum state.
const NormSymbol = "$|ψ|^2$"

// NormLevels returns the norms at which a run has broken down.
func NormLevels() []float64 { return []float64{0.9, 1.1} }

// plainSymbols are those of the observables whose names have no parts.
var plainSymbols = map[string]string{
	"mx":        "$M^x$",
	"my":        "$M^y$",
	"mz":        "$M^z$",
	"mn":        "$n$, mean over sites",
	"xx":        "$S^x_jS^x_k$, mean over bonds",
	"yy":        "$S^y_jS^y_k$, mean over bonds",
	"nn":        "$n_jn_k$, mean over bonds",
	"zz":        "$S^z_jS^z_k$, mean over bonds",
	"energy":    "$E/N$",
	"loschmidt": "$λ$",
	"squeezing": "$ξ^2$",
}

// Symbol returns the label of a valid observable.
func Symbol(name string) string {
	if symbol, plain := plainSymbols[name]; plain {
		return symbol
	}
	switch column := quench.ParseColumn(name); column.Kind {
	case quench.ColumnEach:
		return "$" + operatorSymbol(column.Axes) + "_j$"
	case quench.ColumnStaggered:
		return "staggered $" + operatorSymbol(column.Axes) + "$"
	case quench.ColumnVariance:
		return "var($Σ" + operatorSymbol(column.Axes) + "_j$)/$N$"
	case quench.ColumnCorrelator:
		return correlatorSymbol(column)
	default:
		return productSymbol(column)
	}
}

func operatorSymbol(axis string) string {
	if axis == "n" {
		return "n"
	}
	return "S^" + axis
}

func correlatorSymbol(column quench.Column) string {
	if column.Distance == 0 {
		return fmt.Sprintf("$C^{%s}(r)$", column.Axes)
	}
	return fmt.Sprintf("$C^{%s}(r_{%d})$", column.Axes, column.Distance)
}

func productSymbol(column quench.Column) string {
	const mostFactors = 8 // so that the label fits beside its axis
	var product strings.Builder
	for i, site := range column.Sites {
		if i == mostFactors {
			product.WriteString("…")
			break
		}
		fmt.Fprintf(&product, "%s_{%d}", operatorSymbol(column.Axes[i:i+1]), site)
	}
	return "$" + product.String() + "$"
}

// symbol is Symbol in the run's units.
func (r Run) symbol(name string) string {
	if r.Settings.Units == quench.UnitsPauli {
		return strings.ReplaceAll(Symbol(name), "S^", "σ^")
	}
	return Symbol(name)
}

// Describe names a quench's lattice, start and transverse field in a few words.
func Describe(s quench.Settings) string {
	const longestStart = 30 // characters; a longer one is spelled site by site, and is left out
	text := describeSites(s)
	if s.Power != nil {
		text += fmt.Sprintf(", power %g", *s.Power)
	}
	if s.KeptSites() < s.SiteCount() {
		text += ", filling " + s.Get("filling")
	}
	if s.Units == quench.UnitsPauli {
		text += ", Pauli units"
	}
	if len(s.States) == 0 && len(s.Initial) <= longestStart {
		text += ", from " + s.Initial
		if s.IsStartTurned() {
			text += " turned"
		}
	}
	if s.Gamma.IsConstant() && !s.Gamma.IsZero() && s.Formulas.Gamma == "" {
		text += fmt.Sprintf(", Γ = %g", s.Gamma.At(0))
	}
	return text
}

func describeSites(s quench.Settings) string {
	var text string
	switch len(s.Lattice) {
	case 0:
		text = fmt.Sprintf("%d spins", s.SiteCount())
	case 1:
		text = fmt.Sprintf("%d spins, %s", s.SiteCount(), s.Boundary)
	default:
		text = fmt.Sprintf("%s %s", strings.ReplaceAll(s.Get("lattice"), "x", "×"), s.Boundary)
	}
	if s.Geometry != quench.Square {
		text += " " + string(s.Geometry)
	}
	return text
}
