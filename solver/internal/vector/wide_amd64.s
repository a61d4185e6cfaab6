//go:build !purego

#include "textflag.h"

// Registers throughout: DI out, SI a, BX b, CX n, AX the index, DX n rounded down
// to a multiple of four; Y0 wa, Y1 wb, Y2 c or the running maximum.

#define ARGUMENTS \
	MOVQ         out+0(FP), DI  \
	MOVQ         a+8(FP), SI    \
	MOVQ         b+16(FP), BX   \
	MOVQ         n+24(FP), CX   \
	VBROADCASTSD wa+32(FP), Y0  \
	VBROADCASTSD wb+40(FP), Y1  \
	MOVQ         CX, DX         \
	ANDQ         $-4, DX        \
	XORQ         AX, AX

// FOUR_TERMS puts the terms from AX on in Y3.
#define FOUR_TERMS \
	VMULPD (SI)(AX*8), Y0, Y3 \
	VMULPD (BX)(AX*8), Y1, Y4 \
	VADDPD Y4, Y3, Y3

// ONE_TERM puts the term at AX in X3.
#define ONE_TERM \
	VMULSD (SI)(AX*8), X0, X3 \
	VMULSD (BX)(AX*8), X1, X4 \
	VADDSD X4, X3, X3

TEXT ·wideSet(SB), NOSPLIT, $0-56
	ARGUMENTS
	VBROADCASTSD c+48(FP), Y2
	JMP          fours

four:
	FOUR_TERMS
	VADDPD  Y2, Y3, Y3
	VMOVUPD Y3, (DI)(AX*8)
	ADDQ    $4, AX

fours:
	CMPQ AX, DX
	JLT  four
	JMP  ones

one:
	ONE_TERM
	VADDSD X2, X3, X3
	VMOVSD X3, (DI)(AX*8)
	INCQ   AX

ones:
	CMPQ AX, CX
	JLT  one
	VZEROUPPER
	RET

TEXT ·wideRaise(SB), NOSPLIT, $0-56
	ARGUMENTS
	VBROADCASTSD c+48(FP), Y2
	JMP          fours

four:
	FOUR_TERMS
	VADDPD  Y2, Y3, Y3
	VMAXPD  (DI)(AX*8), Y3, Y3
	VMOVUPD Y3, (DI)(AX*8)
	ADDQ    $4, AX

fours:
	CMPQ AX, DX
	JLT  four
	JMP  ones

one:
	ONE_TERM
	VADDSD X2, X3, X3
	VMAXSD (DI)(AX*8), X3, X3
	VMOVSD X3, (DI)(AX*8)
	INCQ   AX

ones:
	CMPQ AX, CX
	JLT  one
	VZEROUPPER
	RET

TEXT ·wideMax(SB), NOSPLIT, $0-56
	MOVQ         a+0(FP), SI
	MOVQ         b+8(FP), BX
	MOVQ         n+16(FP), CX
	VBROADCASTSD wa+24(FP), Y0
	VBROADCASTSD wb+32(FP), Y1
	VBROADCASTSD top+40(FP), Y2
	MOVQ         CX, DX
	ANDQ         $-4, DX
	XORQ         AX, AX
	JMP          fours

four:
	FOUR_TERMS
	VMAXPD Y3, Y2, Y2
	ADDQ   $4, AX

fours:
	CMPQ         AX, DX
	JLT          four
	VEXTRACTF128 $1, Y2, X3
	VMAXPD       X3, X2, X2
	VPERMILPD    $1, X2, X3
	VMAXSD       X3, X2, X2
	JMP          ones

one:
	ONE_TERM
	VMAXSD X3, X2, X2
	INCQ   AX

ones:
	CMPQ   AX, CX
	JLT    one
	VMOVSD X2, ret+48(FP)
	VZEROUPPER
	RET

TEXT ·wideRising(SB), NOSPLIT, $0-64
	ARGUMENTS
	VBROADCASTSD top+48(FP), Y2
	JMP          fours

four:
	FOUR_TERMS
	VPERMPD $0x90, Y3, Y4  // lanes 0 0 1 2
	VMAXPD  Y4, Y3, Y3
	VPERMPD $0x40, Y3, Y4  // lanes 0 0 0 1
	VMAXPD  Y4, Y3, Y3
	VPERMPD $0xFF, Y3, Y4
	VMAXPD  Y2, Y3, Y3
	VMAXPD  Y4, Y2, Y2
	VMOVUPD Y3, (DI)(AX*8)
	ADDQ    $4, AX

fours:
	CMPQ AX, DX
	JLT  four
	JMP  ones

one:
	ONE_TERM
	VMAXSD X3, X2, X2
	VMOVSD X2, (DI)(AX*8)
	INCQ   AX

ones:
	CMPQ   AX, CX
	JLT    one
	VMOVSD X2, ret+56(FP)
	VZEROUPPER
	RET

TEXT ·wideFalling(SB), NOSPLIT, $0-64
	ARGUMENTS
	VBROADCASTSD top+48(FP), Y2
	MOVQ         CX, AX
	JMP          fours

four:
	SUBQ    $4, AX
	FOUR_TERMS
	VPERMPD $0xF9, Y3, Y4  // lanes 1 2 3 3
	VMAXPD  Y4, Y3, Y3
	VPERMPD $0xFE, Y3, Y4  // lanes 2 3 3 3
	VMAXPD  Y4, Y3, Y3
	VPERMPD $0x00, Y3, Y4
	VMAXPD  Y2, Y3, Y3
	VMAXPD  Y4, Y2, Y2
	VMOVUPD Y3, (DI)(AX*8)

fours:
	CMPQ AX, $4
	JGE  four
	JMP  ones

one:
	DECQ   AX
	ONE_TERM
	VMAXSD X3, X2, X2
	VMOVSD X2, (DI)(AX*8)

ones:
	TESTQ  AX, AX
	JGT    one
	VMOVSD X2, ret+56(FP)
	VZEROUPPER
	RET
