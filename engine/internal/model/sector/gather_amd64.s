#include "go_asm.h"
#include "textflag.h"

// ADD adds coeff·values[order[row]] to sum, for a row of the eight in work.
#define ADD(row, sum) \
	MOVBLZX     row(R9)(AX*1), DX; \
	ADDL        DX, DX; \
	VFMADD231PD (R8)(DX*8), X8, sum

// func addSourcesFMA(rows *block, sources []source)
TEXT ·addSourcesFMA(SB), NOSPLIT, $0-32
	MOVQ rows+0(FP), DI
	XORL AX, AX

nextRows:
	VMOVUPD 0(DI), X0
	VMOVUPD 16(DI), X1
	VMOVUPD 32(DI), X2
	VMOVUPD 48(DI), X3
	VMOVUPD 64(DI), X4
	VMOVUPD 80(DI), X5
	VMOVUPD 96(DI), X6
	VMOVUPD 112(DI), X7
	MOVQ    sources_base+8(FP), SI
	MOVQ    sources_len+16(FP), CX

nextSource:
	MOVQ     source_values(SI), R8
	MOVQ     source_order(SI), R9
	VMOVDDUP source_coeff(SI), X8
	ADD(0, X0)
	ADD(1, X1)
	ADD(2, X2)
	ADD(3, X3)
	ADD(4, X4)
	ADD(5, X5)
	ADD(6, X6)
	ADD(7, X7)
	ADDQ     $source__size, SI
	DECQ     CX
	JNZ      nextSource

	VMOVUPD X0, 0(DI)
	VMOVUPD X1, 16(DI)
	VMOVUPD X2, 32(DI)
	VMOVUPD X3, 48(DI)
	VMOVUPD X4, 64(DI)
	VMOVUPD X5, 80(DI)
	VMOVUPD X6, 96(DI)
	VMOVUPD X7, 112(DI)
	ADDQ    $128, DI
	ADDQ    $8, AX
	CMPQ    AX, $const_BlockLength
	JLT     nextRows
	RET
