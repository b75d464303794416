package main

import (
	"math"
	"slices"
)

// A program is one kernel for one target, as its description writes it. Its methods with capitals are the language
// of the descriptions: each adds instructions, and returns the register of the result.
type program struct {
	target     target
	frame      frame
	constants  *constantTable
	interleave int // how many sites Each works on at once

	code      []instruction
	isInteger []bool // by value
	lane      value  // byte offset of the part of each Vec in work
	table     value  // points to the constants
	site      int    // which of the interleaved sites is being described
}

// newProgram describes a kernel. A target whose registers are narrower than a Vec runs it once for each part.
func newProgram(k kernel, t target, constants *constantTable, interleave int) *program {
	p := &program{
		target:     t,
		frame:      k.frame(),
		constants:  constants,
		interleave: interleave,
		isInteger:  []bool{none: false},
	}
	p.table = p.emit(instruction{op: opConstants, dst: p.newInteger()})
	p.lane = p.Int(vecBytes)
	p.While(p.lane, t.bytes, func() { k.describe(p) })
	return p
}

func (p *program) newVector() value {
	p.isInteger = append(p.isInteger, false)
	return value(len(p.isInteger) - 1)
}

func (p *program) newInteger() value {
	p.isInteger = append(p.isInteger, true)
	return value(len(p.isInteger) - 1)
}

func (p *program) emit(in instruction) value {
	p.code = append(p.code, in)
	return in.dst
}

func (p *program) compute(op opcode, src ...value) value {
	return p.emit(instruction{op: op, dst: p.newVector(), src: src})
}

func (p *program) shift(op opcode, a value, bits int) value {
	return p.emit(instruction{op: op, dst: p.newVector(), src: []value{a}, imm: bits})
}

func (p *program) Add(a, b value) value    { return p.compute(opAdd, a, b) }
func (p *program) Sub(a, b value) value    { return p.compute(opSub, a, b) }
func (p *program) Mul(a, b value) value    { return p.compute(opMul, a, b) }
func (p *program) Div(a, b value) value    { return p.compute(opDiv, a, b) }
func (p *program) Min(a, b value) value    { return p.compute(opMin, a, b) }
func (p *program) Max(a, b value) value    { return p.compute(opMax, a, b) }
func (p *program) Sqrt(a value) value      { return p.compute(opSqrt, a) }
func (p *program) And(a, b value) value    { return p.compute(opAnd, a, b) }
func (p *program) Xor(a, b value) value    { return p.compute(opXor, a, b) }
func (p *program) IntAdd(a, b value) value { return p.compute(opIntAdd, a, b) }
func (p *program) IntSub(a, b value) value { return p.compute(opIntSub, a, b) }
func (p *program) Float(a value) value     { return p.compute(opFloat, a) }

// MulAdd returns c + a·b.
func (p *program) MulAdd(a, b, c value) value { return p.compute(opMulAdd, a, b, c) }

// MulSub returns c − a·b.
func (p *program) MulSub(a, b, c value) value { return p.compute(opMulSub, a, b, c) }

func (p *program) Select(mask, set, unset value) value { return p.compute(opSelect, set, unset, mask) }
func (p *program) ShiftLeft(a value, bits int) value   { return p.shift(opShiftLeft, a, bits) }
func (p *program) ShiftRight(a value, bits int) value  { return p.shift(opShiftRight, a, bits) }
func (p *program) MaskIfNegative(a value) value        { return p.shift(opShiftSigned, a, signPosition) }
func (p *program) Negate(a value) value                { return p.Xor(a, p.Bits(signBit)) }

// Rotate turns each lane's bits to the left.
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

// A constantTable holds the bits of every constant that one architecture's kernels broadcast.
type constantTable []uint32

// offsetOf returns where a constant lies, in bytes, and adds it if it is new.
func (t *constantTable) offsetOf(bits uint32) int {
	if !slices.Contains(*t, bits) {
		*t = append(*t, bits)
	}
	return scalarBytes * slices.Index(*t, bits)
}

// Bits and Const broadcast a constant.
func (p *program) Bits(bits uint32) value { return p.invariant(p.table, p.constants.offsetOf(bits)) }
func (p *program) Const(x float64) value  { return p.Bits(math.Float32bits(float32(x))) }

// invariant broadcasts a scalar that no loop changes.
func (p *program) invariant(base value, offset int) value {
	return p.emit(instruction{op: opBroadcast, dst: p.newVector(), base: base, imm: offset, invariant: true})
}

// Variable returns a register that Set may change, starting as the constant x.
func (p *program) Variable(x float64) value {
	v := p.Const(x)
	p.code[len(p.code)-1].invariant = false
	return v
}

// Set assigns to a variable. It uses up from, which the caller must not read again: where it can, it saves a move
// by having the instruction that made from write to the variable instead.
func (p *program) Set(variable, from value) {
	for i, in := range slices.Backward(p.code) {
		if in.dst == from && !in.invariant {
			p.code[i].dst = variable
			return
		}
		if in.op.isLoopEdge() || in.touches(variable) || in.touches(from) {
			break
		}
	}
	p.emit(instruction{op: opMove, dst: variable, src: []value{from}})
}

// Int returns an integer register that starts as n.
func (p *program) Int(n int) value {
	return p.emit(instruction{op: opSetInt, dst: p.newInteger(), imm: n})
}

func (p *program) AddInt(to, amount value) {
	p.emit(instruction{op: opAddInt, dst: to, src: []value{amount}})
}

func (p *program) AddImmediate(to value, amount int) {
	p.emit(instruction{op: opAddImmediate, dst: to, imm: amount})
}
