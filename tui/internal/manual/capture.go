package main

import (
	"bytes"
	"context"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/charmbracelet/x/vt"
	"github.com/creack/pty"
)

const columns, rows = 120, 36

// capture opens the dashboard on an emulated terminal. The script is the picture's name and a colon, and then keys to
// press and seconds to wait.
func (w workplace) capture(ctx context.Context, commandLine, script string) error {
	name, steps, _ := strings.Cut(script, ": ")
	command := w.command(ctx, "sh", "-c", "exec "+commandLine)
	command.Env = append(command.Env, "TERM=xterm-256color", "NO_COLOR=")
	terminal, err := pty.StartWithSize(command, &pty.Winsize{Cols: columns, Rows: rows})
	if err != nil {
		return err
	}
	defer terminal.Close()

	screen := vt.NewEmulator(columns, rows)
	screen.SetDefaultBackgroundColor(background)
	screen.SetBackgroundColor(background)
	ended := make(chan struct{})
	go func() { _, _ = io.Copy(terminal, screen) }() // its answers to queries
	go func() {
		_, _ = io.Copy(screen, terminal)
		close(ended)
	}()

	for step := range strings.FieldsSeq(steps) {
		if seconds, err := strconv.Atoi(step); err == nil {
			time.Sleep(time.Duration(seconds) * time.Second)
		} else if _, err := terminal.WriteString(step); err != nil {
			return err
		}
	}
	_ = command.Process.Kill() // which leaves the screen as it is
	_ = command.Wait()
	<-ended

	image, err := rasterise(screen)
	if err != nil {
		return err
	}
	var file bytes.Buffer
	if err := png.Encode(&file, image); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(w.dir, name), file.Bytes(), 0o600)
}
