package main

import "slices"

// lifetimes returns the last instruction at which each value is needed.
func lifetimes(code []instruction) map[value]int {
	first, last := map[value]int{}, map[value]int{}
	for at, in := range code {
		for _, v := range in.values() {
			if _, seen := first[v]; !seen {
				first[v] = at
			}
			last[v] = at
		}
	}
	var starts []int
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

// allocate gives each value a register by linear scan, or returns nil if there are too few.
func allocate(code []instruction, isInteger []bool, t target) map[value]int {
	last := lifetimes(code)
	register := map[value]int{}
	holders := map[bool][]value{false: make([]value, t.vectors), true: make([]value, t.integers)}
	for at, in := range code {
		if _, placed := register[in.dst]; placed || in.dst == none {
			continue
		}
		held := holders[isInteger[in.dst]]
		chosen := slices.IndexFunc(held, func(v value) bool { return v == none || last[v] < at })
		// Multiply-adds overwrite an operand, best the last, so a dying one saves a move.
		for _, v := range in.src {
			if last[v] == at {
				chosen = register[v]
			}
		}
		if chosen < 0 {
			return nil
		}
		held[chosen], register[in.dst] = in.dst, chosen
	}
	return register
}
