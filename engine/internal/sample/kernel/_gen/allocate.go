package main

import "slices"

// allocate gives each value a register by linear scan, or returns nil if there are too few.
// avo has an allocator, but for x86 alone.
func allocate(code []instruction, isInteger []bool, t target) map[value]int {
	last := lastUses(code)
	register := map[value]int{}
	vectors := make([]value, t.vectors) // what each register holds
	integers := make([]value, t.integers)

	for at, in := range code {
		if _, placed := register[in.dst]; placed || in.dst == none {
			continue
		}
		held := vectors
		if isInteger[in.dst] {
			held = integers
		}

		chosen := slices.IndexFunc(held, func(v value) bool { return v == none || last[v] < at })
		// Multiply-adds overwrite an operand, best the last, so one that is needed no more saves a move.
		for _, v := range in.src {
			if last[v] == at {
				chosen = register[v]
			}
		}
		if chosen < 0 {
			return nil
		}
		held[chosen] = in.dst
		register[in.dst] = chosen
	}
	return register
}

// lastUses returns the last instruction at which each value is needed.
func lastUses(code []instruction) map[value]int {
	first, last := map[value]int{}, map[value]int{}
	for at, in := range code {
		for _, v := range in.values() {
			if _, seen := first[v]; !seen {
				first[v] = at
			}
			last[v] = at
		}
	}

	// A value that enters a loop is needed again in the next round, and so lives to the loop's end.
	var starts []int // of the open loops
	for at, in := range code {
		switch in.op {
		case opLoop:
			starts = append(starts, at)
		case opEnd:
			start := starts[len(starts)-1]
			starts = starts[:len(starts)-1]
			for v := range last {
				if first[v] < start && last[v] > start {
					last[v] = max(last[v], at)
				}
			}
		}
	}
	return last
}
