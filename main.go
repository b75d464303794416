// Weiss simulates quantum spin dynamics by exact stochastic sampling, live in the terminal.
package main

import (
	"os"

	"weiss/tui"
)

func main() { os.Exit(tui.Main()) }
