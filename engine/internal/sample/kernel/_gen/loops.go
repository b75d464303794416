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
	if p.interleave == 1 {
		p.walk(count, size, 1, pointers, body)
		return
	}
	p.walk(count, size, p.interleave, pointers, body)

	// The loop over the remainder runs at most once, so nothing is gained by hoisting from it.
	remainder := len(p.code)
	p.walk(count, size, 1, pointers, body)
	for i := remainder; i < len(p.code); i++ {
		p.code[i].invariant = false
	}
}

// A loop is the program's Walk or Each.
type loop func(count value, pointers []pointer, body func())

// Periodically runs a loop, with a call of after at the end and at least once every period records.
func (p *program) Periodically(over loop, count value, period int, pointers []pointer, body, after func()) {
	p.While(count, period, func() {
		over(p.Int(period), pointers, body)
		after()
	})
	over(count, pointers, body)
	after()
}

// walk takes together records in each round, for as long as there are so many left.
func (p *program) walk(count value, size, together int, pointers []pointer, body func()) {
	p.While(count, size*together, func() {
		firstLocal := value(len(p.isInteger))
		bodies := make([][]instruction, together)
		for site := range bodies {
			bodies[site] = p.describeApart(site, body)
		}
		p.code = append(p.code, interleave(bodies, firstLocal)...)

		for _, at := range pointers {
			p.AddImmediate(at.base, together*at.recordBytes)
		}
	})
}

// describeApart returns the instructions of a loop's body for one of the interleaved sites, without adding them.
func (p *program) describeApart(site int, body func()) []instruction {
	before := p.code
	p.code = nil
	p.site = site
	body()

	described := p.code
	p.code = before
	p.site = 0
	return described
}

// interleave takes instructions from each body in turn. A body waits for a variable, one defined
// before firstLocal and written in the loop, until the bodies before it are done with it.
func interleave(bodies [][]instruction, firstLocal value) []instruction {
	isVariable := map[value]bool{}
	for _, in := range bodies[0] {
		isVariable[in.dst] = in.dst < firstLocal
	}
	mustWait := func(site int) bool {
		pending := slices.Concat(bodies[:site]...)
		for _, v := range bodies[site][0].values() {
			if isVariable[v] && slices.ContainsFunc(pending, func(in instruction) bool { return in.touches(v) }) {
				return true
			}
		}
		return false
	}

	var merged []instruction
	for len(bodies[len(bodies)-1]) > 0 {
		for site := range bodies {
			// Loads travel with the instruction that follows them, to keep few registers live.
			for len(bodies[site]) > 0 && !mustWait(site) {
				in := bodies[site][0]
				bodies[site] = bodies[site][1:]
				merged = append(merged, in)
				if in.op != opLoad && in.op != opBroadcast {
					break
				}
			}
		}
	}
	return merged
}
