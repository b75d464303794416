package slurm

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"weiss/engine/quench"
	"weiss/engine/runfile"
	"weiss/tui/internal/jobs/sweep"
	"weiss/tui/internal/report/words"
)

// pointPattern names the settings of a sweep's task, for both Go's and the shell's printf.
const pointPattern = subfolder + "/point-%04d.toml"

func pointSettingsPath(dir string, point int) string {
	return filepath.Join(dir, fmt.Sprintf(pointPattern, point))
}

// LoadSweep returns the array that has a task for each point submitted in dir, or nil if there is none.
func LoadSweep(dir string) (*Array, error) {
	folder, err := sweep.ReadFolder(dir)
	if folder == nil {
		return nil, err
	}
	points, err := submittedPoints(folder, nil)
	if len(points) == 0 {
		return nil, err
	}
	jobs, err := loadJobs(JobsRecord(dir))
	return &Array{Tasks: len(folder.Points), Jobs: jobs, points: points}, err
}

func submittedPoints(folder *sweep.Folder, overrides []quench.Override) (map[int]work, error) {
	points := map[int]work{}
	for number := range folder.Points {
		path := pointSettingsPath(folder.Dir, number)
		text, err := runfile.ReadFile(path)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if err != nil {
			return nil, err
		}
		settings, err := quench.Parse(path, text, overrides...)
		if err != nil {
			return nil, err
		}
		points[number] = pointWork(folder, number, settings)
	}
	return points, nil
}

func pointWork(folder *sweep.Folder, number int, s quench.Settings) work {
	return work{file: folder.FileName(number), settings: s, goal: sweep.Goal(s)}
}

// sweepArray returns the points that a request asks for, and the folder as it will be with them.
func (r Request) sweepArray() (*Array, *sweep.Folder, error) {
	if r.Tasks != 0 {
		return nil, nil, badFlag("tasks", fmt.Sprint(r.Tasks), "does not go with a sweep, which has one for each point")
	}
	jobs, err := loadJobs(JobsRecord(r.Dir))
	if err != nil {
		return nil, nil, err
	}

	if r.Sweep == nil {
		folder, err := sweep.ReadFolder(r.Dir)
		if err != nil {
			return nil, nil, err
		}
		points, err := submittedPoints(folder, r.Overrides)
		return &Array{Tasks: len(folder.Points), Jobs: jobs, points: points}, folder, err
	}

	folder, numbers, err := r.Sweep.Place(r.Dir)
	if err != nil {
		return nil, nil, err
	}
	points := map[int]work{}
	for i, number := range numbers {
		points[number] = pointWork(folder, number, r.Sweep.Points[i].Settings)
	}
	return &Array{Tasks: len(folder.Points), Jobs: jobs, points: points}, folder, nil
}

// writePoints saves the folder's list, and the settings that each task reads.
func (p *plan) writePoints(ctx context.Context, created *newPaths) error {
	created.note(filepath.Join(p.folder.Dir, sweep.IndexName))
	if err := p.folder.Save(); err != nil {
		return err
	}
	for number, point := range p.array.points {
		path := pointSettingsPath(p.folder.Dir, number)
		text := point.settings.TOML()
		if old, _ := os.ReadFile(path); string(old) == text {
			continue
		}
		created.note(path)
		if err := errors.Join(ctx.Err(), runfile.WriteFile(path, []byte(text), 0o666)); err != nil {
			return err
		}
	}
	return nil
}

// pointCommand is the end of a sweep's job script.
func (r Request) pointCommand(array *Array, planned plannedJob) string {
	var text strings.Builder
	fmt.Fprintf(&text, "point=$((SLURM_ARRAY_TASK_ID + %d))\ncase $point in\n", planned.offset)
	for _, number := range planned.shards {
		fmt.Fprintf(&text, "%d) file=%s ;;\n", number, words.ShellQuote(array.points[number].file))
	}
	fmt.Fprintf(&text, `esac
%s
exec %s run "$(printf %s "$point")" --workers "${SLURM_CPUS_ON_NODE:-1}" --out "$file" >/dev/null
`, execComment, words.ShellQuote(r.Program), pointPattern)
	return text.String()
}
