package quench

import (
	"slices"
	"strings"
)

// Set parses text as a flag's value. The key may be in any case, with _ for -.
//
// "auto" unsets a setting that the engine can choose, and so does "default", which is the only such word for the
// estimator, where auto is a value. Some keys change others:
//
//   - each of lattice, sites and positions drops the other two;
//   - initial drops States;
//   - the first jn other than 0 takes j from its default of 1 to 0, as in a file. To keep j, set it afterwards.
//
// Set never writes through slices or pointers that copies of s share. Errors are *Error.
func (s *Settings) Set(key, text string) error {
	index := settingKeys.index(key)
	if index < 0 {
		return unknownKey(key, settingKeys.names())
	}
	p := settingKeys[index]
	if !p.applies(*s) && strings.TrimSpace(text) == "" { // which is what Get returns for it
		return nil
	}

	jnWasZero := s.jn().isZero()
	if err := p.assign(s, value{text: text}, ""); err != nil {
		return err
	}
	if jnWasZero && !s.jn().isZero() && slices.Equal(s.J, Default().J) {
		s.J = nil
	}
	return nil
}

// Get returns the text that Set would accept to give the present value. It is empty for an
// unknown key and for one that is not in use, such as sites beside a lattice.
func (s Settings) Get(key string) string {
	index := settingKeys.index(key)
	if index < 0 || !settingKeys[index].applies(s) {
		return ""
	}
	return settingKeys[index].text(s)
}

func unknownKey(name string, known []string) *Error {
	return &Error{Key: name, Problem: "is not a setting" + Suggestion(name, known)}
}
