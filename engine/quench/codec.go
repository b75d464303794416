package quench

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strconv"
	"strings"
)

// codec reads and prints one kind of value. parse is the only place that knows the allowed range:
// Validate checks a value by printing it and reading it back.
type codec[V any] struct {
	form    string   // see [Key]
	choices []string // see [Key]
	unset   string   // the text of the zero value, if that leaves the choice to the engine
	parse   func(value) (V, error)
	text    func(V) string // as in a flag
	literal func(V) string // in TOML; nil if that is the text
}

// optional lets the zero value, written as the given word or "default", mean unset.
func optional[V comparable](c codec[V], word string) codec[V] {
	var zero V
	wrapped := c
	wrapped.unset = word
	if c.choices != nil {
		wrapped.choices = append([]string{word}, c.choices...)
	}

	wrapped.parse = func(v value) (V, error) {
		if v.word() == word || v.word() == "default" {
			return zero, nil
		}
		return c.parse(v)
	}
	wrapped.text = func(x V) string {
		switch {
		case x == zero:
			return word
		case c.text(x) == word: // as in Noise("auto"), which must not pass for unset
			return quote(word)
		}
		return c.text(x)
	}
	return wrapped
}

// choice reads one of a few names.
func choice[V ~string](names ...V) codec[V] {
	var choices []string
	for _, name := range names {
		choices = append(choices, string(name))
	}
	return codec[V]{
		form:    "NAME",
		choices: choices,
		parse: func(v value) (V, error) {
			word := v.word()
			if !slices.Contains(choices, word) {
				return "", errors.New("must be one of " + strings.Join(choices, ", ") + Suggestion(word, choices))
			}
			return V(word), nil
		},
		text:    verbatim[V],
		literal: quote[V],
	}
}

// choiceOrZero is a choice whose first name is that of the zero value.
func choiceOrZero[V ~string](zero V, others ...V) codec[V] {
	all := choice(append([]V{zero}, others...)...)
	c := optional(all, string(zero))
	c.choices = all.choices
	return c
}

// whole reads a whole number within limits.
func whole[V int | int64 | uint64](least, most uint64) codec[V] {
	return codec[V]{
		form: "N",
		parse: func(v value) (V, error) {
			n, err := parseWhole(v, least, most)
			return V(n), err
		},
		text: func(n V) string { return fmt.Sprint(n) },
		literal: func(n V) string {
			if uint64(n) > math.MaxInt64 { // TOML's integers end here
				return quote(fmt.Sprint(n))
			}
			return fmt.Sprint(n)
		},
	}
}

var timeCodec = codec[float64]{
	form:  "T",
	parse: arithmetic(minTime, maxMagnitude).parse,
	text:  formatReal,
}

var (
	stepCodec    = optional(timeCodec, "auto")
	batchesCodec = optional(whole[int](minBatches, maxBatches), "auto")
)

var delayCodec = optional(codec[*float64]{
	form: "T",
	parse: func(v value) (*float64, error) {
		delay, err := parseReal(v, 0, maxMagnitude)
		return new(withoutNegativeZero(delay)), err
	},
	text: func(delay *float64) string { return formatReal(*delay) },
}, "auto")

var blockCodec = optional(codec[int]{
	form: "N",
	parse: func(v value) (int, error) {
		n, err := parseWhole(v, minBlock, maxBlock)
		if err != nil || bits.OnesCount64(n) != 1 {
			return 0, fmt.Errorf("must be a power of two from %d to %d", minBlock, maxBlock)
		}
		return int(n), nil
	},
	text: strconv.Itoa,
}, "auto")

var tileCodec = optional(whole[int](1, maxTile), "auto")

var switchCodec = codec[bool]{
	choices: []string{"false", "true"},
	parse: func(v value) (bool, error) {
		switch v.word() {
		case "true", "yes", "on", "1":
			return true, nil
		case "false", "no", "off", "0":
			return false, nil
		}
		return false, errors.New("must be true or false")
	},
	text: strconv.FormatBool,
}

var aboutCodec = codec[string]{
	form: "TEXT",
	parse: func(v value) (string, error) {
		text := strings.ToValidUTF8(v.text, "\uFFFD")
		if v.kind != scalarValue || len(text) > maxAbout {
			return "", fmt.Errorf("must be text of at most %d bytes", maxAbout)
		}
		return text, nil
	},
	text:    verbatim[string],
	literal: quote[string],
}

func verbatim[V ~string](text V) string { return string(text) }

// quote returns text as a TOML string that is safe to show on a terminal. strconv.Quote would write escapes such as
// \x1b and \a, which TOML 1.0 lacks.
func quote[V ~string](text V) string {
	var out strings.Builder
	for _, r := range string(text) {
		switch {
		case r == '"' || r == '\\':
			out.WriteString(`\` + string(r))
		case strconv.IsPrint(r):
			out.WriteRune(r)
		case r <= 0xFFFF:
			fmt.Fprintf(&out, `\u%04X`, r)
		default:
			fmt.Fprintf(&out, `\U%08X`, r)
		}
	}
	return `"` + out.String() + `"`
}
