// Package slurmtest puts stand-ins for Slurm's commands on the PATH, so that tests reach no cluster.
package slurmtest

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// Each stand-in notes its call, and then runs NAME.script if there is such a file.
// It is on the last of the clusters that it is given.
const preamble = `#!/bin/sh
cd "${0%/*}"
printf '%s\n' "$*" >>"$0.calls"
for word; do case $word in --clusters=*) cluster=${word##*[=,]} ;; esac; done
if [ -e "$0.script" ]; then . "$0.script"; fi
`

var commands = map[string]string{
	"sbatch": `job=$(($(wc -l <sbatch.calls))); cat >"$job.sh"; env >"$job.env"
printf '%s\n' "$@" >"$job.arguments"
echo 'Welcome, 1 and all'; echo 'sbatch: a remark' >&2; echo "$job${cluster:+;$cluster}"`,
	"squeue":   `[ ! -e "queue$cluster" ] || cat "queue$cluster"`,
	"scontrol": `cat "config$cluster" 2>/dev/null || echo 'MaxArraySize            = 1001'`,
	"sacctmgr": `printf 'east\nwest\n'`,
}

// Fake is a cluster that numbers its jobs from 1, and runs none.
type Fake struct {
	t   testing.TB
	dir string
}

// Install lasts until the test ends. It skips the test where there is no shell.
func Install(t testing.TB) *Fake {
	if runtime.GOOS == "windows" {
		t.Skip("needs a POSIX shell")
	}
	f := &Fake{t: t, dir: t.TempDir()}
	for name, body := range commands {
		f.write(name, preamble+body+"\n")
	}
	t.Setenv("SLURM_CLUSTERS", "")
	t.Setenv("SBATCH_CLUSTERS", "")
	t.Setenv("PATH", f.dir+string(os.PathListSeparator)+os.Getenv("PATH"))
	return f
}

// SetQueue makes squeue list tasks that work in dir, each written as "JOB|INDEX|STATE".
func (f *Fake) SetQueue(dir string, tasks ...string) { f.SetQueueOn("", dir, tasks...) }

// SetQueueOn is SetQueue for a cluster other than the local one.
func (f *Fake) SetQueueOn(cluster, dir string, tasks ...string) {
	var text strings.Builder
	for _, task := range tasks {
		fmt.Fprintf(&text, "%s|%s\n", task, dir)
	}
	f.write("queue"+cluster, text.String())
}

// Break makes a command fail with a message.
func (f *Fake) Break(command, message string) {
	f.write(command+".error", message)
	f.Before(command, `cat "$0.error" >&2; exit 1`)
}

// Before makes a command start with a shell script, in place of any earlier one.
func (f *Fake) Before(command, script string) { f.write(command+".script", script) }

// SetConfig sets what scontrol shows of a cluster. The local one is "".
func (f *Fake) SetConfig(cluster, text string) { f.write("config"+cluster, text) }

// Calls counts the calls of a command.
func (f *Fake) Calls(command string) int { return strings.Count(f.read(command+".calls"), "\n") }

// Script returns what sbatch was given for a job.
func (f *Fake) Script(job int) string { return f.read(fmt.Sprint(job, ".sh")) }

// Arguments returns the command line of sbatch for a job, one word to a line.
func (f *Fake) Arguments(job int) string { return f.read(fmt.Sprint(job, ".arguments")) }

// Environment returns the variables that sbatch saw for a job, one to a line.
func (f *Fake) Environment(job int) string { return f.read(fmt.Sprint(job, ".env")) }

func (f *Fake) read(name string) string {
	text, _ := os.ReadFile(filepath.Join(f.dir, name))
	return string(text)
}

func (f *Fake) write(name, text string) {
	if err := os.WriteFile(filepath.Join(f.dir, name), []byte(text), 0o700); err != nil {
		f.t.Fatal(err)
	}
}
