package overlay

import (
	"cmp"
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
	base    session.Draft    // as it was when the form opened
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
	typed         bool // the user has typed in it, or gone through its choices
}

func newForm(runs *session.Session, first string) *form {
	f := &form{session: runs, base: runs.Wanted, input: textinput.New()}
	for _, key := range keysOfForm() {
		f.fields = append(f.fields, formField{Key: key, text: f.base.Settings.Get(key.Name)})
	}
	f.index = f.indexOf(first)

	f.input.Prompt = ""
	f.input.KeyMap.Paste.SetEnabled(false) // that would be the clipboard of the far end of an SSH link
	f.input.SetStyles(textinput.Styles{})
	f.input.Focus()

	f.enterField()
	f.check()
	return f
}

// keysOfForm puts first those that are changed most often.
func keysOfForm() []quench.Key {
	usual := []string{"lattice", "gamma", "initial", "t-max", "every", "samples", "observe"}
	place := func(key quench.Key) uint { return uint(slices.Index(usual, key.Name)) } // so that −1 comes last
	return slices.SortedStableFunc(slices.Values(quench.Keys()), func(a, b quench.Key) int {
		return cmp.Compare(place(a), place(b))
	})
}

// indexOf returns the place of a setting's field, or −1.
func (f *form) indexOf(name string) int {
	return slices.IndexFunc(f.fields, func(field formField) bool { return field.Name == name })
}

func (f *form) isChanged(field formField) bool { return field.text != f.base.Settings.Get(field.Name) }

func (f *form) enterField() {
	f.input.SetValue(f.fields[f.index].text)
	f.input.CursorEnd()
	f.fresh = f.fields[f.index].Name != "observe" // a list is more often added to
}

// check reads the fields, and reports whether the settings can run.
func (f *form) check() bool {
	if !f.readFields() {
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

// readFields works out the edited settings afresh, and reports whether each changed field could be read.
func (f *form) readFields() bool {
	f.edited = f.base
	f.problem = ""
	valid := true
	read := func(field formField) {
		if err := f.edited.Settings.Set(field.Name, field.text); err != nil {
			valid = false
			f.blame(err)
		}
	}
	for i, field := range f.fields {
		f.fields[i].problem = ""
		if field.typed && f.isChanged(field) {
			read(field)
		}
	}

	// A first jn takes the default j to 0. So a j that was typed is set again after it, and any other shows the change.
	j := f.indexOf("j")
	f.fields[j].problem = ""
	if f.fields[j].typed {
		read(f.fields[j])
	} else if j != f.index {
		f.fields[j].text = f.edited.Settings.Get("j")
	}
	return valid
}

// blame puts an error beside the field that it names, or else under the form.
func (f *form) blame(err error) {
	if bad, ok := errors.AsType[*quench.Error](err); ok {
		if index := f.indexOf(bad.Key); index >= 0 {
			f.fields[index].problem = words.Clean(bad.Problem)
			return
		}
	}
	f.problem = words.Clean(err.Error())
}

func (f *form) press(_ status.View, key tea.KeyPressMsg) Reply {
	name := key.String()
	hasChoices := len(f.fields[f.index].Choices) > 0
	switch {
	case name == "enter":
		return f.submit()
	case hasChoices && name == "left":
		f.nextChoice(-1)
	case hasChoices && (name == "right" || name == "space"):
		f.nextChoice(1)
	case key.Text != "" || name == "home" || name == "end": // which would move in any other list
		f.edit(key)
	case f.move(name, len(f.fields)):
		f.enterField()
	default:
		f.edit(key)
	}
	return Reply{}
}

// nextChoice goes round the choices of the field, forwards or backwards.
func (f *form) nextChoice(direction int) {
	field := &f.fields[f.index]
	count := len(field.Choices)
	current := slices.Index(field.Choices, field.text)
	field.text = field.Choices[(current+direction+count)%count]
	field.typed = true
	f.enterField()
	f.check()
}

// edit gives a key or pasted text to the field.
func (f *form) edit(message tea.Msg) {
	key, isKey := message.(tea.KeyPressMsg)
	bringsText := !isKey || key.Text != ""
	if f.fresh && bringsText {
		f.input.SetValue("")
	}
	f.fresh = false
	f.input, _ = f.input.Update(message) // its commands only blink the cursor

	field := &f.fields[f.index]
	field.text = f.input.Value()
	field.typed = true
	f.check()
}

// submit runs the settings and shows any new observable, or else goes to the first field with a problem.
func (f *form) submit() Reply {
	if !f.check() {
		hasProblem := func(field formField) bool { return field.problem != "" }
		if index := slices.IndexFunc(f.fields, hasProblem); index >= 0 {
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
	const widest = 84
	width = min(width, widest)

	var lines []string
	first, end := f.visible(len(f.fields), height-explanationLines-1)
	for i := first; i < end; i++ {
		lines = append(lines, f.fieldLine(v.Look, i, width))
	}
	return "Settings", slices.Concat(lines, []string{""}, f.explanation(v.Look, width))
}

// fieldLine is a field's name, its value and a remark.
func (f *form) fieldLine(look *theme.Theme, i, width int) string {
	const nameWidth, narrowestValue, widestValue = 11, 2, 26
	valueWidth := max(min(width-nameWidth-len(blankMargin), widestValue), narrowestValue)
	field := f.fields[i]

	var value string
	switch {
	case i == f.index:
		value = f.editor(look, valueWidth)
	case f.isChanged(field):
		value = look.Paint(theme.Warning, words.Clean(field.text))
	default:
		value = look.Paint(theme.Plain, words.Clean(field.text))
	}
	margin := look.Paint(theme.Accent, f.margin(i, len(f.fields)))
	name := look.Fit(look.Paint(theme.Muted, field.Name), nameWidth)
	return look.Fit(margin+name+look.Fit(value, valueWidth)+" "+f.remark(look, field), width)
}

// explanationLines is the least that an explanation takes, so that the form keeps its size from field to field.
const explanationLines = 2

// explanation is what is wrong, or else the help of the field that has the keys.
func (f *form) explanation(look *theme.Theme, width int) []string {
	field := f.fields[f.index]
	lines := look.Wrap(theme.Muted, field.Help, width)
	if problem := field.problem + f.problem; problem != "" {
		lines = look.Wrap(theme.Danger, problem, width)
	}
	for len(lines) < explanationLines {
		lines = append(lines, "")
	}
	return lines
}

// editor draws the field that has the keys: all of it marked while typing would replace it, and
// else the stretch around the cursor.
func (f *form) editor(look *theme.Theme, width int) string {
	text := []rune(words.Clean(f.input.Value()) + " ") // the cursor may stand after the end
	cursor := f.input.Position()
	if f.fresh && cursor > 0 {
		return look.Paint(theme.Selected, string(text[:cursor]))
	}

	before := text[max(cursor-width, 0):cursor]
	for len(before) > 0 && lipgloss.Width(look.Spell(string(before))) > width-2 {
		before = before[1:]
	}
	after := strings.TrimSuffix(string(text[cursor+1:]), " ")
	return look.Paint(theme.Strong, string(before)) +
		look.Paint(theme.Selected, string(text[cursor])) +
		look.Paint(theme.Strong, after)
}

// remark is the field's problem, the value that the engine will use in its place, or its choices.
func (f *form) remark(look *theme.Theme, field formField) string {
	if field.problem != "" {
		return look.Paint(theme.Danger, "! "+field.problem)
	}
	wasValid := f.used.Samples > 0
	if used := f.used.Get(field.Name); wasValid && used != "" && used != f.edited.Settings.Get(field.Name) {
		return look.Paint(theme.Data, "uses "+used)
	}
	return look.Paint(theme.Dim, strings.Join(field.Choices, ", "))
}

func (f *form) hints() []keymap.Hint {
	return []keymap.Hint{
		{Key: "↑/↓", Word: "field", Rank: 1},
		{Key: "←/→", Word: "choices", Rank: 2},
		{Key: "enter", Word: "run"},
	}
}
