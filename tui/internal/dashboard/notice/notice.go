// Package notice is the message that the dashboard shows until the next key.
package notice

import (
	"weiss/tui/internal/dashboard/theme"
	"weiss/tui/internal/report/words"
)

// Notice is a sentence that is safe to show. The zero value says nothing.
type Notice struct {
	Text string
	Ink  theme.Ink
}

// Say makes a notice of text.
func Say(text string) Notice { return Notice{Text: words.Clean(text), Ink: theme.Warning} }

// Alarm makes a notice of something that has gone wrong.
func Alarm(text string) Notice { return Notice{Text: words.Clean(text), Ink: theme.Danger} }

// Warn makes a notice of an error, which may be nil.
func Warn(err error) Notice {
	if err == nil {
		return Notice{}
	}
	return Alarm(err.Error())
}
