package cli

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"time"

	"github.com/charmbracelet/x/ansi"
	"github.com/spf13/cobra"

	"weiss/tui/internal/report/words"
)

const progressInterval = 200 * time.Millisecond

// progressBar is one line on stderr, redrawn in place. Where stderr is not a terminal it prints
// nothing. Its methods are safe for concurrent use.
type progressBar struct {
	terminal io.Writer // nil without one

	mu    sync.Mutex
	drawn time.Time
	line  string
}

func newProgressBar(cmd *cobra.Command) *progressBar {
	bar := &progressBar{drawn: time.Now()} // so that quick work shows no bar at all
	if isTerminal(cmd.ErrOrStderr()) {
		bar.terminal = cmd.ErrOrStderr()
	}
	return bar
}

// update shows the fraction done and a remark. It may be called at any rate.
func (b *progressBar) update(fraction float64, remark string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.terminal == nil || time.Since(b.drawn) < progressInterval {
		return
	}
	b.drawn = time.Now()

	const (
		usualWidth = 80 // for a terminal that does not know its own
		mostCells  = 24
	)
	width := terminalWidth(b.terminal)
	if width < 2 {
		width = usualWidth
	}
	line := barText(fraction, min(width/6, mostCells)) + "  " + spell(remark)
	b.draw(ansi.Truncate(line, width-1, ""))
}

func barText(fraction float64, cells int) string {
	if !(fraction > 0) { // or NaN
		fraction = 0
	}
	fraction = min(fraction, 1)

	full, empty := "#", "."
	if words.LocaleIsUTF8() {
		full, empty = "█", "░"
	}
	done := int(fraction * float64(cells))
	return fmt.Sprintf("%s%s %3d%%", strings.Repeat(full, done), strings.Repeat(empty, cells-done), int(100*fraction))
}

// clear removes the bar. Call it before printing anything else.
func (b *progressBar) clear() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.draw("")
}

// draw overwrites with spaces and not with an escape code, which dumb terminals lack.
func (b *progressBar) draw(line string) {
	if line == b.line {
		return
	}
	padding := strings.Repeat(" ", max(ansi.StringWidth(b.line)-ansi.StringWidth(line), 0))
	fmt.Fprint(b.terminal, "\r"+line+padding+"\r")
	b.line = line
}
