package runfile

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"weiss/engine/quench"
)

func mustOpen(t testing.TB, path string) *Writer {
	t.Helper()
	w, err := Open(path)
	must(t, err)
	t.Cleanup(func() { _ = w.Close() })
	return w
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantFolder(t *testing.T, dir string, want ...string) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	must(t, err)
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	if !slices.Equal(names, want) {
		t.Errorf("the folder holds %q, want %q", names, want)
	}
}

func wantSums(t *testing.T, path string, want ...float64) {
	t.Helper()
	state, err := Read(path)
	must(t, err)
	if !slices.Equal(state.Sums, want) {
		t.Errorf("the file holds %v, want %v", state.Sums, want)
	}
}

func isBadInput(err error) bool {
	_, ok := errors.AsType[*quench.Error](err)
	return ok
}

func TestWriterLeavesOnlyTheRunFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "run")
	must(t, mustOpen(t, path).Close())
	wantFolder(t, dir)

	must(t, os.WriteFile(tempPath(path), []byte("half a save"), 0o600))
	w := mustOpen(t, path)
	if w.Existing() != nil {
		t.Error("a new file has contents")
	}
	must(t, w.Save(madeUp(1)))
	must(t, w.Save(madeUp(2)))
	must(t, w.Close())
	if err := w.Save(madeUp(3)); err == nil {
		t.Error("a closed writer saved")
	}
	wantFolder(t, dir, "run")
	if got := mustOpen(t, path).Existing(); got == nil || got.Sums[0] != 2 {
		t.Errorf("reopened as %v", got)
	}
}

func TestOpenRefusesBadPathsAndTouchesNothing(t *testing.T) {
	dir := t.TempDir()
	good := encoded(t, madeUp(1))
	files := map[string]string{"cut": string(good[:200]), "notes": "a thesis", "protected": string(good)}
	for name, text := range files {
		must(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
	must(t, os.Chmod(filepath.Join(dir, "protected"), 0o400))
	for name, want := range map[string]string{
		"cut": "truncated", "notes": "not a weiss run file", "protected": "write-protected",
		".": "it is a folder", "missing/run": "cannot write to the folder",
	} {
		path := filepath.Join(dir, name)
		_, err := Open(path)
		if !isBadInput(err) || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), path) {
			t.Errorf("%s: got %v, want bad input that says %q", name, err, want)
		}
	}
	wantFolder(t, dir, "cut", "notes", "protected")
	for name, want := range files {
		if got, _ := os.ReadFile(filepath.Join(dir, name)); string(got) != want {
			t.Errorf("%s was changed", name)
		}
	}
}

func TestUnwritableFolderIsFoundOnOpening(t *testing.T) {
	if runtime.GOOS == "windows" || os.Geteuid() == 0 {
		t.Skip("modes do not bind this user")
	}
	dir := t.TempDir()
	must(t, os.Chmod(dir, 0o500))
	if _, err := Open(filepath.Join(dir, "run")); !isBadInput(err) || !errors.Is(err, os.ErrPermission) {
		t.Errorf("got %v", err)
	}
}

func TestSaveKeepsLinksAndModes(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs links and modes")
	}
	target, link := filepath.Join(t.TempDir(), "run"), filepath.Join(t.TempDir(), "link")
	must(t, os.WriteFile(target, nil, 0o600))
	must(t, os.Symlink(target, link))
	must(t, mustOpen(t, link).Save(madeUp(4)))
	wantSums(t, target, 4)
	if info, err := os.Stat(target); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("the mode changed: %v, %v", info, err)
	}
	if _, err := Open(target); !errors.Is(err, ErrInUse) {
		t.Errorf("the file has two writers through its two names: %v", err)
	}
}

func TestReadersNeverSeeHalfASave(t *testing.T) {
	path := filepath.Join(t.TempDir(), "run")
	w := mustOpen(t, path)
	must(t, w.Save(madeUp()))
	saved := make(chan error)
	go func() {
		var err error
		for i := range 20 {
			err = errors.Join(err, w.Save(madeUp(make([]float64, 5000*i)...)))
		}
		saved <- err
	}()
	for {
		select {
		case err := <-saved:
			must(t, err)
			return
		default:
			if _, err := Read(path); err != nil && runtime.GOOS != "windows" {
				t.Error(err)
			}
		}
	}
}

func TestRemoveSparesAFileInUse(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "run")
	w := mustOpen(t, path)
	must(t, w.Save(madeUp(1)))
	if err := Remove(path); !errors.Is(err, ErrInUse) {
		t.Errorf("got %v", err)
	}
	wantSums(t, path, 1)
	must(t, w.Close())
	must(t, os.WriteFile(tempPath(path), nil, 0o600))
	must(t, Remove(path))
	wantFolder(t, dir)
}
