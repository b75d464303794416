package watch

import (
	"os"
	"path/filepath"
	"slices"

	"weiss/engine/quench"
	"weiss/engine/runfile"
	"weiss/tui/internal/jobs/group"
	"weiss/tui/internal/jobs/slurm"
	"weiss/tui/internal/jobs/sweep"
)

// memberFiles is where one run of a family is saved.
type memberFiles struct {
	name   string
	files  []string // that add up to it
	array  string   // the folder, if they are the shards of a job array
	values []string // if it is a point of a sweep
}

// IsFamily reports whether the paths hold several runs, and not the parts of one.
func IsFamily(paths []string) bool {
	if len(paths) > 1 {
		return true
	}
	folder, err := sweep.ReadFolder(paths[0])
	if folder != nil || err != nil {
		return true
	}
	members, _ := new(memberLister).inPath(paths[0])
	return len(members) > 1
}

// memberLister finds the runs at some paths, and reads the settings of a file only when it has changed.
type memberLister struct{ known map[string]savedSettings }

type savedSettings struct {
	version  fileVersion
	settings quench.Settings
	err      error
}

func (l *memberLister) inPath(path string) ([]memberFiles, error) {
	if info, _ := os.Stat(path); info == nil || !info.IsDir() { // reading a file says what is wrong with it
		return []memberFiles{{name: filepath.Base(path), files: []string{path}}}, nil
	}
	folder, err := sweep.ReadFolder(path)
	if err != nil {
		return nil, err
	}
	if folder != nil {
		return pointsIn(folder), nil
	}
	if array, _ := slurm.Load(path); array != nil {
		files, _, _ := Files(path)
		return []memberFiles{{name: filepath.Base(path), files: files, array: path}}, nil
	}
	return l.inPlainFolder(path)
}

func pointsIn(folder *sweep.Folder) []memberFiles {
	members := make([]memberFiles, len(folder.Points))
	for i, values := range folder.Points {
		members[i] = memberFiles{name: folder.FileName(i), files: []string{folder.Path(i)}, values: values}
	}
	return members
}

// inPlainFolder puts together the files that are parts of one run. Among several runs, a damaged file is one more.
func (l *memberLister) inPlainFolder(dir string) ([]memberFiles, error) {
	names, err := candidates(dir, nil)
	if err != nil {
		return nil, err
	}

	var members []memberFiles
	var settings []quench.Settings // of each member
	var damaged []string
	for _, name := range names {
		path := filepath.Join(dir, name)
		saved := l.settingsOf(path)
		if saved.err != nil {
			if !isUnrelatedFile(path, saved.err) {
				damaged = append(damaged, path)
			}
			continue
		}
		at := slices.IndexFunc(settings, func(s quench.Settings) bool { return arePartsOfOneRun(s, saved.settings) })
		if at < 0 {
			at = len(members)
			members = append(members, memberFiles{name: name})
			settings = append(settings, saved.settings)
		}
		members[at].files = append(members[at].files, path)
	}

	if len(members) == 1 {
		members[0].files = append(members[0].files, damaged...)
		return members, nil
	}
	for _, path := range damaged {
		if len(members) > 1 {
			members = append(members, memberFiles{name: filepath.Base(path), files: []string{path}})
		}
	}
	return members, nil
}

func arePartsOfOneRun(a, b quench.Settings) bool {
	mayDiffer := []string{"about", "paper", "samples", "seed"}
	if a.IsAverage() && b.IsAverage() {
		mayDiffer = append(mayDiffer, "realization", "realizations")
	}
	return len(group.Compare(a, b, mayDiffer...)) == 0
}

func (l *memberLister) settingsOf(path string) savedSettings {
	version := versionOf(path)
	if saved, found := l.known[path]; found && saved.version.same(version) {
		return saved
	}

	state, err := runfile.Read(path)
	saved := savedSettings{version: version, err: err}
	if err == nil {
		saved.settings = state.Settings
	}
	if l.known == nil {
		l.known = map[string]savedSettings{}
	}
	l.known[path] = saved
	return saved
}
