package main

import "log"

// A pointer walks over records of Vecs, or of scalars that are broadcast to all lanes.
type pointer struct {
	base, index value
	fieldBytes  int // from one field to the next
	recordBytes int // from one record to the next
	load        opcode
}

// sameForAllSites is the size of record for a pointer that loops do not move.
const sameForAllSites = 0

// Argument reads a word of the call frame.
func (p *program) Argument(name string) value {
	offset, exists := p.frame.offsets[name]
	if !exists {
		log.Fatalf("a kernel reads %s, which is not among its parameters", name)
	}
	return p.emit(instruction{op: opArgument, dst: p.newInteger(), name: name, imm: offset})
}

// Len reads the length of a slice.
func (p *program) Len(name string) value { return p.Argument(name + "_len") }

// address reads an argument that is a pointer or a slice.
func (p *program) address(name string) value {
	if _, isSlice := p.frame.offsets[name+"_base"]; isSlice {
		name += "_base"
	}
	return p.Argument(name)
}

// Vectors points to an argument whose records have the given number of Vecs.
func (p *program) Vectors(name string, fields int) pointer {
	base := p.address(name)
	p.AddInt(base, p.lane)
	return pointer{base: base, fieldBytes: vecBytes, recordBytes: fields * vecBytes, load: opLoad}
}

// OneLane is Vectors for the lane at an offset in bytes, which is broadcast to all lanes.
func (p *program) OneLane(name string, fields int, offset value) pointer {
	base := p.address(name)
	p.AddInt(base, offset)
	return pointer{base: base, fieldBytes: vecBytes, recordBytes: fields * vecBytes, load: opBroadcast}
}

// Scalars points to an argument whose records have the given number of 32-bit words.
func (p *program) Scalars(name string, fields int) pointer {
	return pointer{base: p.address(name), fieldBytes: scalarBytes, recordBytes: fields * scalarBytes, load: opBroadcast}
}

// Plus returns the pointer moved by a number of bytes known at run time.
func (at pointer) Plus(bytes value) pointer {
	at.index = bytes
	return at
}

// Lookup returns the pointer moved by the offset that a field of a table holds.
func (p *program) Lookup(at, table pointer, field int) pointer {
	return at.Plus(p.LoadInt(table, field))
}

// Skip moves a pointer past some fields.
func (p *program) Skip(at pointer, fields int) { p.AddImmediate(at.base, fields*at.fieldBytes) }

func (p *program) access(op opcode, at pointer, field int) instruction {
	return instruction{op: op, base: at.base, index: at.index, imm: p.site*at.recordBytes + field*at.fieldBytes}
}

func (p *program) Load(at pointer, field int) value {
	in := p.access(at.load, at, field)
	in.dst = p.newVector()
	return p.emit(in)
}

// Uniform broadcasts a scalar that stays the same for the whole call.
func (p *program) Uniform(at pointer, field int) value {
	return p.invariant(at.base, field*at.fieldBytes)
}

func (p *program) Store(at pointer, field int, v value) {
	in := p.access(opStore, at, field)
	in.src = []value{v}
	p.emit(in)
}

func (p *program) LoadInt(at pointer, field int) value {
	in := p.access(opLoadInt, at, field)
	in.dst = p.newInteger()
	return p.emit(in)
}

// TakeCount reads the count at the head of a table, and moves the pointer past it.
func (p *program) TakeCount(table pointer) value {
	count := p.LoadInt(table, 0)
	p.Skip(table, 1)
	return count
}
