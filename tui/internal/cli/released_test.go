package cli

import (
	"encoding/json"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"weiss/engine/quench"
	"weiss/presets"
)

// commandNames lists a command, its flags and its subcommands, one to a line.
func commandNames(cmd *cobra.Command) []string {
	names := []string{"command " + cmd.CommandPath()}
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		name := "flag " + cmd.CommandPath() + " --" + flag.Name
		if flag.NoOptDefVal == "" {
			name += " VALUE"
		}
		// Settings are the same flags on every command, so one stands for all.
		isSetting := slices.ContainsFunc(quench.Keys(), func(k quench.Key) bool { return k.Name == flag.Name })
		if !isSetting || cmd.Name() == "run" || flag.Name == "lattice" || flag.Name == "samples" {
			names = append(names, name)
		}
		if flag.Shorthand != "" {
			names = append(names, "flag "+cmd.CommandPath()+" -"+flag.Shorthand)
		}
	})
	for _, sub := range cmd.Commands() {
		names = append(names, commandNames(sub)...)
	}
	return names
}

func settingNames() []string {
	var names []string
	for _, key := range quench.Keys() {
		names = append(names, "key "+key.Name)
		for _, choice := range key.Choices {
			names = append(names, "key "+key.Name+" = "+choice)
		}
	}
	for _, name := range presets.Names() {
		names = append(names, "preset "+name)
	}
	return names
}

// jsonNames lists the paths to the values of a JSON document.
func jsonNames(path string, document json.RawMessage) []string {
	names := []string{path}
	var object map[string]json.RawMessage
	var list []json.RawMessage
	if json.Unmarshal(document, &object) == nil {
		for _, key := range slices.Sorted(maps.Keys(object)) {
			names = append(names, jsonNames(path+"."+key, object[key])...)
		}
	} else if json.Unmarshal(document, &list) == nil && len(list) > 0 {
		names = append(names, jsonNames(path, list[0])[1:]...)
	}
	return names
}

// tableNames lists the header line and the JSON keys that each command prints.
func tableNames(t *testing.T) []string {
	const small = " --lattice 4 --gamma 0.5 --t-max 0.2 --every 0.1 --observe mx,loschmidt"
	var names []string
	for label, line := range map[string]string{
		"run":         "run --weiss resolved --samples 2000" + small,
		"run-checked": "run --weiss resolved --samples 2000 --check-step" + small,
		"exact":       "exact" + small,
		"scan":        "scan --weiss resolved --samples 2000 --vary dt=0.1,0.05" + small,
	} {
		header, _ := readTable(t, mustSucceed(t, strings.Fields(line)...).stdout)
		// Programs read columns by position too, so new ones go last.
		for i := range header {
			names = append(names, "columns "+label+" "+strings.Join(header[:i+1], ","))
		}
		if label != "run-checked" {
			asJSON := mustSucceed(t, strings.Fields(line+" --format json")...).stdout
			names = append(names, jsonNames("json "+label+" ", json.RawMessage(asJSON))[1:]...)
		}
	}
	return names
}

// testdata/released.txt lists the names of the release (commit f3a963e). More may come; none may go.
func TestReleasedNamesRemain(t *testing.T) {
	released, err := os.ReadFile("testdata/released.txt")
	if err != nil {
		t.Fatal(err)
	}
	present := slices.Concat(commandNames(newRootCommand()), settingNames(), tableNames(t))
	for name := range strings.SplitSeq(strings.TrimSpace(string(released)), "\n") {
		if !slices.Contains(present, name) {
			t.Errorf("gone since the release: %s", name)
		}
	}
}
