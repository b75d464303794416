package theme

import (
	"strings"
	"unicode/utf8"
)

// spellings holds the ASCII for every other character that the dashboard uses. Those that charts
// draw with take one cell either way. Γ is the setting named gamma, so γ is spelt as ln W.
var spellings = map[rune]string{
	'Δ': "dt", 'δ': "delay", 'Γ': "Gamma", 'γ': "lnW", 'λ': "lambda", 'α': "alpha", 'ψ': "psi", 'ν': "nu",
	'σ': "sigma", 'ξ': "xi", 'µ': "u", 'Σ': "sum", '∫': "int", '𝒩': "N", 'é': "e",
	'²': "^2", 'ˣ': "x", 'ʸ': "y", 'ᶻ': "z", '¼': "1/4", '½': "1/2",
	'±': "+-", '×': "x", '−': "-", '–': "-", '—': "-", '≈': "~", '≥': ">=", '≤': "<=", '⟨': "<", '⟩': ">",
	'←': "<-", '→': "->", '↑': "^", '↓': "v", '…': "~", '·': ":", '‹': "<", '›': ">",

	'─': "-", '│': "|", '╭': ".", '╮': ".", '╰': "'", '╯': "'", '╴': "-", '╶': "-", '┤': "+", '┬': "+",
	'━': "#", '╌': "~", '╎': ";", '┊': "!", '┈': "=", '•': "o", '●': "*", '▲': "^", '▸': ">", '◂': "<", '▪': "#",
	'░': ":", '▒': "+", '▓': "%", '█': "#", '▀': "#",
	'▁': "_", '▂': "_", '▃': "_", '▄': "=", '▅': "=", '▆': "#", '▇': "#",
}

// Spell returns text in the characters that the terminal has.
func (t *Theme) Spell(text string) string {
	if t.HasBraille() {
		return text
	}
	var spelt strings.Builder
	for _, r := range text {
		switch spelling, known := spellings[r]; {
		case r > Braille && r <= Braille+0xff:
			spelt.WriteByte('.')
		case r < utf8.RuneSelf || !t.ascii:
			spelt.WriteRune(r)
		case known:
			spelt.WriteString(spelling)
		default:
			spelt.WriteByte('?')
		}
	}
	return spelt.String()
}

// Braille is the blank pattern; the low eight bits of the characters after it are their dots.
const Braille = '\u2800'
