package history

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"time"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/engine/runfile"
	"weiss/tui/internal/jobs/group"
)

// Shown is a run as a dashboard showed it.
type Shown struct {
	Number   int
	Name     string          // of the preset or file that its settings came from
	Asked    quench.Settings // as the user gave them
	Filled   bool            // Asked came from a run file, and so has no defaults left open
	Path     string          // empty if its samples were not kept
	Snapshot *engine.Snapshot
}

// Shown makes the run a member of a group.
func (s Shown) Shown() (string, *engine.Snapshot) { return s.Name, s.Snapshot }

// storedRun is a Shown without its Asked and its snapshot's Settings, which are kept as text.
type storedRun struct {
	Run         Shown
	Asked, Used text
}

// screen says when and where a run file was last on screen.
type screen struct {
	Stored storedRun
	When   time.Time
	Host   string
	PID    int // of the dashboard; 0 once it has let go of the file
}

func store(run Shown) storedRun {
	stored := storedRun{Run: run, Asked: textOf(run.Asked), Used: textOf(run.Snapshot.Settings)}
	stored.Run.Asked = quench.Settings{}
	stored.Run.Snapshot = new(*run.Snapshot)
	stored.Run.Snapshot.Settings = quench.Settings{}
	if run.Path != "" {
		stored.Run.Path = Canonical(run.Path)
	}
	return stored
}

func (s storedRun) restore() (run Shown, ok bool) {
	asked, askedOK := s.Asked.settings()
	used, usedOK := s.Used.settings()
	run = s.Run
	if run.Snapshot == nil {
		run.Snapshot = new(engine.Snapshot)
	}
	run.Asked = asked
	run.Snapshot.Settings = used
	return run, askedOK && usedOK
}

// NoteScreen records that a run is on screen in this process or, unless open, that it was until now.
// Of its snapshot, only the settings are kept.
func NoteScreen(run Shown, open bool) {
	run.Snapshot = &engine.Snapshot{Settings: run.Snapshot.Settings}
	s := screen{Stored: store(run), When: time.Now()}
	if open {
		s.Host, _ = os.Hostname()
		s.PID = os.Getpid()
	}
	writeNote(screenNote.file(run.Path), s)
}

// ShownAs returns how the file was last on screen, if it then held the run with these settings.
func ShownAs(path string, used quench.Settings) (Shown, bool) {
	s, ok := readNote[screen](screenNote.file(path))
	if !ok {
		return Shown{}, false
	}
	run, ok := s.Stored.restore()
	return run, ok && group.SameRun(run.Snapshot.Settings, used)
}

// NoteTable records the earlier runs that the one at path is compared with, as many as are cheap to write.
func NoteTable(path string, earlier []Shown) {
	const (
		mostRows    = 500_000 // of all series together; the note is written again at each restart
		otherSeries = 2       // an allowance for what a snapshot holds beside its observables
	)
	room := mostRows
	var stored []storedRun
	for _, run := range earlier {
		room -= len(run.Snapshot.Times) * (len(run.Snapshot.Observables) + otherSeries)
		if room >= 0 {
			stored = append(stored, store(run))
		}
	}
	writeNote(tableNote.file(path), stored)
}

// Table returns what NoteTable recorded, if the file still holds the run with these settings.
func Table(path string, used quench.Settings) group.Group[Shown] {
	if _, same := ShownAs(path, used); !same {
		return nil
	}
	stored, _ := readNote[[]storedRun](tableNote.file(path))
	var earlier []Shown
	for _, s := range stored {
		if run, ok := s.restore(); ok && len(run.Snapshot.Times) > 0 {
			earlier = append(earlier, run)
		}
	}
	return earlier
}

// screens returns the notes of the files that are still there, the last on screen first.
func screens() []screen {
	dir, err := notesFolder()
	if err != nil {
		return nil
	}
	entries, _ := os.ReadDir(dir)
	var all []screen
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) != string(screenNote) {
			continue
		}
		if s, ok := readNote[screen](filepath.Join(dir, entry.Name())); ok && holdsData(s.Stored.Run.Path) {
			all = append(all, s)
		}
	}
	slices.SortFunc(all, func(a, b screen) int { return b.When.Compare(a.When) })
	return all[:min(len(all), maxNoted)]
}

func holdsData(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Size() > 0
}

// ToResume returns the run that was on screen last. A run with its own file takes its place only if
// it was started since, has stopped, and has samples left to do, unless evenFinished.
func ToResume(evenFinished bool) (string, error) {
	shown := screens()
	if len(shown) == 0 {
		return Latest()
	}
	lastShown := shown[0]

	path, started, ok := remembered()
	if ok && started.After(lastShown.When) && !runfile.InUse(path) {
		entry, err := Describe(path)
		if err == nil && (evenFinished || entry.Progress.Status != engine.Complete) {
			return path, nil
		}
	}
	return lastShown.Stored.Run.Path, nil
}

// heldError is the error of a run file that another process has locked.
type heldError interface {
	error
	Holder() (host string, pid int)
}

// OwnDashboard returns the process behind an error of a file in use, if it is one of the user's
// dashboards on this host. The file's lock must name the same process, so a reused number misleads nobody.
func OwnDashboard(path string, inUse error) (pid int, ok bool) {
	held, isHeld := errors.AsType[heldError](inUse)
	s, noted := readNote[screen](screenNote.file(path))
	if !isHeld || !noted {
		return 0, false
	}

	host, pid := held.Holder()
	isDashboard := s.Host == host && s.PID == pid && pid > 0
	thisHost, err := os.Hostname()
	return pid, isDashboard && err == nil && host == thisHost
}

// MostDrawn is the number of earlier runs that are drawn beside a run.
const MostDrawn = 3

// ComparedWith returns the earlier runs of the same preset or file that were drawn beside the one at path.
func ComparedWith(path string, used quench.Settings) []*engine.Snapshot {
	shown, _ := ShownAs(path, used)
	compared := Table(path, used).Named(shown.Name).Snapshots()
	return compared[:min(len(compared), MostDrawn)]
}
