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
	opAdd:         {mnemonic: "fadd", word: 0x4e20d400},
	opSub:         {mnemonic: "fsub", word: 0x4ea0d400},
	opMul:         {mnemonic: "fmul", word: 0x6e20dc00},
	opDiv:         {mnemonic: "fdiv", word: 0x6e20fc00},
	opMin:         {mnemonic: "fmin", word: 0x4ea0f400},
	opMax:         {mnemonic: "fmax", word: 0x4e20f400},
	opSqrt:        {mnemonic: "fsqrt", word: 0x6ea1f800},
	opFloat:       {mnemonic: "scvtf", word: 0x4e21d800},
	opMulAdd:      {mnemonic: "fmla", word: 0x4e20cc00},
	opMulSub:      {mnemonic: "fmls", word: 0x4ea0cc00},
	opSelect:      {mnemonic: "bsl", word: 0x6e601c00},
	opAnd:         {mnemonic: "and", word: 0x4e201c00},
	opXor:         {mnemonic: "eor", word: 0x6e201c00},
	opIntAdd:      {mnemonic: "add", word: 0x4ea08400},
	opIntSub:      {mnemonic: "sub", word: 0x6ea08400},
	opShiftLeft:   {mnemonic: "shl", word: 0x4f005400},
	opShiftRight:  {mnemonic: "ushr", word: 0x6f000400},
	opShiftSigned: {mnemonic: "sshr", word: 0x4f000400},
}

// A neonWriter writes the routines as text, since avo knows only x86.
type neonWriter struct {
	strings.Builder
	routine // the one being written
	labels  loopLabels
}

func neonAssembly(routines []routine) string {
	w := &neonWriter{}
	w.WriteString(header + "#include \"textflag.h\"\n")
	for _, r := range routines {
		w.routine = r
		w.writeRoutine()
	}
	return w.String()
}

func (w *neonWriter) writeRoutine() {
	fmt.Fprintf(w, "\n// func %s(%s)\n", w.symbol(), w.kernel.parameters)
	fmt.Fprintf(w, "TEXT ·%s(SB), NOSPLIT, $0-%d\n", w.symbol(), w.kernel.frame().bytes)
	for _, in := range w.code {
		if in.op.isVector() {
			w.vectorInstruction(in)
		} else {
			w.integerInstruction(in)
		}
	}
	w.line("RET")
}

// line writes one instruction.
func (w *neonWriter) line(format string, operands ...any) {
	fmt.Fprintf(w, "\t"+format+"\n", operands...)
}

func (w *neonWriter) label(name string) { fmt.Fprintf(w, "\n%s:\n", name) }

// address may first emit an addition, since A64 has no base + index + offset.
func (w *neonWriter) address(in instruction) string {
	base := w.register[in.base]
	if in.index != none {
		w.line("ADD R%d, R%d, R%d", w.register[in.index], base, neonSpareInteger)
		base = neonSpareInteger
	}
	return fmt.Sprintf("%d(R%d)", in.imm, base)
}

func (w *neonWriter) move(to, from int) {
	if to != from {
		w.line("VMOV V%d.B16, V%d.B16", from, to)
	}
}

// word emits op with second in the field that holds a register or a shift.
func (w *neonWriter) word(op opcode, dst, first, second int) {
	encoding := neonWords[op]
	word := encoding.word | uint32(second<<16|first<<5|dst)
	w.line("WORD $0x%08x // %s v%d", word, encoding.mnemonic, dst)
}

func (w *neonWriter) vectorInstruction(in instruction) {
	dst := w.register[in.dst]
	var src [3]int
	for i, v := range in.src {
		src[i] = w.register[v]
	}

	switch in.op {
	case opLoad:
		w.line("FMOVQ %s, F%d", w.address(in), dst)
	case opBroadcast:
		w.line("FMOVS %s, F%d", w.address(in), dst)
		w.line("VDUP V%d.S[0], V%d.S4", dst, dst)
	case opStore:
		w.line("FMOVQ F%d, %s", src[0], w.address(in))
	case opMove:
		w.move(dst, src[0])
	case opShiftLeft: // the field of a shift also encodes the size of the lanes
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
		w.line("MOVD %s+%d(FP), R%d", in.name, in.imm, dst)
	case opConstants:
		w.line("MOVD $·constants(SB), R%d", dst)
	case opSetInt:
		w.line("MOVD $%d, R%d", in.imm, dst)
	case opLoadInt:
		w.line("MOVW %s, R%d", w.address(in), dst)
	case opAddImmediate:
		w.line("ADD $%d, R%d", in.imm, dst)
	case opAddInt:
		w.line("ADD R%d, R%d", w.register[in.src[0]], dst)
	case opLoop:
		label := w.labels.begin()
		w.line("B %stest", label)
		w.label(label)
	case opEnd:
		label := w.labels.end()
		count := w.register[in.src[0]]
		w.label(label + "test")
		w.line("SUBS $%d, R%d", in.imm, count)
		w.line("BGE %s", label)
		w.line("ADD $%d, R%d", in.imm, count) // the last subtraction went below zero
	}
}
