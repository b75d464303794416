// Package theme fits colours and characters to what a terminal can show.
//
// The rest of the dashboard names the role of a mark, its [Ink], and writes any Unicode. [Theme.Paint] turns the two
// into what this terminal takes, down to ASCII without colour. Start there, and at the palette.
package theme

import (
	"strings"

	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"
)

// Ink is the role of a mark on the screen. No meaning rests on its colour alone.
type Ink uint8

// The inks.
const (
	Plain Ink = iota
	Strong
	Muted
	Dim // frames, axes and what cannot be trusted
	Accent
	Data
	Bar
	Reference // exact curves, fits and formulas
	Approximation
	Earlier
	FirstRival
	SecondRival
	ThirdRival
	FourthRival
	Good
	Warning
	Danger
	Selected
	inkCount
)

// Background is what the terminal has said of its background.
type Background uint8

// The backgrounds. Under tmux it often stays Unknown, which gets mid-tones that read on both.
const (
	Unknown Background = iota
	Dark
	Light
)

// colours holds an ink's xterm colour number on each Background, and one of the basic 16 for terminals that have no
// more. Zero is the terminal's own foreground.
type colours struct{ unknown, dark, light, basic uint8 }

func (c colours) on(background Background) uint8 {
	return [...]uint8{Unknown: c.unknown, Dark: c.dark, Light: c.light}[background]
}

// palette sets blue against orange, which survives the common kinds of colour blindness.
var palette = [inkCount]colours{
	Muted:         {unknown: 244, dark: 247, light: 241},
	Dim:           {unknown: 243, dark: 243, light: 243},
	Accent:        {unknown: 32, dark: 75, light: 25, basic: 6},
	Data:          {unknown: 33, dark: 81, light: 26, basic: 6},
	Bar:           {unknown: 67, dark: 31, light: 110, basic: 6},
	Reference:     {unknown: 166, dark: 215, light: 166, basic: 3},
	Approximation: {unknown: 35, dark: 114, light: 28, basic: 2},
	Earlier:       {unknown: 103, dark: 103, light: 103},
	FirstRival:    {unknown: 169, dark: 212, light: 162, basic: 5},
	SecondRival:   {unknown: 64, dark: 149, light: 64, basic: 2},
	ThirdRival:    {unknown: 98, dark: 141, light: 91, basic: 4},
	FourthRival:   {unknown: 30, dark: 116, light: 23, basic: 1},
	Good:          {unknown: 29, dark: 79, light: 29, basic: 2},
	Warning:       {unknown: 136, dark: 221, light: 130, basic: 3},
	Danger:        {unknown: 167, dark: 203, light: 160, basic: 1},
}

// No tint is faint on both backgrounds, so bands have none where that is unknown.
var (
	trustedBand   = colours{dark: 24, light: 153}
	untrustedBand = colours{dark: 236, light: 255}
)

// Tint is a cell's background colour; zero is none.
type Tint uint8

// Theme paints text for one terminal.
type Theme struct {
	ascii      bool
	noBraille  bool
	profile    colorprofile.Profile
	background Background
	codes      [inkCount]string
}

// New returns the theme for a terminal. With ascii, everything it paints is pure ASCII.
func New(profile colorprofile.Profile, background Background, ascii bool) *Theme {
	t := &Theme{ascii: ascii, profile: profile, background: background}
	for ink := range inkCount {
		// Lip Gloss only renders whole texts. What it puts before one is the code.
		t.codes[ink], _, _ = strings.Cut(t.style(ink).Render("x"), "x")
	}
	return t
}

// On returns the same theme for another background.
func (t *Theme) On(background Background) *Theme {
	other := New(t.profile, background, t.ascii)
	other.noBraille = t.noBraille
	return other
}

// WithoutBraille returns the same theme for a terminal whose font lacks braille.
func (t *Theme) WithoutBraille() *Theme {
	other := *t
	other.noBraille = true
	return &other
}

// HasBraille reports whether the terminal can show braille dots.
func (t *Theme) HasBraille() bool { return !t.ascii && !t.noBraille }

func (t *Theme) style(ink Ink) lipgloss.Style {
	style := lipgloss.NewStyle().Bold(ink == Strong || ink == Accent).Reverse(ink == Selected)
	switch c := palette[ink]; {
	case c.on(t.background) == 0:
		return style
	case t.Rich():
		return style.Foreground(ansi.IndexedColor(c.on(t.background)))
	case c.basic == 0:
		return style.Faint(true)
	case t.profile == colorprofile.ANSI:
		return style.Foreground(ansi.BasicColor(c.basic))
	}
	return style
}

// ASCII reports whether the terminal gets ASCII alone.
func (t *Theme) ASCII() bool { return t.ascii }

// Rich reports whether the terminal has at least 256 colours.
func (t *Theme) Rich() bool { return t.profile >= colorprofile.ANSI256 }

// Band returns the tint behind an error band, or none where the band needs characters.
func (t *Theme) Band(trusted bool) Tint {
	switch {
	case !t.Rich():
		return 0
	case trusted:
		return Tint(trustedBand.on(t.background))
	}
	return Tint(untrustedBand.on(t.background))
}

// Solid returns the tint that looks like a cell filled with an ink, if there is one.
func (t *Theme) Solid(ink Ink) Tint {
	if !t.Rich() || t.ascii {
		return 0
	}
	return Tint(palette[ink].on(t.background))
}

// Code returns the sequence that switches an ink on; it is empty for Plain.
func (t *Theme) Code(ink Ink) string { return t.codes[ink] }

// Paint spells text for the terminal and colours it.
func (t *Theme) Paint(ink Ink, text string) string {
	text = t.Spell(text)
	if t.codes[ink] == "" || text == "" {
		return text
	}
	return t.codes[ink] + text + ansi.ResetStyle
}

// Fit cuts or pads a painted line to exactly width cells.
func (t *Theme) Fit(line string, width int) string {
	if width <= 0 {
		return ""
	}
	line = strings.TrimRight(line, " ")
	used := lipgloss.Width(line)
	if used > width {
		line = ansi.Truncate(line, width, t.Spell("…"))
		used = lipgloss.Width(line)
	}
	return line + strings.Repeat(" ", max(width-used, 0))
}

// ansi.Wrap breaks at any hyphen, which would cut 4e-7 and --dt in two.
var (
	unbreakable = strings.NewReplacer("-", "\u2011", " ± ", "\u00a0±\u00a0")
	breakable   = strings.NewReplacer("\u2011", "-", "\u00a0±\u00a0", " ± ")
)

// Wrap spells and colours text, broken into lines of at most width cells.
func (t *Theme) Wrap(ink Ink, text string, width int) []string {
	lines := strings.Split(ansi.Wrap(unbreakable.Replace(t.Spell(text)), max(width, 1), ""), "\n")
	for i, line := range lines {
		lines[i] = t.Paint(ink, breakable.Replace(line))
	}
	return lines
}
