package main

import "slices"

// A value is a virtual register: a vector, or an integer that counts or points.
type value int

const none value = 0

type opcode int

// The instructions on vectors. Those named Int take the lanes as 32-bit integers.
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

	// From here on, the instructions are on integer registers.

	opArgument
	opConstants // the address of the constantTable
	opSetInt
	opLoadInt
	opAddImmediate
	opAddInt
	opLoop // up to its opEnd: while src0 ≥ imm, with src0 −= imm each time
	opEnd
)

func (op opcode) isVector() bool   { return op < opArgument }
func (op opcode) isLoopEdge() bool { return op == opLoop || op == opEnd }

type instruction struct {
	op          opcode
	dst         value
	src         []value
	base, index value  // the address is base + index + imm
	imm         int    // or a shift, a step, an argument's offset
	name        string // of an argument
	invariant   bool   // a broadcast that may move out of its loop
}

// values returns all that the instruction reads or writes.
func (in instruction) values() []value {
	all := append([]value{in.dst, in.base, in.index}, in.src...)
	return slices.DeleteFunc(all, func(v value) bool { return v == none })
}

func (in instruction) touches(v value) bool { return slices.Contains(in.values(), v) }
