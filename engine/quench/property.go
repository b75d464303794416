package quench

import (
	"errors"
	"strings"
)

// property is one key of a T (the settings, a bond, …) with its way of reading and printing.
type property[T any] struct {
	Key
	folded  string // the Name, as fold spells it
	unset   string // the text with which it is left out of settings files
	set     func(*T, value) error
	text    func(T) string // as in a flag
	literal func(T) string // as in TOML
	applies func(T) bool   // false while another key takes its place
}

// bind makes the key of one field of a T.
func bind[T, V any](name string, c codec[V], field func(*T) *V) property[T] {
	if c.literal == nil {
		c.literal = c.text
	}
	return property[T]{
		Key:    Key{Name: name, Form: c.form, Choices: c.choices},
		folded: fold(name),
		unset:  c.unset,
		set: func(owner *T, v value) error {
			parsed, err := c.parse(v)
			if err == nil {
				*field(owner) = parsed
			}
			return err
		},
		text:    func(owner T) string { return c.text(*field(&owner)) },
		literal: func(owner T) string { return c.literal(*field(&owner)) },
		applies: func(T) bool { return true },
	}
}

func (p property[T]) withHelp(help string) property[T] {
	p.Help = help
	return p
}

// unwrittenIf leaves a key out of settings files while it has this value.
func (p property[T]) unwrittenIf(text string) property[T] {
	p.unset = text
	return p
}

// replacing makes a key that takes the place of others: setting it calls dropOthers.
func (p property[T]) replacing(dropOthers func(*T), isInUse func(T) bool) property[T] {
	set := p.set
	p.applies = isInUse
	p.set = func(owner *T, v value) error {
		err := set(owner, v)
		if err == nil {
			dropOthers(owner)
		}
		return err
	}
	return p
}

// A requirement is what a key needs of the other keys in order to have any effect.
type requirement[T any] struct {
	isMet    func(T) bool
	refusal  error
	defaults T                      // a key is out of use while the requirement is not met and it has its value here
	isSpared func(text string) bool // reports a value that has an effect anyway; may be nil
}

// needing makes a key that is refused where it would be ignored. What is true there anyway passes: a zero coupling,
// and the value that unsets the key.
func (p property[T]) needing(r requirement[T]) property[T] {
	set := p.set
	defaultText := p.text(r.defaults)
	p.applies = func(owner T) bool { return r.isMet(owner) || p.text(owner) != defaultText }
	p.set = func(owner *T, v value) error {
		changed := *owner
		if err := set(&changed, v); err != nil {
			return err
		}
		text := p.text(changed)
		if !r.isMet(*owner) && text != "0" && text != p.unset && (r.isSpared == nil || !r.isSpared(text)) {
			return r.refusal
		}
		*owner = changed
		return nil
	}
	return p
}

// An entryError is the fault of one entry, in a value that is a table.
type entryError struct {
	entry entry
	error
}

// assign sets the property, and names it as prefix + Name in an error.
func (p property[T]) assign(owner *T, v value, prefix string) *Error {
	err := p.set(owner, v)
	if err == nil {
		return nil
	}

	key := prefix + p.Name
	if inner, isInner := errors.AsType[entryError](err); isInner {
		e := inner.entry
		return &Error{Line: e.line, Key: key + "." + e.name(), Value: e.value.String(), Problem: err.Error()}
	}
	return &Error{Key: key, Value: v.String(), Problem: err.Error()}
}

// properties are all the keys of a T, in the order of a settings file.
type properties[T any] []property[T]

// index takes a name in any spelling, and returns −1 if no key has it.
func (ps properties[T]) index(name string) int {
	name = fold(name)
	for i := range ps {
		if ps[i].folded == name {
			return i
		}
	}
	return -1
}

func (ps properties[T]) has(name string) bool { return ps.index(name) >= 0 }

func (ps properties[T]) names() []string {
	names := make([]string, len(ps))
	for i, p := range ps {
		names[i] = p.Name
	}
	return names
}

// check prints each value and reads it back. That refuses those out of range, and those not spelled as reading would
// leave them.
func (ps properties[T]) check(owner T, prefix string) *Error {
	for _, p := range ps {
		if !p.applies(owner) {
			continue
		}
		text := p.text(owner)
		reread := owner
		if err := p.assign(&reread, value{text: text}, prefix); err != nil {
			return err
		}
		if spelled := p.text(reread); spelled != text {
			return &Error{Key: prefix + p.Name, Value: text, Problem: "must be written " + excerpt(spelled)}
		}
	}
	return nil
}

// toml returns a line for each property that has a value.
func (ps properties[T]) toml(owner T, prefix string) string {
	var lines strings.Builder
	for _, p := range ps {
		if p.applies(owner) && p.text(owner) != p.unset {
			lines.WriteString(prefix + p.Name + " = " + p.literal(owner) + "\n")
		}
	}
	return lines.String()
}
