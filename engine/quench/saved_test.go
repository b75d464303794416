package quench

import (
	"fmt"
	"strings"
	"testing"
)

func TestAmbiguousFormulasAreRefusedUnlessSaved(t *testing.T) {
	for line, want := range map[string]string{
		`hz = "not t > 5"`:                                 "write not (t > 5), or else (not t) > 5",
		`derived = {a = "not <mz> > 0"}`:                   "write not (<mz> > 0), or else (not <mz>) > 0",
		`derived = {a = "π*<sx0*sx1>|abs()"}`:              "write abs(π*<sx0*sx1>)",
		`bond = {sites = [0, 1], axes = "zz", j = "!t*2"}`: "write !(t*2), or else (!t) *2",
	} {
		text := []byte("lattice = 4\n" + line)
		_, err := Parse("q.toml", text)
		if err == nil || !strings.HasPrefix(err.Error(), "q.toml:2: ") || !strings.HasSuffix(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", line, err, want)
		}
		saved, err := ParseSaved("q.toml", text)
		if err != nil {
			t.Fatal(err)
		}
		mustParse(t, saved.TOML())
	}
}

func TestSavedFormulasAtTheLimitHaveRoomForBrackets(t *testing.T) {
	field := strings.Repeat("!", 97) + "t>1" + strings.Repeat("+t", 450)
	derived := "!<mx>>1" + strings.Repeat("+1.234567", 2221) + "+1.2"
	text := fmt.Sprintf("lattice = 4\nhz = %q\nderived = {a = %q}", field, derived)
	if len(field) != 1000 || len(derived) != 20_000 {
		t.Fatalf("the formulas have %d and %d bytes", len(field), len(derived))
	}
	_, err := ParseSaved("q.toml", []byte(text))
	if err != nil {
		t.Error(err)
	}
}

func TestAMissingOperatorBesideAnExpectationValueIsNamed(t *testing.T) {
	for _, formula := range []string{"t<mx>", "2<mx>", "<mx>(1 + t)", "<mx><my>"} {
		_, err := Parse("q.toml", []byte("lattice = 4"), Override{"derived", "a=" + formula})
		if err == nil || !strings.Contains(err.Error(), "write products with *") {
			t.Errorf("%s: got %v", formula, err)
		}
	}
}
