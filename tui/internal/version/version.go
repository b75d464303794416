// Package version tells which build of weiss this is.
package version

import (
	"fmt"
	"runtime/debug"
)

// release is set by the linker in release archives.
var release string

// String returns the release, or else "devel" with the commit, if the go command recorded one.
func String() string {
	if release != "" {
		return release
	}
	text := "devel"
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return text
	}
	for _, setting := range info.Settings {
		switch {
		case setting.Key == "vcs.revision":
			text += fmt.Sprintf("-%.7s", setting.Value)
		case setting.Key == "vcs.modified" && setting.Value == "true":
			text += "-modified"
		}
	}
	return text
}
