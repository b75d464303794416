package slurm

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"weiss/tui/internal/report/words"
)

// script is the job script of one job. All the user's text in it is quoted.
func (r Request) script(array *Array, planned plannedJob) string {
	var text strings.Builder
	text.WriteString("#!/bin/sh\n")
	for _, o := range slices.Concat(r.defaultOptions(), r.options(planned)) {
		text.WriteString("#SBATCH " + directiveQuote(string(o)) + "\n")
	}

	fmt.Fprintf(&text, "\ncd %s || exit 1\n", words.ShellQuote(r.Dir))
	if outputPattern(r.Dir) == noOutput {
		fmt.Fprintf(&text, "exec 2>>\"%s\"\n", logName("${SLURM_ARRAY_JOB_ID}", "${SLURM_ARRAY_TASK_ID}"))
	}

	if array.points != nil {
		return text.String() + r.pointCommand(array, planned)
	}

	goal := fmt.Sprint("--samples ", array.Settings.Samples)
	if array.Settings.IsAverage() {
		goal += fmt.Sprint(" --realizations ", array.Settings.Realizations)
	}
	fmt.Fprintf(&text, `shard=$((SLURM_ARRAY_TASK_ID + %d))
%s
exec %s run %s %s --shard "$shard/%d" \
	--workers "${SLURM_CPUS_ON_NODE:-1}" --out "$(printf %s "$shard")" >/dev/null
`, planned.offset, execComment, words.ShellQuote(r.Program), settingsFile, goal, array.Tasks, shardPattern)
	return text.String()
}

const execComment = "# With exec, Slurm's SIGTERM reaches weiss, which saves. " +
	"Started again, the task continues its file."

// directiveQuote quotes for sbatch's own parser, which knows quotes, backslashes and comments, but
// expands nothing.
func directiveQuote(word string) string {
	if !strings.ContainsAny(word, ` "'\#`) {
		return word
	}
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(word) + `"`
}

const noOutput = "/dev/null"

// outputPattern names the tasks' logs. Slurm expands % in the whole path, and a backslash anywhere
// in it turns all expansion off. The script then has to open the log, and misses Slurm's own remarks.
func outputPattern(dir string) string {
	if strings.Contains(dir, `\`) {
		return noOutput
	}
	return strings.ReplaceAll(dir, "%", "%%") + "/" + logName("%A", "%a")
}

// ranges writes rising numbers, less an offset, in the style "0-3,7".
func ranges(numbers []int, offset int) string {
	var parts []string
	for first := 0; first < len(numbers); {
		last := first
		for last+1 < len(numbers) && numbers[last+1] == numbers[last]+1 {
			last++
		}
		part := strconv.Itoa(numbers[first] - offset)
		if last > first {
			part += "-" + strconv.Itoa(numbers[last]-offset)
		}
		parts = append(parts, part)
		first = last + 1
	}
	return strings.Join(parts, ",")
}
