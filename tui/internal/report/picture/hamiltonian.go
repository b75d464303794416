package picture

import (
	"regexp"
	"strings"

	"weiss/tui/internal/report/words"
)

// hamiltonianRules are applied in order.
var hamiltonianRules = []struct {
	pattern *regexp.Regexp
	formula string
}{
	{pattern: regexp.MustCompile(`\bsum_(?:\{([^}]*)\}|(<\w+>|\w))`), formula: "$$Σ_{${1}${2}}$$"},
	{pattern: regexp.MustCompile(`\b(S|sigma)([xyz])_(\w+)`), formula: "$$${1}^${2}_{${3}}$$"},
	{pattern: regexp.MustCompile(`\br_(\w+)\^([\d.]+)`), formula: "$$r^{${2}}_{${1}}$$"},
	{pattern: regexp.MustCompile(`\b([nr])_(\w+)`), formula: "$$${1}_{${2}}$$"},
	{pattern: regexp.MustCompile(`(\d)e\+?(-?)0*(\d+)\b`), formula: "${1}·10$$^{${2}${3}}$$"},
	{pattern: regexp.MustCompile(`\bsigmaz\b`), formula: "$$σ^z$$"},
}

var hamiltonianSigns = strings.NewReplacer(
	"H =",
	"$H$ =",
	"sigma",
	"σ",
	"gamma(t)",
	"Γ($t$)",
	"mean_j",
	"mean$_j$",
	" -",
	" −",
	"<=",
	"≤",
)

// typeset turns a Hamiltonian in ASCII into a caption's formulas. None of them holds a space, so lines may break.
func typeset(hamiltonian string) string {
	text := asPlainText(words.Hamiltonian(hamiltonian))
	for _, rule := range hamiltonianRules {
		text = rule.pattern.ReplaceAllString(text, rule.formula)
	}
	return hamiltonianSigns.Replace(text)
}
