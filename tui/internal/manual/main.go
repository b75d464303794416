// Command manual runs the examples in README.md and docs, and puts the pictures that they make in docs/pictures. Start
// it at the top of the repository, with the names of some pages or with none for all. It takes a few minutes.
//
// Its test runs the quick examples with few samples. Start at examples.go.
package main

import (
	"context"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

func main() {
	log.SetFlags(0)
	pages := os.Args[1:]
	if len(pages) == 0 {
		pages = pagesIn(".")
	}
	if err := drawPages(context.Background(), pages); err != nil {
		log.Fatal(err)
	}
}

func drawPages(ctx context.Context, pages []string) error {
	scratch, err := os.MkdirTemp("", "weiss-manual")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)

	build := exec.CommandContext(ctx, "go", "build", "-o", scratch, "weiss")
	build.Stderr = os.Stderr
	if err := build.Run(); err != nil {
		return err
	}
	for _, page := range pages {
		log.Print(page)
		dir, err := os.MkdirTemp(scratch, "page")
		if err != nil {
			return err
		}
		if err := (workplace{dir: dir, bin: scratch}).drawPage(ctx, page); err != nil {
			return err
		}
	}
	return nil
}

func (w workplace) drawPage(ctx context.Context, path string) error {
	page, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	for _, e := range examplesIn(string(page)) {
		if script, isScreen := strings.CutPrefix(e.mark, "screen "); isScreen {
			err = w.capture(ctx, e.text, script)
		} else if e.mark != "not run" {
			err = w.run(ctx, e)
		}
		if err != nil {
			return err
		}
	}

	for _, link := range pictureLink.FindAllStringSubmatch(string(page), -1) {
		picture, err := os.ReadFile(filepath.Join(w.dir, link[1]))
		if err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join("docs", "pictures", link[1]), picture, 0o666); err != nil {
			return err
		}
	}
	return nil
}
