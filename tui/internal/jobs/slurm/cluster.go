package slurm

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// defaultArraySize is Slurm's default MaxArraySize: indices run from 0 to 1000.
const defaultArraySize = 1001

var arrayLimit = regexp.MustCompile(`(?:MaxArraySize\s*= |max_array_tasks=)(\d+)`)

// clusterNames reads the value of --clusters. The local cluster is named "".
func clusterNames(ctx context.Context, list string) ([]string, error) {
	if !strings.EqualFold(list, "all") {
		return strings.Split(list, ","), nil
	}
	args := []string{"--noheader", "--parsable2", "show", "clusters", "format=cluster"}
	answer, _, err := runCommand(ctx, "", "sacctmgr", args...)
	if err != nil {
		return nil, fmt.Errorf("cannot list the clusters, so name them in --clusters: %w", err)
	}
	return strings.Split(strings.Join(strings.Fields(answer), ","), ","), nil
}

// onCluster directs the arguments of a command to a cluster.
func onCluster(cluster string, args ...string) []string {
	if cluster == "" {
		return args
	}
	return append([]string{"--clusters=" + cluster}, args...)
}

// arraySize returns how many shards may share one job array, on whichever of the clusters it lands.
func arraySize(ctx context.Context, clusters []string) (int, error) {
	size := maxTasks
	for _, cluster := range clusters {
		size = min(size, arraySizeOn(ctx, cluster))
	}
	if size == 0 {
		return 0, errors.New("the cluster has job arrays turned off; " +
			"start weiss run --shard I/N in a job of your own for each I")
	}
	return size, ctx.Err()
}

// arraySizeOn takes Slurm's default for a cluster that does not say, and sbatch then has the last word.
func arraySizeOn(ctx context.Context, cluster string) int {
	config, _, _ := runCommand(ctx, "", "scontrol", onCluster(cluster, "show", "config")...)
	var limits []int
	for _, match := range arrayLimit.FindAllStringSubmatch(config, -1) {
		if limit, err := strconv.Atoi(match[1]); err == nil {
			limits = append(limits, limit)
		}
	}
	if len(limits) == 0 {
		return defaultArraySize
	}
	return slices.Min(limits)
}

// CancelCommand returns the shell command that cancels jobs, each on its own cluster.
func CancelCommand(jobs []Job) string {
	var commands []string
	for cluster, ids := range idsByCluster(jobs) {
		if cluster != "" {
			ids = append([]string{"-M", cluster}, ids...)
		}
		commands = append(commands, "scancel "+strings.Join(ids, " "))
	}
	slices.Sort(commands)
	return strings.Join(commands, "; ")
}

func idsByCluster(jobs []Job) map[string][]string {
	ids := map[string][]string{}
	for _, job := range jobs {
		ids[job.Cluster] = append(ids[job.Cluster], job.ID)
	}
	return ids
}
