package kernel

import (
	"fmt"
	"os"
	"strings"
)

// Tiers lists what this processor can run, fastest first and plain Go last.
func Tiers() []*Tier { return append(vectorTiers(), tierGo()) }

// Choose returns the fastest tier, or the one named by the environment variable WEISS_KERNEL.
func Choose() (*Tier, error) {
	wanted := os.Getenv("WEISS_KERNEL")
	var names []string
	for _, tier := range Tiers() {
		if wanted == "" || strings.EqualFold(wanted, tier.Name) {
			return tier, nil
		}
		names = append(names, tier.Name)
	}
	return nil, fmt.Errorf("WEISS_KERNEL is %q, but this processor runs only %s", wanted, strings.Join(names, ", "))
}
