package formula

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/expr-lang/expr/parser"
)

func TestRefusalsSayWhatToWrite(t *testing.T) {
	for text, want := range map[string]string{
		"not t > 5":            "write not (t > 5), or else (not t) > 5",
		"t < 9 and !t==5 or 1": "write !(t==5), or else (!t) ==5",
		"not (t > 1) * 3":      "write not ((t > 1) * 3), or else (not (t > 1)) * 3",
		"not -sin(t) - 1":      "write not (-sin(t) - 1), or else (not -sin(t)) - 1",
		"!t % 2 ? 1 : 0":       "write !(t % 2), or else (!t) % 2",
		"t == 1 == 1":          "write t == 1 and 1 == 1, or else (t == 1) == 1",
		"1 and 0 < 2*t != 1":   "write 0 < 2*t and 2*t != 1, or else (0 < 2*t) != 1",
		"2*-1^t*3":             "write (-1)^t, or else -(1^t)",
		"2*t|sin()":            "write sin(2*t)",
		"1 ? t|max(1) : 0":     "write max(t,1)",
		"::sin(t)":             "leave it out",
		"|t|":                  "write abs(a)",
		"t | 1":                "a or b",
		"2t":                   "products",
		"2 t":                  "character 3; write products",
		"t?.5:2(t)":            "character 7; write products",
		"t = 1":                "the comparisons are",
		"t <> 1":               "the comparisons are",
		"t & 1":                "a and b",
		"0,5*t":                "decimal point",
		"t > 1 ? 2":            "lacks its colon",
		"t²":                   "'²' is not arithmetic",
		"1e999*t":              "too large",
		"t + * 2":              "character 5; check its brackets and operators",
		"(t":                   "ends too early",
	} {
		_, err := Parse(text, "t")
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestWhatHasOneMeaningIsTaken(t *testing.T) {
	for text, want := range map[string]float64{
		"t<1?.5:0": 0, "t>1?.5:0": 0.5, "t>1?t>3?.1:.2:.3": 0.2,
		"not (t > 5)": 1, "(not t) > 5": 0, "not t or t > 1": 1, "!sin(t) && 1": 0, "!!t": 1, "not -t ? 1 : 2": 2,
		"1 + not t": 1, "max(!t, -1)": 0, "(t == 2) == 1": 1, "t == 2 and 1 == 1": 1, "3 - 1^t": 2, "-2^t": -4,
		"0 ?: t": 2, "if t > 1 { 3 } else { 4 }": 3,
	} {
		got := mustParse(t, text).At(2)
		if got != want {
			t.Errorf("%s is %g, not %g", text, got, want)
		}
	}
}

// drawText returns a formula with few brackets, which may not parse.
func drawText(random *rand.Rand, depth int) string {
	pick := func(texts ...string) string { return texts[random.IntN(len(texts))] }
	if depth == 0 {
		return pick("t", "i", "1", "2.5", "π")
	}
	form := pick(
		"not @", "!@", "-@", "-1^@", "(@)", "not(@)", "@|sin()", "@ | max(@)", "::cos(@)", "min(@, @)",
		"@ + @", "@-@", "@*@", "@ % @", "@^@", "@ == @", "@ != @", "@<@", "@ >= @", "@ and @", "@||@",
		"@ ? @ : @", "@ ?: @", "if(@) {@} else {@}", "if @ {@} else if @ {@} else {@}",
	)
	for strings.Contains(form, "@") {
		form = strings.Replace(form, "@", drawText(random, random.IntN(depth)), 1)
	}
	return form
}

func TestSpellingOutKeepsWhatTheParserReads(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	spelledOut := 0
	for range 3000 {
		text := drawText(random, 6)
		tree, err := parser.Parse(text)
		if err != nil {
			continue
		}
		want, err := convert(tree.Node, TimeAndPlace)
		if err != nil {
			continue
		}
		plain := text
		got, err := Parse(plain, TimeAndPlace...)
		var ambiguity *AmbiguityError
		for errors.As(err, &ambiguity) {
			spelledOut++
			plain = ambiguity.AsParsed()
			got, err = Parse(plain, TimeAndPlace...)
		}
		if err != nil || got.Key() != want.Key() {
			t.Fatalf("%s became %s (%v)", text, plain, err)
		}
	}
	if spelledOut < 1000 {
		t.Errorf("only %d parts were spelled out", spelledOut)
	}
}
