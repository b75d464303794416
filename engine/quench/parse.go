package quench

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
)

// Override is a flag: a key and its text, which take precedence over a file.
type Override struct{ Key, Text string }

// Load reads the settings file at path, as [Parse] does.
func Load(path string, overrides ...Override) (Settings, error) {
	file, err := os.Open(path)
	if err != nil {
		return Settings{}, unreadable(path, err)
	}
	defer file.Close()
	s, _, err := Read(path, file, overrides...)
	return s, err
}

func unreadable(name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return &Error{File: name, Problem: "cannot be read: " + err.Error()}
}

// Parse reads a settings file on top of [Default], applies the overrides and validates the result.
// Errors are *Error, with name and a line where the file is at fault.
func Parse(name string, data []byte, overrides ...Override) (Settings, error) {
	s, _, err := Read(name, bytes.NewReader(data), overrides...)
	return s, err
}

// Read is [Parse] with notices, one sentence or two each, on what is valid but may not be meant.
func Read(name string, file io.Reader, overrides ...Override) (s Settings, notices []string, err error) {
	data, err := io.ReadAll(io.LimitReader(file, maxFileSize+1))
	if err != nil {
		return s, nil, unreadable(name, err)
	}
	return new(reader).readAll(name, data, overrides)
}

func (r *reader) readAll(name string, data []byte, overrides []Override) (s Settings, notices []string, err error) {
	r.settings, r.lines = Default(), map[string]int{}
	if err := r.read(data); err != nil {
		err.File = name
		return s, nil, err
	}
	if err := r.override(overrides); err != nil {
		return s, nil, err
	}
	if r.isGiven("jn") && !r.isGiven("j") && r.settings.hasPairs() {
		r.settings.J = nil
	}
	if err := r.settings.validate(); err != nil {
		if line, given := r.lines[err.Key]; line > 0 || !given {
			err.File, err.Line = name, line
		}
		return s, nil, err
	}
	return r.settings, r.notices(), nil
}

type reader struct {
	settings Settings
	lines    map[string]int // where each key, named as in errors, was given; 0 for an override
	isSaved  bool           // see [ParseSaved]
}

func (r *reader) isGiven(key string) bool {
	_, given := r.lines[key]
	return given
}

func (r *reader) read(data []byte) *Error {
	if len(data) > maxFileSize {
		return &Error{Problem: fmt.Sprintf("is larger than %d MiB, the limit for a settings file", maxFileSize>>20)}
	}
	text, guessed, err := decodeText(data)
	if err != nil {
		return &Error{Problem: err.Error()}
	}
	bad := r.readText(text)
	if bad != nil && guessed && !isASCII(bad.Key+bad.Value) {
		bad.Problem += " (the file is in an unknown code page; save it as UTF-8)"
	}
	return bad
}

func (r *reader) readText(text []byte) *Error {
	entries, err := readEntries(text)
	if err != nil {
		return err
	}
	var plain []entry
	for _, e := range gatherDerived(entries) {
		if settingKeys.index(e.name()) >= 0 {
			plain = append(plain, e)
		} else if err := r.readNested(e); err != nil {
			return err
		}
	}
	hasStates := len(r.settings.States) > 0
	if err := readTable(r, settingKeys, &r.settings, plain, ""); err != nil {
		return err
	}
	if line := r.lines["initial"]; line > 0 && hasStates {
		return at(line, errInitialAndStates(r.settings))
	}
	return nil
}

// readNested reads an entry that is not a plain setting.
func (r *reader) readNested(e entry) *Error {
	name := fold(e.names[0])
	if name == paperTable {
		entries := e.value.entries
		if len(e.names) > 1 {
			entries = []entry{{names: e.names[1:], line: e.line, value: e.value}}
		} else if e.value.kind != tableValue {
			return &Error{Line: e.line, Key: e.name(), Value: e.value.String(), Problem: `must be a table; did you mean method = "paper"?`}
		}
		return readTable(r, paperKeys, &r.settings.Paper, entries, paperTable+".")
	}
	known := []string{paperTable}
	for _, table := range repeatedTables {
		known = append(known, table.name)
		if name != table.name || len(e.names) > 1 {
			continue
		}
		items := []value{e.value}
		if e.value.kind == listValue {
			items = e.value.items
		}
		for _, item := range items {
			if item.kind != tableValue {
				return &Error{Line: e.line, Key: e.name(), Value: e.value.String(), Problem: "must be written as [[" + table.name + "]] tables"}
			}
			if err := table.add(r, entry{line: e.line, value: item}); err != nil {
				return err
			}
		}
		if _, seen := r.lines[table.name]; !seen {
			r.lines[table.name] = e.line
		}
		return nil
	}
	return at(e.line, unknownKey(e.name(), append(settingKeys.names(), known...)))
}

// readTable assigns entries in the order of the keys, so that their order in the file does not matter.
func readTable[T any](r *reader, keys properties[T], owner *T, entries []entry, prefix string) *Error {
	given := make([]*entry, len(keys))
	for i, e := range entries {
		index := keys.index(e.name())
		if index < 0 {
			return at(e.line, unknownTableKey(prefix, e.name(), keys.names()))
		}
		key := prefix + keys[index].Name
		if first, repeated := r.lines[key]; repeated {
			return &Error{Line: e.line, Key: key, Value: e.value.String(), Problem: fmt.Sprintf("is already set on line %d", first)}
		}
		r.lines[key], given[index] = e.line, &entries[i]
	}
	for index, e := range given {
		if e == nil {
			continue
		}
		if err := checkOneLayout(prefix+keys[index].Name, e.value, r.isGiven); err != nil {
			return at(e.line, err)
		}
		e.value.isSaved = r.isSaved
		if err := keys[index].assign(owner, e.value, prefix); err != nil {
			if inner, isInner := strings.CutPrefix(err.Key, derivedKey+"."); isInner && settingKeys.index(inner) >= 0 {
				err.Problem = "is taken for a derived column; settings for the whole quench go above the first [table]"
			}
			return at(cmp.Or(err.Line, e.line), err)
		}
	}
	return nil
}

func unknownTableKey(prefix, name string, known []string) *Error {
	problem := "is not a key of this table, which takes " + strings.Join(known, ", ")
	if settingKeys.index(name) >= 0 && Suggestion(name, known) == "" {
		problem += "; settings for the whole quench go above the first [table]"
	}
	return &Error{Key: prefix + name, Problem: problem + Suggestion(name, known)}
}

// override applies flags in the order of the keys. Of two with one key, the later holds.
func (r *reader) override(overrides []Override) error {
	overrides = slices.Clone(overrides)
	slices.SortStableFunc(overrides, func(a, b Override) int { return settingKeys.index(a.Key) - settingKeys.index(b.Key) })
	given := map[string]bool{}
	for _, o := range overrides {
		index := settingKeys.index(o.Key)
		if index < 0 {
			return unknownKey(o.Key, settingKeys.names())
		}
		key := settingKeys[index]
		if err := checkOneLayout(key.Name, value{text: o.Text}, func(other string) bool { return given[other] }); err != nil {
			return err
		}
		given[key.Name] = true
		if err := key.assign(&r.settings, value{text: o.Text}, ""); err != nil {
			return err
		}
		r.lines[key.Name] = 0
	}
	return nil
}

func at(line int, err *Error) *Error {
	err.Line = line
	return err
}
