package kernel

import "golang.org/x/sys/cpu"

func vectorTiers() []*Tier {
	var tiers []*Tier
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ {
		tiers = append(tiers, tierAVX512())
	}
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		tiers = append(tiers, tierAVX2())
	}
	return tiers
}
