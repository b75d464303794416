package main

import "slices"

const (
	// The outermost loop of a program is the one over the parts of a Vec. The kernel's own lie at this depth.
	kernelLoopDepth = 2
	// A broadcast that is not hoisted serves again for this many instructions. It is a round guess: a longer reach
	// saves loads, and holds a register for longer.
	reuseDistance = 8
)

// hoist moves up to budget different invariant broadcasts in front of each of the kernel's own loops.
// The rest are shared by the instructions close by.
func hoist(code []instruction, budget int) []instruction {
	h := hoister{budget: budget, renamed: map[value]value{}}
	depth := 0
	for _, in := range code {
		in = h.rename(in)
		if in.op == opLoop {
			depth++
		}
		if depth < kernelLoopDepth {
			h.done = append(h.done, in)
		} else {
			h.addToLoop(in)
		}
		if in.op == opEnd {
			if depth == kernelLoopDepth {
				h.closeLoop()
			}
			depth--
		}
	}
	return h.done
}

type hoister struct {
	budget  int
	renamed map[value]value // from a dropped broadcast to the one that stands for it

	done    []instruction
	hoisted []instruction // from the open loop
	loop    []instruction // what stays in it
}

func (h *hoister) rename(in instruction) instruction {
	in.src = slices.Clone(in.src)
	for i, v := range in.src {
		if name, ok := h.renamed[v]; ok {
			in.src[i] = name
		}
	}
	return in
}

func (h *hoister) addToLoop(in instruction) {
	if !in.invariant {
		h.loop = append(h.loop, in)
		return
	}
	hoisted := findBroadcast(h.hoisted, in)
	recent := findBroadcast(h.loop[max(0, len(h.loop)-reuseDistance):], in)
	switch {
	case hoisted != none:
		h.renamed[in.dst] = hoisted
	case len(h.hoisted) < h.budget:
		h.hoisted = append(h.hoisted, in)
	case recent != none:
		h.renamed[in.dst] = recent
	default:
		h.loop = append(h.loop, in)
	}
}

func (h *hoister) closeLoop() {
	h.done = slices.Concat(h.done, h.hoisted, h.loop)
	h.hoisted, h.loop = nil, nil
}

// findBroadcast returns the register of the last equal broadcast, unless a loop begins or ends after it.
func findBroadcast(code []instruction, broadcast instruction) value {
	for _, in := range slices.Backward(code) {
		if in.op.isLoopEdge() {
			break
		}
		if in.invariant && in.base == broadcast.base && in.imm == broadcast.imm {
			return in.dst
		}
	}
	return none
}
