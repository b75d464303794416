package main

import "slices"

// While runs body as long as step can be taken from count, which keeps the remainder.
func (p *program) While(count value, step int, body func()) {
	p.emit(instruction{op: opLoop, src: []value{count}, imm: step})
	body()
	p.emit(instruction{op: opEnd, src: []value{count}, imm: step})
}

// Walk runs body on count records of the pointers, one after another.
func (p *program) Walk(count value, pointers []pointer, body func()) {
	p.walk(count, 1, 1, pointers, body)
}

// Each is Walk with several records in flight, so that one's latency hides behind another's work.
// The results are those of Walk, bit for bit, provided that records do not overlap.
func (p *program) Each(count value, pointers []pointer, body func()) {
	p.EachOf(1, count, pointers, body)
}

// EachOf is Each for a count of things that come size to a record.
func (p *program) EachOf(size int, count value, pointers []pointer, body func()) {
	if p.interleave > 1 {
		p.walk(count, size, p.interleave, pointers, body)
	}
	start := len(p.code)
	p.walk(count, size, 1, pointers, body)
	for i := start; i < len(p.code) && p.interleave > 1; i++ {
		p.code[i].invariant = false // the loop over the remainder runs at most once
	}
}

// Runs is Walk with a call of after at the end and at least once every length records.
func (p *program) Runs(count value, length int, pointers []pointer, body, after func()) {
	p.While(count, length, func() {
		p.Walk(p.Int(length), pointers, body)
		after()
	})
	p.Walk(count, pointers, body)
	after()
}

func (p *program) walk(count value, size, together int, pointers []pointer, body func()) {
	p.While(count, size*together, func() {
		before, firstLocal := p.code, value(len(p.isInteger))
		bodies := make([][]instruction, together)
		for site := range bodies {
			p.code, p.site = nil, site
			body()
			bodies[site] = p.code
		}
		p.code, p.site = append(before, weave(bodies, firstLocal)...), 0
		for _, at := range pointers {
			p.AddImmediate(at.base, together*at.size)
		}
	})
}

// weave takes instructions from each body in turn. A body waits for a variable, one defined
// before firstLocal and written in the loop, until the bodies before it are done with it.
func weave(bodies [][]instruction, firstLocal value) []instruction {
	isVariable := map[value]bool{}
	for _, in := range bodies[0] {
		isVariable[in.dst] = in.dst < firstLocal
	}
	mustWait := func(site int) bool {
		for _, v := range bodies[site][0].values() {
			touches := func(in instruction) bool { return slices.Contains(in.values(), v) }
			if isVariable[v] && slices.ContainsFunc(slices.Concat(bodies[:site]...), touches) {
				return true
			}
		}
		return false
	}
	var woven []instruction
	for len(bodies[len(bodies)-1]) > 0 {
		for site := range bodies {
			// Loads travel with the instruction that follows them, to keep few registers live.
			for len(bodies[site]) > 0 && !mustWait(site) {
				in := bodies[site][0]
				woven, bodies[site] = append(woven, in), bodies[site][1:]
				if in.op != opLoad && in.op != opBroadcast {
					break
				}
			}
		}
	}
	return woven
}

// hoist moves up to budget different invariant broadcasts in front of each loop that lies
// directly inside the kernel's outermost one. The rest are shared by the instructions close by.
func hoist(code []instruction, budget int) []instruction {
	type address struct {
		base   value
		offset int
	}
	var out, loop []instruction
	var hoisted map[address]value
	renamed, depth := map[value]value{}, 0
	for _, in := range code {
		in.src = slices.Clone(in.src)
		for i, v := range in.src {
			if name, ok := renamed[v]; ok {
				in.src[i] = name
			}
		}
		if in.op == opLoop {
			depth++
			if depth == 2 {
				hoisted = map[address]value{}
			}
		}
		at := address{in.base, in.imm}
		switch {
		case depth < 2:
			out = append(out, in)
		case in.invariant && hoisted[at] != none:
			renamed[in.dst] = hoisted[at]
		case in.invariant && len(hoisted) < budget:
			hoisted[at] = in.dst
			out = append(out, in)
		case in.invariant && recent(loop, in) != none:
			renamed[in.dst] = recent(loop, in)
		default:
			loop = append(loop, in)
		}
		if in.op == opEnd {
			depth--
			if depth == 1 {
				out, loop = append(out, loop...), nil
			}
		}
	}
	return out
}

// recent returns the register of the same broadcast, if the last few instructions have one.
func recent(code []instruction, broadcast instruction) value {
	for _, in := range slices.Backward(code[max(0, len(code)-8):]) {
		if in.op == opLoop || in.op == opEnd {
			break
		}
		if in.invariant && in.base == broadcast.base && in.imm == broadcast.imm {
			return in.dst
		}
	}
	return none
}
