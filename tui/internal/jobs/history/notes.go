package history

import (
	"bytes"
	"crypto/sha256"
	"encoding/gob"
	"encoding/hex"
	"os"
	"path/filepath"
	"strings"

	"weiss/engine/quench"
	"weiss/engine/runfile"
)

// A note is a small file about one run file. Notes are a convenience, so a missing or damaged one
// is no error: a run that has its own file must not depend on a writable home folder.
type note string

const (
	screenNote  note = ".screen"
	tableNote   note = ".table"
	summaryNote note = ".summary"

	// maxNoted bounds the runs that have notes, since those outside the history are never pruned.
	maxNoted = 2 * maxFiles
)

func notesFolder() (string, error) {
	dir, err := folder()
	return filepath.Join(filepath.Dir(dir), "notes"), err
}

// Canonical gives one name to a file that is reached in several ways.
func Canonical(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	if absolute, err := filepath.Abs(path); err == nil {
		return absolute
	}
	return path
}

// file names a note by a hash of its run's path. It is "" if there is no folder for notes.
func (n note) file(runPath string) string {
	dir, err := notesFolder()
	if err != nil {
		return ""
	}
	return filepath.Join(dir, noteStem(runPath)+string(n))
}

func noteStem(runPath string) string {
	sum := sha256.Sum256([]byte(Canonical(runPath)))
	return hex.EncodeToString(sum[:12])
}

type noteContent interface {
	screen | summary | []storedRun
}

// writeNote uses gob, which keeps NaN and passes over fields that come and go between releases.
func writeNote[T noteContent](file string, content T) {
	var data bytes.Buffer
	if file == "" || gob.NewEncoder(&data).Encode(content) != nil {
		return
	}
	if os.MkdirAll(filepath.Dir(file), 0o700) == nil {
		_ = runfile.WriteFile(file, data.Bytes(), 0o600)
	}
}

func readNote[T noteContent](file string) (content T, ok bool) {
	data, err := os.ReadFile(file)
	ok = err == nil && gob.NewDecoder(bytes.NewReader(data)).Decode(&content) == nil
	return content, ok
}

// pruneNotes removes the notes of files that are gone, and of all but the last runs on screen.
func pruneNotes() {
	dir, err := notesFolder()
	if err != nil {
		return
	}
	entries, _ := os.ReadDir(dir)

	wanted := map[string]bool{}
	for _, path := range knownPaths() {
		wanted[noteStem(path)] = true
	}

	for _, entry := range entries {
		if stem, _, _ := strings.Cut(entry.Name(), "."); stem != "" && !wanted[stem] {
			_ = os.Remove(filepath.Join(dir, entry.Name()))
		}
	}
}

// text is settings as a file holds them, which unlike their fields is the same in every release.
type text string

func textOf(s quench.Settings) text { return text(s.TOML()) }

func (t text) settings() (quench.Settings, bool) {
	s, err := quench.ParseSaved("", []byte(t))
	return s, err == nil
}
