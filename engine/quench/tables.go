package quench

import (
	"fmt"
	"strings"

	"weiss/engine/internal/model/formula"
)

const (
	paperTable  = "paper"
	paperPrefix = paperTable + "." // of its keys, in errors and in files
)

var paperKeys = properties[PaperDefaults]{
	bind("dt", stepCodec, func(p *PaperDefaults) *float64 { return &p.Dt }),
	bind("delay", delayCodec, func(p *PaperDefaults) **float64 { return &p.Delay }),
	bind("noise", noiseCodec, func(p *PaperDefaults) *Noise { return &p.Noise }),
	bind("batches", batchesCodec, func(p *PaperDefaults) *int { return &p.Batches }),
}

// repeatedTable is a table that a file may hold many times, such as [[bond]]. It needs all its keys.
type repeatedTable interface {
	name() string
	// add reads one table, which starts on the line, into the reader's settings.
	add(r *reader, line int, entries []entry) *Error
	check(Settings) *Error
	// bodies returns the lines of each table, in TOML.
	bodies(Settings) []string
}

var repeatedTables = []repeatedTable{bondTable, fieldTable, branchTable}

var bondTable = tableOf[Bond]{
	header:   "bond",
	most:     maxBonds,
	terms:    func(s *Settings) *[]Bond { return &s.Bonds },
	formulas: func(s *Settings) *[]string { return &s.Formulas.Bonds },
	keys: properties[row[Bond]]{
		bind("sites", sitePairCodec, func(b *row[Bond]) *[2]int { return &b.term.Sites }),
		bind("axes", bondAxesCodec, func(b *row[Bond]) *string { return &b.term.Axes }),
		bindStrength("j", formula.TimeAndPair, func(b *row[Bond]) strength {
			return strength{schedule: &b.term.J, formula: &b.formula}
		}),
	},
}

var bondAxesCodec = choice(
	"xx", "xy", "xz", "yx", "yy", "yz", "zx", "zy", "zz",
	"nn", "nx", "ny", "nz", "xn", "yn", "zn",
)

var fieldTable = tableOf[Field]{
	header:   "field",
	most:     maxFields,
	terms:    func(s *Settings) *[]Field { return &s.Fields },
	formulas: func(s *Settings) *[]string { return &s.Formulas.Fields },
	keys: properties[row[Field]]{
		bind("site", siteCodec, func(f *row[Field]) *int { return &f.term.Site }),
		bind("axis", choice("x", "y", "z", "n"), func(f *row[Field]) *string { return &f.term.Axis }),
		bindStrength("h", formula.TimeAndPlace, func(f *row[Field]) strength {
			return strength{schedule: &f.term.H, formula: &f.formula}
		}),
	},
}

var branchTable = tableOf[Branch]{
	header:   "state",
	most:     maxBranches,
	terms:    func(s *Settings) *[]Branch { return &s.States },
	formulas: func(*Settings) *[]string { return new([]string) }, // a branch has none
	keys: properties[row[Branch]]{
		bind("spins", spinsCodec, func(b *row[Branch]) *string { return &b.term.Spins }),
		bind("amplitude", amplitudeCodec, func(b *row[Branch]) *complex128 { return &b.term.Amplitude }),
	},
}

// tableOf is a repeatedTable whose rows are terms of the type T.
type tableOf[T any] struct {
	header   string
	most     int
	terms    func(*Settings) *[]T
	formulas func(*Settings) *[]string // by the index of the term, as in [Formulas]
	keys     properties[row[T]]
}

// A row is one table: a term, and the formula that stands for its schedule.
type row[T any] struct {
	term    T
	formula string
}

func (t tableOf[T]) name() string { return t.header }

// prefix names the keys of the row with this index in errors: "bond #3 " for the third.
func (t tableOf[T]) prefix(index int) string { return fmt.Sprintf("%s #%d ", t.header, index+1) }

func (t tableOf[T]) tooMany() *Error {
	return &Error{Key: t.header, Problem: fmt.Sprintf("is given more than %d times, the limit", t.most)}
}

func (t tableOf[T]) rows(s Settings) []row[T] {
	terms, formulas := *t.terms(&s), *t.formulas(&s)
	rows := make([]row[T], len(terms))
	for i, term := range terms {
		rows[i] = row[T]{term: term, formula: formulaAt(formulas, i)}
	}
	return rows
}

func (t tableOf[T]) add(r *reader, line int, entries []entry) *Error {
	terms := t.terms(&r.settings)
	index := len(*terms)
	if index == t.most {
		return t.tooMany().onLine(line)
	}

	var added row[T]
	prefix := t.prefix(index)
	if err := readTable(r, t.keys, &added, entries, prefix); err != nil {
		return err
	}
	for _, key := range t.keys {
		if !r.isGiven(prefix + key.Name) {
			problem := fmt.Sprintf("is missing; a [[%s]] needs %s", t.header, strings.Join(t.keys.names(), ", "))
			return &Error{Line: line, Key: prefix + key.Name, Problem: problem}
		}
	}

	*terms = append(*terms, added.term)
	if added.formula != "" {
		formulas := t.formulas(&r.settings)
		for len(*formulas) < index {
			*formulas = append(*formulas, "")
		}
		*formulas = append(*formulas, added.formula)
	}
	return nil
}

func (t tableOf[T]) check(s Settings) *Error {
	rows := t.rows(s)
	if len(rows) > t.most {
		return t.tooMany()
	}
	for i, row := range rows {
		if err := t.keys.check(row, t.prefix(i)); err != nil {
			return err
		}
	}
	return nil
}

func (t tableOf[T]) bodies(s Settings) []string {
	var bodies []string
	for _, row := range t.rows(s) {
		bodies = append(bodies, t.keys.toml(row, ""))
	}
	return bodies
}
