package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"

	"weiss/tui/internal/report/words"
)

// commandTimeout is a round figure: long enough for a busy controller, without hanging for good on a dead one.
const commandTimeout = 2 * time.Minute

// ignoredVariables are the starts of the environment variables that Slurm's commands do not get.
var ignoredVariables = []string{
	"SQUEUE_",                       // would hide tasks
	"SBATCH_WAIT=", "SBATCH_ERROR=", // would block, or take the tasks' summaries out of their logs
	"SLURM_CLUSTERS=", "SBATCH_CLUSTERS=", // each call names its cluster, unless that is the local one
}

// runCommand runs one of Slurm's commands. Its remarks are what it wrote to stderr.
func runCommand(ctx context.Context, stdin, name string, args ...string) (answer, remarks string, err error) {
	ctx, cancel := context.WithTimeout(ctx, commandTimeout)
	defer cancel()

	var stderr bytes.Buffer
	command := exec.CommandContext(ctx, name, args...)
	command.Env = slices.DeleteFunc(os.Environ(), isIgnored)
	command.Stdin = strings.NewReader(stdin)
	command.Stderr = &stderr
	command.WaitDelay = time.Second

	stdout, err := command.Output()
	remarks = oneLine(stderr.String())
	switch {
	case errors.Is(err, exec.ErrNotFound):
		err = fmt.Errorf("%s is not on the PATH; is this a login node of a Slurm cluster?", name)
	case err != nil && remarks == "":
		err = fmt.Errorf("%s failed (%w)", name, err)
	case err != nil:
		err = fmt.Errorf("%s failed (%w): %s", name, err, remarks)
	}
	return string(stdout), remarks, err
}

func isIgnored(variable string) bool {
	return slices.ContainsFunc(ignoredVariables, func(start string) bool { return strings.HasPrefix(variable, start) })
}

func oneLine(text string) string { return words.Clean(strings.Join(strings.Fields(text), " ")) }
