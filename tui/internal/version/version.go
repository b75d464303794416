// Package version tells which build of weiss this is.
package version

import (
	"runtime/debug"
	"strings"
)

// release is set by the linker in release archives.
var release string

// String returns the release, or else the version that the go command derived from git.
func String() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version[1:]
	}
	return "devel"
}
