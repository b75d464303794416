package main

import (
	"fmt"
	"strings"
)

// The registers below these are allocated; these two are scratch.
const (
	neonSpareVector  = 31
	neonSpareInteger = 15
)

// Go's assembler lacks most floating-point vector instructions, so they are written as words.
// The encodings are those of the A64 instruction set, for four 32-bit lanes.
var neonWords = map[opcode]struct {
	mnemonic string
	word     uint32
}{
	opAdd: {"fadd", 0x4e20d400}, opSub: {"fsub", 0x4ea0d400}, opMul: {"fmul", 0x6e20dc00}, opDiv: {"fdiv", 0x6e20fc00},
	opMin: {"fmin", 0x4ea0f400}, opMax: {"fmax", 0x4e20f400}, opSqrt: {"fsqrt", 0x6ea1f800}, opFloat: {"scvtf", 0x4e21d800},
	opMulAdd: {"fmla", 0x4e20cc00}, opMulSub: {"fmls", 0x4ea0cc00}, opSelect: {"bsl", 0x6e601c00},
	opAnd: {"and", 0x4e201c00}, opXor: {"eor", 0x6e201c00}, opIntAdd: {"add", 0x4ea08400}, opIntSub: {"sub", 0x6ea08400},
	opShiftLeft: {"shl", 0x4f005400}, opShiftRight: {"ushr", 0x6f000400}, opShiftSigned: {"sshr", 0x4f000400},
}

type neonWriter struct {
	strings.Builder
	routine
	loops  []int // numbers of the open loops
	labels int
}

func neonAssembly(routines []routine) string {
	w := &neonWriter{}
	w.WriteString(header + "#include \"textflag.h\"\n")
	for _, w.routine = range routines {
		fmt.Fprintf(w, "\n// func %s(%s)\nTEXT ·%[1]s(SB), NOSPLIT, $0-%[3]d\n", w.name, w.parameters, w.frame)
		for _, in := range w.code {
			if in.op < opArgument {
				w.vectorInstruction(in)
			} else {
				w.integerInstruction(in)
			}
		}
		w.WriteString("\tRET\n")
	}
	return w.String()
}

// address may first emit an addition, since A64 has no base + index + offset.
func (w *neonWriter) address(in instruction) string {
	base := w.register[in.base]
	if in.index != none {
		fmt.Fprintf(w, "\tADD R%d, R%d, R%d\n", w.register[in.index], base, neonSpareInteger)
		base = neonSpareInteger
	}
	return fmt.Sprintf("%d(R%d)", in.imm, base)
}

func (w *neonWriter) move(to, from int) {
	if to != from {
		fmt.Fprintf(w, "\tVMOV V%d.B16, V%d.B16\n", from, to)
	}
}

// word emits op with second in the field that holds a register or a shift.
func (w *neonWriter) word(op opcode, dst, first, second int) {
	encoding := neonWords[op]
	fmt.Fprintf(w, "\tWORD $0x%08x // %s v%d\n", encoding.word|uint32(second<<16|first<<5|dst), encoding.mnemonic, dst)
}

func (w *neonWriter) vectorInstruction(in instruction) {
	dst, src := w.register[in.dst], [3]int{}
	for i, v := range in.src {
		src[i] = w.register[v]
	}
	switch in.op {
	case opLoad:
		fmt.Fprintf(w, "\tFMOVQ %s, F%d\n", w.address(in), dst)
	case opBroadcast:
		fmt.Fprintf(w, "\tFMOVS %s, F%d\n\tVDUP V%[2]d.S[0], V%[2]d.S4\n", w.address(in), dst)
	case opStore:
		fmt.Fprintf(w, "\tFMOVQ F%d, %s\n", src[0], w.address(in))
	case opMove:
		w.move(dst, src[0])
	case opShiftLeft:
		w.word(in.op, dst, src[0], 32+in.imm)
	case opShiftRight, opShiftSigned:
		w.word(in.op, dst, src[0], 64-in.imm)
	case opMulAdd, opMulSub, opSelect:
		// These overwrite their third operand, whose copy must not land on the other two.
		result := dst
		if dst != src[2] && (dst == src[0] || dst == src[1]) {
			result = neonSpareVector
		}
		w.move(result, src[2])
		w.word(in.op, result, src[0], src[1])
		w.move(dst, result)
	default:
		w.word(in.op, dst, src[0], src[1])
	}
}

func (w *neonWriter) integerInstruction(in instruction) {
	dst := w.register[in.dst]
	switch in.op {
	case opArgument:
		fmt.Fprintf(w, "\tMOVD %s+%d(FP), R%d\n", in.name, in.imm, dst)
	case opConstants:
		fmt.Fprintf(w, "\tMOVD $·constants(SB), R%d\n", dst)
	case opSetInt:
		fmt.Fprintf(w, "\tMOVD $%d, R%d\n", in.imm, dst)
	case opLoadInt:
		fmt.Fprintf(w, "\tMOVW %s, R%d\n", w.address(in), dst)
	case opAddImmediate:
		fmt.Fprintf(w, "\tADD $%d, R%d\n", in.imm, dst)
	case opAddInt:
		fmt.Fprintf(w, "\tADD R%d, R%d\n", w.register[in.src[0]], dst)
	case opLoop:
		w.labels++
		w.loops = append(w.loops, w.labels)
		fmt.Fprintf(w, "\tB loop%dtest\n\nloop%[1]d:\n", w.labels)
	case opEnd:
		label := w.loops[len(w.loops)-1]
		w.loops = w.loops[:len(w.loops)-1]
		fmt.Fprintf(w, "\nloop%dtest:\n\tSUBS $%d, R%d\n\tBGE loop%[1]d\n\tADD $%[2]d, R%[3]d\n", label, in.imm, w.register[in.src[0]])
	}
}
