package main

import (
	"log"
	"regexp"
	"strings"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
	"github.com/mmcloughlin/avo/reg"
)

// R15 is left out because dynamic linking uses it to reach the constants.
var x86Integers = []reg.GPPhysical{
	reg.RAX, reg.RBX, reg.RCX, reg.RDX, reg.RSI, reg.RDI, reg.R8, reg.R9, reg.R10, reg.R11, reg.R12, reg.R13, reg.R14,
}

// Truth tables for VPTERNLOGD, as expressions in its three operands. The result replaces the last.
const (
	logicFirst  = 0b10101010
	logicMiddle = 0b11001100
	logicLast   = 0b11110000

	xorOfAll       = logicFirst ^ logicMiddle ^ logicLast
	xorAndIntoAnd  = logicFirst ^ logicMiddle&logicLast
	xorAndIntoXor  = logicLast ^ logicFirst&logicMiddle
	selectIntoSet  = logicMiddle&logicLast | logicFirst&^logicMiddle
	selectIntoElse = logicMiddle&logicFirst | logicLast&^logicMiddle
	selectIntoMask = logicLast&logicMiddle | logicFirst&^logicLast
)

// roundToNearest has VRNDSCALEPS round to the nearest whole number, and raise no exception.
const roundToNearest = 8

// An emitter writes one kind of instruction.
type emitter = func(...operand.Op)

// An x86Writer writes one routine through avo.
type x86Writer struct {
	*build.Context
	routine
	labels loopLabels
}

func x86Assembly(routines []routine) string {
	context := build.NewContext()
	for _, r := range routines {
		w := &x86Writer{Context: context, routine: r}
		w.writeRoutine()
	}

	file, err := context.Result()
	if err != nil {
		log.Fatal(err)
	}
	if err := pass.Compile.Execute(file); err != nil {
		log.Fatal(err)
	}
	text, err := printer.NewGoAsm(printer.Config{}).Print(file)
	if err != nil {
		log.Fatal(err)
	}

	_, afterAvoHeader, _ := strings.Cut(string(text), "\n\n")
	return header + afterAvoHeader
}

var kernelTypes = regexp.MustCompile(`[A-Z]\w+`)

func (w *x86Writer) writeRoutine() {
	w.Function(w.symbol())
	w.Attributes(attr.NOSPLIT)
	// avo needs only the frame's shape, not the package's types.
	w.SignatureExpr("func(" + kernelTypes.ReplaceAllString(w.kernel.parameters, "byte") + ")")

	for _, in := range w.code {
		if in.op.isVector() {
			w.vectorInstruction(in)
		} else {
			w.integerInstruction(in)
		}
	}
	w.VZEROUPPER()
	w.RET()
}

func (w *x86Writer) vector(v value) operand.Op {
	width := reg.S256
	if w.target == avx512 {
		width = reg.S512
	}
	return reg.Vector.Lookup(reg.Index(w.register[v]), width)
}

func (w *x86Writer) integer(v value) reg.GPPhysical { return x86Integers[w.register[v]] }

func (w *x86Writer) address(in instruction) operand.Mem {
	at := operand.Mem{Base: w.integer(in.base), Disp: in.imm}
	if in.index != none {
		at = at.Idx(w.integer(in.index), 1)
	}
	return at
}

func (w *x86Writer) vectorInstruction(in instruction) {
	binary := map[opcode]emitter{
		opAdd:    w.VADDPS,
		opSub:    w.VSUBPS,
		opMul:    w.VMULPS,
		opDiv:    w.VDIVPS,
		opMin:    w.VMINPS,
		opMax:    w.VMAXPS,
		opAnd:    w.VANDPS,
		opXor:    w.VXORPS,
		opIntAdd: w.VPADDD,
		opIntSub: w.VPSUBD,
		opScale:  w.VSCALEFPS,
	}
	unary := map[opcode]emitter{
		opMove:  w.VMOVAPS,
		opSqrt:  w.VSQRTPS,
		opFloat: w.VCVTDQ2PS,
	}
	shifts := map[opcode]emitter{
		opShiftLeft:   w.VPSLLD,
		opShiftRight:  w.VPSRLD,
		opShiftSigned: w.VPSRAD,
		opRotate:      w.VPROLD,
	}

	dst := w.vector(in.dst)
	switch {
	case in.op == opLoad:
		w.VMOVUPS(w.address(in), dst)
	case in.op == opBroadcast:
		w.VBROADCASTSS(w.address(in), dst)
	case in.op == opStore:
		w.VMOVUPS(w.vector(in.src[0]), w.address(in))
	case binary[in.op] != nil:
		binary[in.op](w.vector(in.src[1]), w.vector(in.src[0]), dst)
	case unary[in.op] != nil:
		unary[in.op](w.vector(in.src[0]), dst)
	case shifts[in.op] != nil:
		shifts[in.op](operand.U8(in.imm), w.vector(in.src[0]), dst)
	case in.op == opRound:
		w.VRNDSCALEPS(operand.U8(roundToNearest), w.vector(in.src[0]), dst)
	case in.op == opXor3:
		w.overwrite(in, w.logic(xorOfAll), w.logic(xorOfAll))
	case in.op == opXorAnd:
		w.overwrite(in, w.logic(xorAndIntoAnd), w.logic(xorAndIntoXor))
	case in.op == opMulAdd:
		w.overwrite(in, w.VFMADD213PS, w.VFMADD231PS)
	case in.op == opMulSub:
		w.overwrite(in, w.VFNMADD213PS, w.VFNMADD231PS)
	default:
		w.selection(in)
	}
}

// overwrite emits an instruction whose result replaces one of its three operands.
func (w *x86Writer) overwrite(in instruction, intoFactor, intoAddend emitter) {
	dst := w.vector(in.dst)
	a, b, c := w.vector(in.src[0]), w.vector(in.src[1]), w.vector(in.src[2])
	switch dst {
	case c:
		intoAddend(a, b, dst)
	case a:
		intoFactor(c, b, dst)
	case b:
		intoFactor(c, a, dst)
	default:
		w.VMOVAPS(c, dst)
		intoAddend(a, b, dst)
	}
}

// logic returns the instruction with this truth table.
func (w *x86Writer) logic(table uint8) emitter {
	return func(operands ...operand.Op) {
		w.VPTERNLOGD(operand.U8(table), operands[0], operands[1], operands[2])
	}
}

func (w *x86Writer) selection(in instruction) {
	dst := w.vector(in.dst)
	set, unset, mask := w.vector(in.src[0]), w.vector(in.src[1]), w.vector(in.src[2])
	switch {
	case !w.target.evex:
		w.VBLENDVPS(mask, set, unset, dst)
	case dst == set:
		w.logic(selectIntoSet)(unset, mask, dst)
	case dst == unset:
		w.logic(selectIntoElse)(set, mask, dst)
	default:
		if dst != mask {
			w.VMOVAPS(mask, dst)
		}
		w.logic(selectIntoMask)(unset, set, dst)
	}
}

func (w *x86Writer) integerInstruction(in instruction) {
	dst := w.integer(in.dst)
	imm := operand.U32(in.imm)
	switch in.op {
	case opArgument:
		w.MOVQ(operand.NewParamAddr(in.name, in.imm), dst)
	case opConstants:
		w.LEAQ(operand.NewDataAddr(operand.Symbol{Name: "·constants"}, 0), dst)
	case opSetInt:
		w.MOVQ(imm, dst)
	case opLoadInt:
		w.MOVLQSX(w.address(in), dst)
	case opAddImmediate:
		w.ADDQ(imm, dst)
	case opAddInt:
		w.ADDQ(w.integer(in.src[0]), dst)
	case opLoop:
		label := w.labels.begin()
		w.JMP(operand.LabelRef(label + "test"))
		w.Label(label)
	case opEnd:
		label := w.labels.end()
		w.Label(label + "test")
		w.SUBQ(imm, w.integer(in.src[0]))
		w.JGE(operand.LabelRef(label))
		w.ADDQ(imm, w.integer(in.src[0])) // the last subtraction went below zero
	}
}
