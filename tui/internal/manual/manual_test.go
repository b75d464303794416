package main

import (
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"weiss/engine/quench"
	"weiss/tui/internal/cli"
)

const (
	root       = "../../.."
	actAsWeiss = "WEISS_TEST_MAIN"
)

func TestMain(m *testing.M) {
	if os.Getenv(actAsWeiss) == "" {
		m.Run()
		return
	}
	// The examples run as they are written, but with few samples and no wait for a reference curve.
	args := os.Args[1:]
	switch line := strings.Join(args, " "); {
	case args[0] == "run":
		args = append(args, "--samples=512")
	case args[0] == "export" && strings.HasSuffix(args[1], ".weiss") && strings.HasSuffix(line, ".png"):
		args = append(args, "--reference=none")
	}
	os.Exit(cli.Main(args))
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestTheQuickExamplesRun(t *testing.T) {
	if runtime.GOOS == "windows" || testing.Short() {
		t.Skip("needs a POSIX shell, and some seconds")
	}
	self, err := os.Executable()
	bin := t.TempDir()
	if err != nil || os.Symlink(self, filepath.Join(bin, "weiss")) != nil {
		t.Fatal("cannot stand in for weiss")
	}
	t.Setenv(actAsWeiss, "1")

	count := 0
	for _, page := range pagesIn(root) {
		w := workplace{dir: t.TempDir(), bin: bin}
		for _, e := range examplesIn(read(t, page)) {
			if e.mark != "" {
				continue
			}
			count++
			if err := w.run(t.Context(), e); err != nil {
				t.Errorf("%s:\n%v", page, err)
			}
		}
	}
	if count < 30 {
		t.Errorf("found only %d examples", count)
	}
}

func TestEveryLinkLeadsSomewhere(t *testing.T) {
	link := regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`)
	for _, page := range pagesIn(root) {
		for _, match := range link.FindAllStringSubmatch(read(t, page), -1) {
			target := page
			if match[1] != "" {
				target = filepath.Join(filepath.Dir(page), match[1])
			}
			headings := strings.ReplaceAll(strings.ToLower(read(t, target)), " ", "-")
			if match[2] != "" && !strings.Contains(headings, "#-"+match[2]+"\n") {
				t.Errorf("%s: there is no %s", page, match[0])
			}
		}
	}
}

func TestEverySettingIsInTheReference(t *testing.T) {
	reference := read(t, filepath.Join(root, "docs", "reference.md"))
	for _, key := range quench.Keys() {
		if !strings.Contains(reference, "`"+key.Name+"`") && !strings.Contains(reference, "--"+key.Name+" ") {
			t.Errorf("%s is missing", key.Name)
		}
	}
}
