package theme

import "slices"

// Ramp is the marks for a map's values, from the lowest to the highest.
type Ramp struct {
	Tints  []Tint // nil where the terminal lacks the colours, or the half blocks to draw them with
	Glyphs []rune // for such a terminal, and for values that are not trusted
	Signed bool   // the middle stands for zero
}

// The signed tints are blue against orange, and stand out from the background the more the larger the size.
var (
	signedOnDark  = []Tint{87, 45, 39, 33, 26, 19, 18, 17, 235, 52, 88, 124, 160, 202, 208, 214, 220}
	signedOnLight = []Tint{18, 19, 26, 33, 75, 117, 153, 195, 255, 230, 223, 216, 215, 208, 202, 160, 88}
	// Single sites must show even where they are near zero.
	signedSites = []Tint{123, 81, 39, 33, 32, 67, 60, 240, 95, 131, 167, 202, 208, 214, 220}
	risingTints = []Tint{18, 19, 25, 31, 37, 43, 78, 114, 149, 185, 227}
)

// Ramp returns the marks for values of either sign, or for values that only rise.
func (t *Theme) Ramp(signed bool) Ramp {
	return Ramp{Tints: t.rampTints(signed), Glyphs: t.rampGlyphs(signed), Signed: signed}
}

func (t *Theme) rampTints(signed bool) []Tint {
	switch {
	case !t.Rich() || t.ascii:
		return nil
	case signed && t.background == Light:
		return signedOnLight
	case signed:
		return signedOnDark
	}
	return risingTints
}

func (t *Theme) rampGlyphs(signed bool) []rune {
	switch {
	case signed && t.ascii:
		return []rune("W%=-.:+*#")
	case signed:
		return []rune("■≡=-·░▒▓█")
	case t.ascii:
		return []rune(".:+*#")
	}
	return []rune("·░▒▓█")
}

// SiteRamp is Ramp for marks that lie apart on the background.
func (t *Theme) SiteRamp(signed bool) Ramp {
	const lightGrey = 253
	ramp := t.Ramp(signed)
	if !signed || ramp.Tints == nil {
		return ramp
	}
	ramp.Tints = signedSites
	if t.background == Light {
		ramp.Tints = slices.Clone(signedOnLight)
		ramp.Tints[len(ramp.Tints)/2] = lightGrey
	}
	return ramp
}

// Tint returns the colour of a level from 0 to 1.
func (r Ramp) Tint(level float64) Tint { return r.Tints[int(level*float64(len(r.Tints)-1)+0.5)] }

// Glyph returns the character of a level from 0 to 1, and an ink that repeats its sign.
func (r Ramp) Glyph(level float64) (rune, Ink) {
	index := int(level*float64(len(r.Glyphs)-1) + 0.5)
	switch middle := len(r.Glyphs) / 2; {
	case r.Signed && index == middle:
		return r.Glyphs[index], Dim
	case r.Signed && index > middle:
		return r.Glyphs[index], Reference
	}
	return r.Glyphs[index], Data
}
