package overlay

import (
	"errors"
	"slices"
	"strings"

	"charm.land/bubbles/v2/textinput"
	tea "charm.land/bubbletea/v2"
	"charm.land/lipgloss/v2"

	"weiss/engine/quench"
	"weiss/tui/internal/dashboard/keymap"
	"weiss/tui/internal/dashboard/pane"
	"weiss/tui/internal/dashboard/session"
	"weiss/tui/internal/dashboard/status"
	"weiss/tui/internal/dashboard/theme"
	"weiss/tui/internal/report/words"
)

// form edits every setting. It checks the whole after each key, and shows what is wrong in place.
type form struct {
	session *session.Session // only read
	base    session.Draft
	fields  []formField
	input   textinput.Model
	fresh   bool // nothing is typed into this field yet, so typing replaces its value
	selection

	edited  session.Draft
	used    quench.Settings // with the engine's choices, as of the last edit that was valid
	problem string          // one that belongs to no field
}

type formField struct {
	quench.Key
	text, problem string
	typed         bool // in, or its choices were gone through
}

func newForm(runs *session.Session, first string) *form {
	f := &form{session: runs, base: runs.Wanted, input: textinput.New()}
	for i, key := range quench.Keys() {
		f.fields = append(f.fields, formField{Key: key, text: f.base.Settings.Get(key.Name)})
		if key.Name == first {
			f.index = i
		}
	}
	f.input.Prompt = ""
	f.input.KeyMap.Paste.SetEnabled(false) // that would be the clipboard of the far end of an SSH link
	f.input.SetStyles(textinput.Styles{})
	f.input.Focus()
	f.enterField()
	f.check()
	return f
}

func (f *form) enterField() {
	f.input.SetValue(f.fields[f.index].text)
	f.input.CursorEnd()
	f.fresh = f.fields[f.index].Name != "observe" // a list is more often added to
}

// check reads the fields that were changed, and reports whether the settings can run.
func (f *form) check() bool {
	f.edited, f.problem = f.base, ""
	valid := true
	// A first jn takes the default j to 0, so a j that was typed is set again after it.
	j := slices.IndexFunc(f.fields, func(field formField) bool { return field.Name == "j" })
	for i := range len(f.fields) + 1 {
		field := &f.fields[j]
		if i < len(f.fields) {
			field = &f.fields[i]
		}
		field.problem = ""
		if !field.typed || field.text == f.base.Settings.Get(field.Name) && i < len(f.fields) {
			continue
		}
		if err := f.edited.Settings.Set(field.Name, field.text); err != nil {
			valid = false
			f.blame(err)
		}
	}
	if !f.fields[j].typed && j != f.index {
		f.fields[j].text = f.edited.Settings.Get("j")
	}
	if !valid {
		return false
	}
	plan, err := f.session.Preview(f.edited)
	if err != nil {
		f.blame(err)
		return false
	}
	f.used = plan.Settings
	return true
}

func (f *form) blame(err error) {
	if bad, ok := errors.AsType[*quench.Error](err); ok {
		if index := slices.IndexFunc(f.fields, func(field formField) bool { return field.Name == bad.Key }); index >= 0 {
			f.fields[index].problem = words.Clean(bad.Problem)
			return
		}
	}
	f.problem = words.Clean(err.Error())
}

func (f *form) press(v status.View, key tea.KeyPressMsg) Reply {
	field := &f.fields[f.index]
	switch name := key.String(); {
	case name == "enter":
		return f.submit()
	case len(field.Choices) > 0 && (name == "left" || name == "right" || name == "space"):
		by := 1
		if name == "left" {
			by = len(field.Choices) - 1
		}
		field.text = field.Choices[(slices.Index(field.Choices, field.text)+by)%len(field.Choices)]
		field.typed = true
		f.enterField()
		f.check()
	case key.Text == "" && name != "home" && name != "end" && f.move(name, len(f.fields)):
		f.enterField()
	default:
		f.edit(key)
	}
	return Reply{}
}

func (f *form) edit(message tea.Msg) {
	if key, isKey := message.(tea.KeyPressMsg); f.fresh && (!isKey || key.Text != "") {
		f.input.SetValue("")
	}
	f.fresh = false
	f.input, _ = f.input.Update(message) // its commands only blink the cursor
	f.fields[f.index].text, f.fields[f.index].typed = f.input.Value(), true
	f.check()
}

func (f *form) submit() Reply {
	if !f.check() {
		if index := slices.IndexFunc(f.fields, func(field formField) bool { return field.problem != "" }); index >= 0 {
			f.index = index
			f.enterField()
		}
		return Reply{}
	}
	var requests []tea.Msg
	for _, name := range f.edited.Settings.Observe {
		if !slices.Contains(f.base.Settings.Observe, name) {
			requests = append(requests, pane.Show(name))
		}
	}
	for _, derived := range f.edited.Settings.Derived {
		if !slices.Contains(f.base.Settings.Derived, derived) {
			requests = append(requests, pane.Show(derived.Name))
		}
	}
	return closeWith(append(requests, session.Edit(f.edited))...)
}

func (f *form) view(v status.View, width, height int) (string, []string) {
	const widest, nameWidth, footerLines = 84, 11, 2
	width = min(width, widest)
	valueWidth := max(min(width-nameWidth-2, 26), 2)
	var lines []string
	first, end := f.visible(len(f.fields), height-footerLines-1)
	for i := first; i < end; i++ {
		field := f.fields[i]
		pointer, ink := "  ", theme.Plain
		if field.text != f.base.Settings.Get(field.Name) {
			ink = theme.Warning
		}
		value := v.Look.Paint(ink, words.Clean(field.text))
		switch {
		case i == f.index:
			pointer, value = "▸ ", f.editor(v.Look, valueWidth)
		case i == first && first > 0:
			pointer = "↑ "
		case i == end-1 && end < len(f.fields):
			pointer = "↓ "
		}
		line := v.Look.Paint(theme.Accent, pointer) + v.Look.Fit(v.Look.Paint(theme.Muted, field.Name), nameWidth) +
			v.Look.Fit(value, valueWidth) + " " + f.remark(v.Look, field)
		lines = append(lines, v.Look.Fit(line, width))
	}
	footer := v.Look.Wrap(theme.Muted, f.fields[f.index].Help, width)
	if problem := f.fields[f.index].problem + f.problem; problem != "" {
		footer = v.Look.Wrap(theme.Danger, problem, width)
	}
	return "Settings", slices.Concat(lines, []string{""}, append(footer, "")[:max(len(footer), footerLines)])
}

// editor draws the field that has the keys: all of it marked while typing would replace it, and
// else the stretch around the cursor.
func (f *form) editor(look *theme.Theme, width int) string {
	text, cursor := []rune(words.Clean(f.input.Value())+" "), f.input.Position()
	if f.fresh && cursor > 0 {
		return look.Paint(theme.Selected, string(text[:cursor]))
	}
	before := text[max(cursor-width, 0):cursor]
	for len(before) > 0 && lipgloss.Width(look.Spell(string(before))) > width-2 {
		before = before[1:]
	}
	return look.Paint(theme.Strong, string(before)) + look.Paint(theme.Selected, string(text[cursor])) +
		look.Paint(theme.Strong, strings.TrimSuffix(string(text[cursor+1:]), " "))
}

// remark is the field's problem, the value that the engine will use in its place, or its choices.
func (f *form) remark(look *theme.Theme, field formField) string {
	if field.problem != "" {
		return look.Paint(theme.Danger, "! "+field.problem)
	}
	if used := f.used.Get(field.Name); used != "" && f.used.Samples > 0 && used != f.edited.Settings.Get(field.Name) {
		return look.Paint(theme.Data, "uses "+used)
	}
	return look.Paint(theme.Dim, strings.Join(field.Choices, ", "))
}

func (f *form) hints() []keymap.Hint {
	return []keymap.Hint{{Key: "↑/↓", Word: "field", Rank: 1}, {Key: "←/→", Word: "choices", Rank: 2}, {Key: "enter", Word: "run"}}
}
