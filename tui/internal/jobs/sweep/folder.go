package sweep

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/engine/runfile"
)

// IndexName is the file that marks a folder as a sweep's. Without it, runs that differ only in their seeds would be
// taken for parts of one.
const IndexName = "sweep.json"

// Folder holds a run file for each point that has been started. Its list of points only grows.
type Folder struct {
	Keys   []string   `json:"keys"`
	Points [][]string `json:"points"` // the values of each, by key

	Dir string `json:"-"`
}

// ReadFolder returns nil if dir is not the folder of a sweep.
func ReadFolder(dir string) (*Folder, error) {
	path := filepath.Join(dir, IndexName)
	text, err := runfile.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}

	f := &Folder{Dir: dir}
	err = json.Unmarshal(text, f)
	isRagged := slices.ContainsFunc(f.Points, func(values []string) bool { return len(values) != len(f.Keys) })
	if err != nil || isRagged || len(f.Keys) == 0 {
		const problem = "is damaged; delete it, and the sweep's command writes it again"
		return nil, &quench.Error{File: path, Problem: problem}
	}
	return f, nil
}

var unsafeInName = regexp.MustCompile(`[^a-z0-9.+_-]`)

// FileName is that of a point's run file, such as gamma=0.5,lattice=4x4.weiss. Where a value cannot stand in a name
// as it is, a hash keeps the names apart.
func (f *Folder) FileName(point int) string {
	const longest, hashBytes = 120, 6
	values := f.Points[point]
	var exact, safe []string
	for i, key := range f.Keys {
		exact = append(exact, key+"="+values[i])
		safe = append(safe, unsafeInName.ReplaceAllString(key, "_")+"="+unsafeInName.ReplaceAllString(values[i], "_"))
	}

	name := strings.Join(safe, ",")
	if !slices.Equal(safe, exact) || len(name) > longest {
		hash := sha256.Sum256([]byte(strings.Join(exact, "\n")))
		name = fmt.Sprintf("%s-%x", name[:min(len(name), longest)], hash[:hashBytes])
	}
	return name + ".weiss"
}

// Path is that of a point's run file.
func (f *Folder) Path(point int) string { return filepath.Join(f.Dir, f.FileName(point)) }

// Place returns the folder as it will be with the sweep in it, and the number that each point has there. It refuses
// a folder that holds another study, and writes nothing.
func (s *Sweep) Place(dir string) (f *Folder, numbers []int, err error) {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return nil, nil, badFolder(dir, "is a file, and a sweep needs a folder")
	}
	f, err = ReadFolder(dir)
	if err != nil {
		return nil, nil, err
	}
	if f == nil {
		f = &Folder{Keys: s.Keys, Dir: dir}
		if shards, _ := os.Stat(filepath.Join(dir, "slurm", "start.weiss")); shards != nil {
			return nil, nil, badFolder(dir, "holds the shards of one run; choose another folder")
		}
	}
	if !slices.Equal(slices.Sorted(slices.Values(f.Keys)), slices.Sorted(slices.Values(s.Keys))) {
		varied := strings.Join(f.Keys, " and ")
		return nil, nil, badFolder(dir, "holds a sweep of "+varied+"; vary just that, or choose another folder")
	}

	if err := s.checkSameStudy(f); err != nil {
		return nil, nil, err
	}
	for _, point := range s.Points {
		number := f.add(s.Keys, point.Values)
		if _, err := continues(f.Path(number), point.Settings); err != nil {
			return nil, nil, err
		}
		numbers = append(numbers, number)
	}
	return f, numbers, nil
}

func badFolder(dir, problem string) error {
	return &quench.Error{Key: "out", Value: dir, Problem: problem}
}

// checkSameStudy makes sure that new points are of the same quench as the old, by asking for one of those.
func (s *Sweep) checkSameStudy(f *Folder) error {
	probe := Sweep{read: s.read}
	for number, values := range f.Points {
		point, err := probe.pointAt(f.Keys, values)
		if err != nil {
			continue // such as one whose data file has gone
		}
		if isSaved, err := continues(f.Path(number), point.Settings); isSaved {
			return err
		}
	}
	return nil
}

// continues leaves a file that cannot be read to fail when its point's turn comes.
func continues(path string, s quench.Settings) (isSaved bool, err error) {
	state, _ := runfile.Read(path)
	if state == nil {
		return false, nil
	}
	if err := state.Continues(s, engine.Shard{}); err != nil {
		return true, fmt.Errorf("%s holds another run, and the folder is left as it is: %w", path, err)
	}
	return true, nil
}

// add returns the number of a point, whose keys may be in any order.
func (f *Folder) add(keys, values []string) int {
	ordered := make([]string, len(keys))
	for i, key := range keys {
		ordered[slices.Index(f.Keys, key)] = values[i]
	}
	number := slices.IndexFunc(f.Points, func(known []string) bool { return slices.Equal(known, ordered) })
	if number < 0 {
		number = len(f.Points)
		f.Points = append(f.Points, ordered)
	}
	return number
}

// Save makes the folder if need be, and writes its list of points.
func (f *Folder) Save() error {
	if err := os.MkdirAll(f.Dir, 0o777); err != nil {
		return badFolder(f.Dir, "cannot make the folder: "+err.Error())
	}
	text, err := json.Marshal(f)
	if err != nil {
		return err
	}
	return runfile.WriteFile(filepath.Join(f.Dir, IndexName), append(text, '\n'), 0o666)
}
