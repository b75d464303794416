// Package tui is the weiss program: its commands and its dashboard.
package tui

import (
	"os"

	"weiss/tui/internal/cli"
)

// Main runs the command in os.Args and returns its exit status.
func Main() int { return cli.Main(os.Args[1:]) }
