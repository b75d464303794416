package main

import (
	"math"
	"slices"
	"strings"
)

// vecBytes is the size of one kernel.Vec. Narrower processors run a kernel once per part of it.
const vecBytes = 64

// A value is a virtual register: a vector, or an integer that counts or points.
type value int

const none value = 0

type opcode int

const (
	opLoad opcode = iota
	opBroadcast
	opStore
	opMove
	opAdd
	opSub
	opMul
	opDiv
	opMin
	opMax
	opSqrt
	opMulAdd // src0·src1 + src2
	opMulSub // src2 − src0·src1
	opSelect // src0 where the mask src2 is set, else src1
	opAnd
	opXor
	opXor3
	opXorAnd // src2 ^ src0&src1
	opScale  // src0·2^src1
	opRound
	opIntAdd
	opIntSub
	opShiftLeft
	opShiftRight
	opShiftSigned
	opRotate
	opFloat // from int32

	opArgument
	opConstants
	opSetInt
	opLoadInt
	opAddImmediate
	opAddInt
	opLoop // up to its opEnd: while src0 ≥ imm, with src0 −= imm each time
	opEnd
)

type instruction struct {
	op          opcode
	dst         value
	src         []value
	base, index value  // the address is base + index + imm
	imm         int    // or a shift, a step, an argument's offset
	name        string // of an argument
	invariant   bool   // a broadcast that may move out of its loop
}

func (in instruction) values() []value {
	all := append([]value{in.dst, in.base, in.index}, in.src...)
	return slices.DeleteFunc(all, func(v value) bool { return v == none })
}

// A program is one kernel for one target, as its description writes it.
type program struct {
	target     target
	arguments  map[string]int // offsets in the frame
	constants  *[]uint32
	interleave int // how many sites Each works on at once

	code      []instruction
	isInteger []bool
	lane      value // byte offset of the part of each Vec in work
	table     value // points to the constants
	site      int   // which of the interleaved sites is being described
}

func (p *program) fresh(integer bool) value {
	p.isInteger = append(p.isInteger, integer)
	return value(len(p.isInteger) - 1)
}

func (p *program) emit(in instruction) value {
	p.code = append(p.code, in)
	return in.dst
}

func (p *program) compute(op opcode, src ...value) value {
	return p.emit(instruction{op: op, dst: p.fresh(false), src: src})
}

func (p *program) shift(op opcode, a value, bits int) value {
	return p.emit(instruction{op: op, dst: p.fresh(false), src: []value{a}, imm: bits})
}

func (p *program) Add(a, b value) value       { return p.compute(opAdd, a, b) }
func (p *program) Sub(a, b value) value       { return p.compute(opSub, a, b) }
func (p *program) Mul(a, b value) value       { return p.compute(opMul, a, b) }
func (p *program) Div(a, b value) value       { return p.compute(opDiv, a, b) }
func (p *program) Min(a, b value) value       { return p.compute(opMin, a, b) }
func (p *program) Max(a, b value) value       { return p.compute(opMax, a, b) }
func (p *program) Sqrt(a value) value         { return p.compute(opSqrt, a) }
func (p *program) MulAdd(a, b, c value) value { return p.compute(opMulAdd, a, b, c) }
func (p *program) MulSub(a, b, c value) value { return p.compute(opMulSub, a, b, c) }
func (p *program) And(a, b value) value       { return p.compute(opAnd, a, b) }
func (p *program) Xor(a, b value) value       { return p.compute(opXor, a, b) }
func (p *program) IntAdd(a, b value) value    { return p.compute(opIntAdd, a, b) }
func (p *program) IntSub(a, b value) value    { return p.compute(opIntSub, a, b) }
func (p *program) Float(a value) value        { return p.compute(opFloat, a) }

func (p *program) Select(mask, set, unset value) value { return p.compute(opSelect, set, unset, mask) }
func (p *program) ShiftLeft(a value, bits int) value   { return p.shift(opShiftLeft, a, bits) }
func (p *program) ShiftRight(a value, bits int) value  { return p.shift(opShiftRight, a, bits) }
func (p *program) MaskIfNegative(a value) value        { return p.shift(opShiftSigned, a, 31) }

func (p *program) Rotate(a value, bits int) value {
	if p.target.evex {
		return p.shift(opRotate, a, bits)
	}
	return p.Xor(p.ShiftLeft(a, bits), p.ShiftRight(a, 32-bits))
}

func (p *program) Xor3(a, b, c value) value {
	if p.target.evex {
		return p.compute(opXor3, a, b, c)
	}
	return p.Xor(p.Xor(a, b), c)
}

// FlipSign negates x where the sign bit of by is set.
func (p *program) FlipSign(x, by value) value {
	if p.target.evex {
		return p.compute(opXorAnd, by, p.Bits(signBit), x)
	}
	return p.Xor(x, p.And(by, p.Bits(signBit)))
}

// Bits and Const broadcast a constant.
func (p *program) Bits(bits uint32) value {
	if !slices.Contains(*p.constants, bits) {
		*p.constants = append(*p.constants, bits)
	}
	offset := 4 * slices.Index(*p.constants, bits)
	return p.emit(instruction{op: opBroadcast, dst: p.fresh(false), base: p.table, imm: offset, invariant: true})
}

func (p *program) Const(x float64) value { return p.Bits(math.Float32bits(float32(x))) }

// Variable returns a register that Set may change, starting as the constant x.
func (p *program) Variable(x float64) value {
	v := p.Const(x)
	p.code[len(p.code)-1].invariant = false
	return v
}

// Set assigns to a variable. It uses up from, which the caller must not read again.
func (p *program) Set(variable, from value) {
	last := len(p.code) - 1
	for ; last >= 0 && p.code[last].op != opLoop && p.code[last].op != opEnd; last-- {
		if in := &p.code[last]; in.dst == from && !in.invariant {
			in.dst = variable
			return
		} else if used := in.values(); slices.Contains(used, variable) || slices.Contains(used, from) {
			break
		}
	}
	p.emit(instruction{op: opMove, dst: variable, src: []value{from}})
}

// A pointer walks over records of Vecs, or of scalars that are broadcast to all lanes.
type pointer struct {
	base, index value
	field, size int // bytes from one field, and from one record, to the next
	load        opcode
}

// Argument reads a word of the call frame, such as "spins_len".
func (p *program) Argument(name string) value {
	offset, isSlice := p.arguments[name+"_base"]
	if isSlice {
		name += "_base"
	} else if strings.HasSuffix(name, "_len") {
		offset = p.arguments[strings.TrimSuffix(name, "_len")+"_base"] + 8
	} else {
		offset = p.arguments[name]
	}
	return p.emit(instruction{op: opArgument, dst: p.fresh(true), name: name, imm: offset})
}

// Vectors points to an argument whose records have the given number of Vecs.
func (p *program) Vectors(name string, fields int) pointer {
	base := p.Argument(name)
	p.AddInt(base, p.lane)
	return pointer{base: base, field: vecBytes, size: fields * vecBytes, load: opLoad}
}

// Scalars points to an argument whose records have the given number of 32-bit words.
func (p *program) Scalars(name string, fields int) pointer {
	return pointer{base: p.Argument(name), field: 4, size: fields * 4, load: opBroadcast}
}

// Plus returns the pointer moved by a number of bytes known at run time.
func (at pointer) Plus(bytes value) pointer {
	at.index = bytes
	return at
}

func (p *program) access(op opcode, at pointer, field int) instruction {
	return instruction{op: op, base: at.base, index: at.index, imm: p.site*at.size + field*at.field}
}

func (p *program) Load(at pointer, field int) value {
	in := p.access(at.load, at, field)
	in.dst = p.fresh(false)
	return p.emit(in)
}

// Uniform broadcasts a scalar that stays the same for the whole call.
func (p *program) Uniform(at pointer, field int) value {
	return p.emit(instruction{op: opBroadcast, dst: p.fresh(false), base: at.base, imm: field * at.field, invariant: true})
}

func (p *program) Store(at pointer, field int, v value) {
	in := p.access(opStore, at, field)
	in.src = []value{v}
	p.emit(in)
}

func (p *program) LoadInt(at pointer, field int) value {
	in := p.access(opLoadInt, at, field)
	in.dst = p.fresh(true)
	return p.emit(in)
}

func (p *program) Int(n int) value {
	return p.emit(instruction{op: opSetInt, dst: p.fresh(true), imm: n})
}

func (p *program) AddInt(to, amount value) {
	p.emit(instruction{op: opAddInt, dst: to, src: []value{amount}})
}

func (p *program) AddImmediate(to value, amount int) {
	p.emit(instruction{op: opAddImmediate, dst: to, imm: amount})
}

// Skip moves a pointer past some fields.
func (p *program) Skip(at pointer, fields int) { p.AddImmediate(at.base, fields*at.field) }
