package quench

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

// A reader assigns the entries of a file, and then the overrides, to the default settings.
type reader struct {
	settings Settings
	lines    map[string]int // where each key, named as in errors, was given
	folder   string         // of the file
	isSaved  bool           // see saved.go
}

// overrideLine stands among the lines for a key that an override gave.
const overrideLine = 0

func newReader() *reader { return &reader{settings: Default(), lines: map[string]int{}} }

func (r *reader) isGiven(key string) bool {
	_, isGiven := r.lines[key]
	return isGiven
}

func (r *reader) isOverridden(key string) bool { return r.isGiven(key) && r.lines[key] == overrideLine }

// readAll returns valid settings with their notices.
func (r *reader) readAll(name string, data []byte, overrides []Override) (Settings, []string, error) {
	r.folder = filepath.Dir(name)
	if err := r.readFile(data); err != nil {
		err.File = name
		return Settings{}, nil, err
	}
	if err := r.override(overrides); err != nil {
		return Settings{}, nil, err
	}
	if r.isGiven("jn") && !r.isGiven("j") && r.settings.hasPairs() {
		r.settings.J = nil
	}

	if err := r.settings.validate(); err != nil {
		if !r.isOverridden(err.Key) {
			err.File = name
			err.Line = r.lines[err.Key]
		}
		return Settings{}, nil, err
	}
	return r.settings, r.notices(), nil
}

func (r *reader) readFile(data []byte) *Error {
	if len(data) > maxFileSize {
		return &Error{Problem: fmt.Sprintf("is larger than %d MiB, the limit for a settings file", maxFileSize>>20)}
	}
	text, isGuessed, err := decodeText(data)
	if err != nil {
		return &Error{Problem: err.Error()}
	}

	fault := r.readText(text)
	if fault != nil && isGuessed && !isASCII(fault.Key+fault.Value) {
		fault.Problem += " (the file is in an unknown code page; save it as UTF-8)"
	}
	return fault
}

func (r *reader) readText(text []byte) *Error {
	entries, err := readEntries(text)
	if err != nil {
		return err
	}

	var plain []entry
	for _, e := range gatherDerived(entries) {
		if settingKeys.has(e.name()) {
			plain = append(plain, e)
			continue
		}
		if err := r.readNested(e); err != nil {
			return err
		}
	}

	hasStates := len(r.settings.States) > 0 // asked now, since assigning initial drops them
	if err := readTable(r, settingKeys, &r.settings, plain, ""); err != nil {
		return err
	}
	if hasStates && r.isGiven("initial") {
		return errInitialAndStates(r.settings).onLine(r.lines["initial"])
	}
	return nil
}

// readNested reads an entry that is not a plain setting.
func (r *reader) readNested(e entry) *Error {
	name := fold(e.names[0])
	if name == paperTable {
		return r.readPaper(e)
	}
	if name == varyKey {
		return r.readVary(e)
	}
	for _, table := range repeatedTables {
		if name == table.name() && !e.isDotted() {
			return r.readRepeated(table, e)
		}
	}

	known := append(settingKeys.names(), paperTable, varyKey)
	for _, table := range repeatedTables {
		known = append(known, table.name())
	}
	return unknownKey(e.name(), known).onLine(e.line)
}

const varyKey = "vary"

// readVary reads one text such as "gamma=1,2", or a list of them.
func (r *reader) readVary(e entry) *Error {
	items := []value{e.value}
	if e.value.kind == listValue {
		items = e.value.items
	}
	for _, item := range items {
		if e.isDotted() || item.kind != scalarValue || !strings.Contains(item.text, "=") {
			return e.refuse(`must be texts such as "gamma=0.5:3:0.25"`)
		}
		r.settings.Vary = append(r.settings.Vary, item.text)
	}
	return nil
}

// readPaper reads the [paper] table, or one key such as paper.dt.
func (r *reader) readPaper(e entry) *Error {
	var entries []entry
	switch {
	case e.isDotted():
		entries = []entry{e.inner()}
	case e.value.kind == tableValue:
		entries = e.value.entries
	default:
		return e.refuse(`must be a table; did you mean method = "paper"?`)
	}
	return readTable(r, paperKeys, &r.settings.Paper, entries, paperPrefix)
}

// readRepeated reads one table such as [[bond]], or a list of them.
func (r *reader) readRepeated(table repeatedTable, e entry) *Error {
	items := []value{e.value}
	if e.value.kind == listValue {
		items = e.value.items
	}
	for _, item := range items {
		if item.kind != tableValue {
			return e.refuse("must be written as [[" + table.name() + "]] tables")
		}
		if err := table.add(r, e.line, item.entries); err != nil {
			return err
		}
	}

	if !r.isGiven(table.name()) {
		r.lines[table.name()] = e.line
	}
	return nil
}

// misplacedSetting is advice for a setting below a [header], which TOML takes for a key of that table.
const misplacedSetting = "settings for the whole quench go above the first [table]"

// readTable assigns entries in the order of the keys, so that their order in the file does not matter.
func readTable[T any](r *reader, keys properties[T], owner *T, entries []entry, prefix string) *Error {
	byKey, err := matchEntries(r, keys, entries, prefix)
	if err != nil {
		return err
	}

	for index, e := range byKey {
		if e == nil {
			continue
		}
		key := keys[index]
		if err := checkOneLayout(prefix+key.Name, e.value, r.isGiven); err != nil {
			return err.onLine(e.line)
		}
		e.value.isSaved = r.isSaved
		e.value.folder = r.folder
		if err := key.assign(owner, e.value, prefix); err != nil {
			column, isDerived := strings.CutPrefix(err.Key, derivedKey+".")
			if isDerived && settingKeys.has(column) {
				err.Problem = "is taken for a derived column; " + misplacedSetting
			}
			return err.onLine(cmp.Or(err.Line, e.line))
		}
	}
	return nil
}

// matchEntries returns the entry of each key, or nil where it has none, and notes their lines.
func matchEntries[T any](r *reader, keys properties[T], entries []entry, prefix string) ([]*entry, *Error) {
	byKey := make([]*entry, len(keys))
	for i, e := range entries {
		index := keys.index(e.name())
		if index < 0 {
			return nil, unknownTableKey(prefix, e.name(), keys.names()).onLine(e.line)
		}

		key := prefix + keys[index].Name
		if firstLine, isRepeated := r.lines[key]; isRepeated {
			problem := fmt.Sprintf("is already set on line %d", firstLine)
			return nil, &Error{Line: e.line, Key: key, Value: e.value.String(), Problem: problem}
		}
		r.lines[key] = e.line
		byKey[index] = &entries[i]
	}
	return byKey, nil
}

func unknownTableKey(prefix, name string, known []string) *Error {
	advice := Suggestion(name, known)
	if advice == "" && settingKeys.has(name) {
		advice = "; " + misplacedSetting
	}
	problem := "is not a key of this table, which takes " + strings.Join(known, ", ") + advice
	return &Error{Key: prefix + name, Problem: problem}
}

// override applies flags in the order of the keys. Of two with one key, the later holds.
func (r *reader) override(overrides []Override) *Error {
	inKeyOrder := func(a, b Override) int { return settingKeys.index(a.Key) - settingKeys.index(b.Key) }
	for _, o := range slices.SortedStableFunc(slices.Values(overrides), inKeyOrder) {
		index := settingKeys.index(o.Key)
		if index < 0 {
			return unknownKey(o.Key, settingKeys.names())
		}

		key := settingKeys[index]
		v := value{text: o.Text}
		if err := checkOneLayout(key.Name, v, r.isOverridden); err != nil { // it may replace the file's layout
			return err
		}
		if err := key.assign(&r.settings, v, ""); err != nil {
			return err
		}
		r.lines[key.Name] = overrideLine
	}
	return nil
}
