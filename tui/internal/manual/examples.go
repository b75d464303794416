package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

// An example is a fenced block of a page. A comment on the line above it may mark it:
//
//	<!-- not run -->                     it needs a cluster, a terminal or minutes
//	<!-- slow -->                        it is run for the pictures, and not by the test
//	<!-- screen NAME.png: 2 T T 1 -->    it opens the dashboard, which is drawn after those seconds and keys
type example struct{ mark, language, text string }

var (
	fencedBlock  = regexp.MustCompile("(?s)(?:<!-- ([^\n]*) -->\n)?```(\\w*)\n(.*?)```")
	settingsName = regexp.MustCompile(`^# (\S+\.toml)\n`)
	pictureLink  = regexp.MustCompile(`\]\((?:docs/)?pictures/([^)]+)\)`)
)

func pagesIn(root string) []string {
	pages, _ := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	return append(pages, filepath.Join(root, "README.md"))
}

func examplesIn(page string) []example {
	var examples []example
	for _, match := range fencedBlock.FindAllStringSubmatch(page, -1) {
		examples = append(examples, example{mark: match[1], language: match[2], text: match[3]})
	}
	return examples
}

// A workplace is the folder in which one page's examples run, one after the other.
type workplace struct {
	dir string
	bin string // holds the weiss to use
}

func (w workplace) command(ctx context.Context, program string, args ...string) *exec.Cmd {
	command := exec.CommandContext(ctx, program, args...)
	command.Dir = w.dir
	command.Env = append(os.Environ(),
		"PATH="+w.bin+string(os.PathListSeparator)+os.Getenv("PATH"),
		"XDG_STATE_HOME="+w.dir,
		"LC_ALL=C.UTF-8")
	return command
}

// run saves settings that name their file, and checks any others by a short run. It leaves out Python if that lacks
// pandas, and all other languages but the shell's.
func (w workplace) run(ctx context.Context, e example) error {
	var command *exec.Cmd
	switch name := settingsName.FindStringSubmatch(e.text); {
	case e.language == "toml" && name != nil:
		return os.WriteFile(filepath.Join(w.dir, name[1]), []byte(e.text), 0o600)
	case e.language == "toml":
		command = w.command(ctx, "sh", "-c", "weiss run - --samples 512 > /dev/null")
		command.Stdin = strings.NewReader(e.text)
	case e.language == "sh":
		command = w.command(ctx, "sh", "-ec", e.text)
	case e.language == "python" && w.command(ctx, "python3", "-c", "import pandas").Run() == nil:
		command = w.command(ctx, "python3", "-c", e.text)
	default:
		return nil
	}
	if output, err := command.CombinedOutput(); err != nil {
		return fmt.Errorf("%s%w\n%s", e.text, err, output)
	}
	return nil
}
