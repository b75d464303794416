package slurm

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"weiss/engine/quench"
	"weiss/tui/internal/jobs/sweep"
)

// Request says what to submit. Zero values leave a choice to the cluster, or to the array already in Dir.
type Request struct {
	Settings     quench.Settings
	MayLowerGoal bool // of the array in Dir; otherwise Settings.Samples can only raise it
	Dir          string
	Tasks        int

	// With IsSweep, these take the place of Settings: a sweep, or else changes to the points that Dir has had before.
	IsSweep   bool
	Sweep     *sweep.Sweep
	Overrides []quench.Override

	Partition, Account, Time string
	CPUs                     int      // for each task
	MaxRunning               int      // tasks of one job array at a time
	Extra                    []string // further arguments of sbatch
	Program                  string   // weiss, as the nodes find it; this executable by default

	extra []option // Extra, parsed
}

// completed checks a request, and fills in the folder's absolute path and the program. If this
// executable is about to vanish, as under go run, it is returned as tempProgram, and the
// program is a copy of it.
func (r Request) completed() (_ Request, tempProgram string, err error) {
	r.Dir, err = absolute(r.Dir)
	if err != nil {
		return r, "", err
	}

	switch {
	case r.Program == "":
		r.Program, err = os.Executable()
		if err != nil {
			return r, "", fmt.Errorf("cannot find this executable, so give --program: %w", err)
		}
		if strings.Contains(r.Program, "/go-build") {
			tempProgram = r.Program
			r.Program = filepath.Join(r.Dir, programCopy)
		}
	case strings.ContainsRune(r.Program, '/'):
		r.Program, err = absolute(r.Program)
		if err != nil {
			return r, "", err
		}
	}

	r.extra, err = parseOptions(r.Extra)
	if err != nil {
		return r, "", err
	}
	return r, tempProgram, r.check()
}

// absolute keeps links, whose targets may differ between nodes, except on the way to a "..":
// that leads to the parent of a link's target, as it does for every other program.
func absolute(path string) (string, error) {
	last := strings.LastIndex("/"+path+"/", "/../")
	if last < 0 {
		return filepath.Abs(path)
	}

	end := last + len("..")
	throughLastUp := path[:end]
	if !filepath.IsAbs(throughLastUp) {
		working, err := os.Getwd()
		if err != nil {
			return "", err
		}
		throughLastUp = working + "/" + throughLastUp // Join would drop the ".." unresolved
	}
	if resolved, err := filepath.EvalSymlinks(throughLastUp); err == nil {
		path = resolved + path[end:]
	}
	return filepath.Abs(path)
}

func (r Request) check() error {
	if r.Tasks > maxTasks {
		return badFlag("tasks", strconv.Itoa(r.Tasks), fmt.Sprintf("must be from 1 to %d", maxTasks))
	}

	err := cmp.Or(
		checkOneLine("out", r.Dir),
		checkOneLine("partition", r.Partition),
		checkOneLine("account", r.Account),
		checkOneLine("time", r.Time),
		checkOneLine("program", r.Program),
		checkOneLine("sbatch", r.Extra...),
	)
	if err != nil {
		return err
	}

	for _, extra := range r.extra {
		if slices.ContainsFunc(reservedOptions, extra.is) {
			return badFlag("sbatch", string(extra), "weiss cannot keep track of tasks submitted with this option")
		}
	}
	return nil
}

func checkOneLine(flag string, values ...string) error {
	for _, value := range values {
		if strings.ContainsFunc(value, unicode.IsControl) {
			return badFlag(flag, strconv.Quote(value), "an #SBATCH line cannot hold a line break or other control code")
		}
	}
	return nil
}

func badFlag(name, value, problem string) error {
	return &quench.Error{Key: name, Value: value, Problem: problem}
}

// clusters returns the list from which sbatch would choose a cluster, or "" for the local one.
func (r Request) clusters() string {
	if list, given := lastValue(r.extra, clustersOption); given {
		return list
	}
	return cmp.Or(os.Getenv("SLURM_CLUSTERS"), os.Getenv("SBATCH_CLUSTERS"))
}

// defaultOptions go in the script alone, where the user's options and SBATCH_ variables both win over them.
func (r Request) defaultOptions() []option {
	return []option{option("--job-name=weiss-" + filepath.Base(r.Dir)), "--nodes=1", "--ntasks=1", "--requeue"}
}

// options lists what a job needs and what the user asked for. Of two that clash, sbatch takes the later.
func (r Request) options(planned plannedJob) []option {
	var options []option
	add := func(name, value string) {
		if value != "" {
			options = append(options, option(name+"="+value))
		}
	}

	indices := ranges(planned.shards, planned.offset)
	if r.MaxRunning > 0 {
		indices += "%" + strconv.Itoa(r.MaxRunning)
	}
	add("--array", indices)
	if r.CPUs > 0 {
		add("--cpus-per-task", strconv.Itoa(r.CPUs))
	}
	add("--partition", r.Partition)
	add("--account", r.Account)
	add("--time", r.Time)
	add("--chdir", r.Dir)
	add("--output", outputPattern(r.Dir))
	add("--open-mode", "append")
	add(clustersOption.long, strings.Join(planned.clusters, ","))
	add(dependencyOption.long, planned.dependency)
	return append(options, without(without(r.extra, clustersOption), dependencyOption)...)
}

// dependency joins the user's condition to the end of the given jobs or tasks.
func (r Request) dependency(after []string) (string, error) {
	users, _ := lastValue(r.extra, dependencyOption)
	ours := "afterany:" + strings.Join(after, ":")
	switch {
	case len(after) == 0:
		return users, nil
	case users == "" || users == "0":
		return ours, nil
	case strings.Contains(users, "?"):
		// Slurm would take the comma for one more "or".
		return "", badFlag("sbatch", dependencyOption.long+"="+users,
			"some tasks must also wait for earlier ones on their shards, "+
				"which Slurm cannot join to a list with ?; submit again when those have ended")
	case unicode.IsDigit(rune(users[0])):
		users = "afterany:" + users // a number may do without its type only if it stands alone
	}
	return users + "," + ours, nil
}
