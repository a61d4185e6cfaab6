//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Throughout, AX is the offset in a row, in bytes.

// NEXT goes on to the next eight lanes, if there are any.
#define NEXT(loop) \
	ADDQ $32, AX              \
	CMPQ AX, $(4*const_Width) \
	JLT  loop

#define NEXT_ONE(loop) \
	ADDQ $4, AX               \
	CMPQ AX, $(4*const_Width) \
	JLT  loop

// SPREAD puts 32 bits in every lane.
#define SPREAD(from, x, y) \
	MOVL         from, R11 \
	VMOVD        R11, x    \
	VPBROADCASTD x, y

// GATHER looks eight indices up, and uses Y15. Clearing out first frees the gather
// from waiting for its old value.
#define GATHER(table, indices, out) \
	VPCMPEQD   Y15, Y15, Y15 \
	VPXOR      out, out, out \
	VPGATHERDD Y15, (table)(indices*4), out

// ROUNDING loads the Rounding at DX into Y10 to Y13, for ROUND.
#define ROUNDING \
	VBROADCASTSS Rounding_Least(DX), Y10 \
	VBROADCASTSS Rounding_Most(DX), Y11  \
	VPBROADCASTD Rounding_Shift(DX), Y12 \
	SPREAD($0x3f000000, X13, Y13)

#define ROUND(y) \
	VMAXPS     Y10, y, y \
	VMINPS     Y11, y, y \
	VADDPS     Y13, y, y \
	VCVTTPS2DQ y, y      \
	VPSLLVD    Y12, y, y

// PLACES hashes the Keys at BX with the key in AX, and leaves each hand's place in the frame.
#define PLACES \
	SPREAD(AX, X0, Y0)                   \
	SPREAD($0x7feb352d, X1, Y1)          \
	SPREAD($0x846ca68b, X2, Y2)          \
	VPXOR   (BX), Y0, Y3                 \
	VPSRLD  $16, Y3, Y4                  \
	VPXOR   Y4, Y3, Y3                   \
	VPMULLD Y1, Y3, Y3                   \
	VPSRLD  $15, Y3, Y4                  \
	VPXOR   Y4, Y3, Y3                   \
	VPMULLD Y2, Y3, Y3                   \
	VPSRLD  $(32-const_DeckBits), Y3, Y3 \
	MOVQ    SP, BX                       \
	VMOVDQU Y3, (BX)

// HAND takes the next hand from the deck at CX.
#define HAND(y) \
	MOVL    (BX), R8 \
	ADDQ    $4, BX   \
	VMOVDQU (CX)(R8*4), y

TEXT ·wideFill(SB), NOSPLIT, $0-12
	MOVQ out+0(FP), DI
	MOVL value+8(FP), AX
	SPREAD(AX, X0, Y0)
	XORQ AX, AX

loop:
	VMOVDQU Y0, (DI)(AX*1)
	NEXT(loop)
	VZEROUPPER
	RET

TEXT ·wideDeviate(SB), NOSPLIT, $32-36
	MOVQ out+0(FP), DI
	MOVQ common+8(FP), SI
	MOVQ deck+16(FP), CX
	MOVQ keys+24(FP), BX
	MOVL key+32(FP), AX
	PLACES
	XORQ AX, AX

loop:
	HAND(Y1)
	VPADDD  (SI)(AX*1), Y1, Y1
	VMOVDQU Y1, (DI)(AX*1)
	NEXT(loop)
	VZEROUPPER
	RET

TEXT ·wideScale(SB), NOSPLIT, $32-48
	MOVQ         out+0(FP), DI
	MOVQ         common+8(FP), SI
	MOVQ         deck+16(FP), CX
	MOVQ         keys+24(FP), BX
	MOVL         key+32(FP), AX
	MOVQ         r+40(FP), DX
	PLACES
	ROUNDING
	VBROADCASTSS planned+36(FP), Y0
	XORQ         AX, AX

loop:
	HAND(Y1)
	VMULPS  (SI)(AX*1), Y1, Y1
	VMULPS  Y0, Y1, Y1
	ROUND(Y1)
	VMOVDQU Y1, (DI)(AX*1)
	NEXT(loop)
	VZEROUPPER
	RET

TEXT ·wideQuantile(SB), NOSPLIT, $0-40
	MOVQ         out+0(FP), DI
	MOVQ         levels+8(FP), SI
	MOVQ         probabilities+16(FP), CX
	MOVQ         t+24(FP), BX
	MOVQ         r+32(FP), DX
	ROUNDING
	VBROADCASTSS Triangle_Low(BX), Y0
	VBROADCASTSS Triangle_Rise(BX), Y1
	VBROADCASTSS Triangle_Peak(BX), Y2
	VBROADCASTSS Triangle_High(BX), Y3
	VBROADCASTSS Triangle_Fall(BX), Y4
	SPREAD($0x3f800000, X5, Y5)
	XORQ         AX, AX

loop:
	VMOVDQU   (SI)(AX*1), Y6
	GATHER(CX, Y6, Y7)
	VCMPPS    $1, Y2, Y7, Y9 // the lanes below the peak
	VSUBPS    Y7, Y5, Y8
	VMULPS    Y4, Y8, Y8
	VMULPS    Y1, Y7, Y7
	VBLENDVPS Y9, Y7, Y8, Y7
	VSQRTPS   Y7, Y7
	VSUBPS    Y7, Y3, Y8
	VADDPS    Y7, Y0, Y7
	VBLENDVPS Y9, Y7, Y8, Y7
	ROUND(Y7)
	VMOVDQU   Y7, (DI)(AX*1)
	NEXT(loop)
	VZEROUPPER
	RET

TEXT ·wideRaise(SB), NOSPLIT, $0-20
	MOVQ head+0(FP), DI
	MOVQ tail+8(FP), SI
	MOVL lag+16(FP), AX
	SPREAD(AX, X0, Y0)
	XORQ AX, AX

loop:
	VPADDD  (SI)(AX*1), Y0, Y1
	VPMAXSD (DI)(AX*1), Y1, Y1
	VMOVDQU Y1, (DI)(AX*1)
	NEXT(loop)
	VZEROUPPER
	RET

TEXT ·wideFollow(SB), NOSPLIT, $0-28
	MOVQ head+0(FP), DI
	MOVQ tail+8(FP), SI
	MOVQ duration+16(FP), BX
	MOVL limit+24(FP), AX
	SPREAD(AX, X0, Y0)
	XORQ AX, AX

loop:
	VMOVDQU (SI)(AX*1), Y1
	VPADDD  (BX)(AX*1), Y1, Y1
	VPMAXSD (DI)(AX*1), Y1, Y1
	VPMINSD Y0, Y1, Y1
	VMOVDQU Y1, (DI)(AX*1)
	NEXT(loop)
	VZEROUPPER
	RET

TEXT ·wideSubtract(SB), NOSPLIT, $0-24
	MOVQ out+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ b+16(FP), BX
	XORQ AX, AX

loop:
	VMOVDQU (SI)(AX*1), Y1
	VPSUBD  (BX)(AX*1), Y1, Y1
	VMOVDQU Y1, (DI)(AX*1)
	NEXT(loop)
	VZEROUPPER
	RET

TEXT ·wideCatch(SB), NOSPLIT, $0-24
	MOVQ due+0(FP), DI
	MOVQ payment+8(FP), SI
	MOVQ finish+16(FP), BX
	XORQ AX, AX

loop:
	VMOVDQU  (SI)(AX*1), Y0
	VMOVDQU  (BX)(AX*1), Y1
	VPCMPGTD Y0, Y1, Y1
	VPOR     Y1, Y0, Y0         // a payment that is too early becomes the largest unsigned time
	VPMINUD  (DI)(AX*1), Y0, Y0
	VMOVDQU  Y0, (DI)(AX*1)
	NEXT(loop)
	VZEROUPPER
	RET

TEXT ·wideLeast(SB), NOSPLIT, $0-12
	MOVQ    row+0(FP), SI
	VMOVDQU (SI), Y0
	XORQ    AX, AX

loop:
	VPMINSD      (SI)(AX*1), Y0, Y0
	NEXT(loop)
	VEXTRACTI128 $1, Y0, X1
	VPMINSD      X1, X0, X0
	VPSHUFD      $0x4e, X0, X1
	VPMINSD      X1, X0, X0
	VPSHUFD      $0xb1, X0, X1
	VPMINSD      X1, X0, X0
	VMOVD        X0, AX
	MOVL         AX, ret+8(FP)
	VZEROUPPER
	RET

// The next two take one lane at a time, and its Quad as one vector, so they need no gather.

TEXT ·wideAddPoints(SB), NOSPLIT, $0-32
	MOVQ    sums+0(FP), DI
	MOVQ    table+8(FP), CX
	MOVQ    times+16(FP), SI
	MOVQ    weights+24(FP), DX
	VMOVUPD (DX), Y0
	XORQ    AX, AX

loop:
	MOVL    (SI)(AX*1), R8
	SHLQ    $5, R8
	VMULPD  (CX)(R8*1), Y0, Y1
	VADDPD  (DI)(AX*8), Y1, Y1
	VMOVUPD Y1, (DI)(AX*8)
	NEXT_ONE(loop)
	VZEROUPPER
	RET

// SPAN adds the span of the lane at AX + at. The frame at SI holds its ends, times 8.
#define SPAN(at) \
	MOVL         at(SI)(AX*1), R8                 \
	MOVL         (4*const_Width+at)(SI)(AX*1), R9 \
	VMOVUPD      (CX)(R9*4), Y1                   \
	VSUBPD       (CX)(R8*4), Y1, Y1               \
	SUBL         R8, R9                           \
	VBROADCASTSD (R10)(R9*1), Y2                  \
	VMULPD       Y2, Y1, Y1                       \
	VMULPD       Y0, Y1, Y1                       \
	VADDPD       (8*at)(DI), Y1, Y1               \
	VMOVUPD      Y1, (8*at)(DI)

TEXT ·wideAddSpans(SB), NOSPLIT, $512-48
	MOVQ start+24(FP), DX
	MOVQ finish+32(FP), BX
	MOVQ SP, SI
	SPREAD($1, X0, Y0)
	XORQ AX, AX

ends:
	VMOVDQU (BX)(AX*1), Y2
	VPADDD  (DX)(AX*1), Y0, Y1
	VPMINSD Y2, Y1, Y1
	VPADDD  Y0, Y2, Y2
	VPSLLD  $3, Y1, Y1
	VPSLLD  $3, Y2, Y2
	VMOVDQU Y1, (SI)(AX*1)
	VMOVDQU Y2, (4*const_Width)(SI)(AX*1)
	NEXT(ends)

	MOVQ    sums+0(FP), DI
	MOVQ    totals+8(FP), CX
	MOVQ    inverses+16(FP), R10
	MOVQ    weights+40(FP), DX
	VMOVUPD (DX), Y0
	XORQ    AX, AX

loop:
	SPAN(0)
	SPAN(4)
	SPAN(8)
	SPAN(12)
	SPAN(16)
	SPAN(20)
	SPAN(24)
	SPAN(28)
	ADDQ $256, DI
	NEXT(loop)
	VZEROUPPER
	RET

TEXT ·wideAddPointSlopes(SB), NOSPLIT, $0-28
	MOVQ         slopes+0(FP), DI
	MOVQ         table+8(FP), CX
	MOVQ         times+16(FP), SI
	VBROADCASTSS weight+24(FP), Y0
	XORQ         AX, AX

loop:
	VMOVDQU (SI)(AX*1), Y1
	VPSRLD  $const_FineBits, Y1, Y1
	GATHER(CX, Y1, Y2)
	VMULPS  Y0, Y2, Y2
	VADDPS  (DI)(AX*1), Y2, Y2
	VMOVUPS Y2, (DI)(AX*1)
	NEXT(loop)
	VZEROUPPER
	RET

TEXT ·wideAddSpanSlopes(SB), NOSPLIT, $0-36
	MOVQ         slopes+0(FP), DI
	MOVQ         totals+8(FP), CX
	MOVQ         start+16(FP), SI
	MOVQ         finish+24(FP), BX
	VBROADCASTSS weight+32(FP), Y0
	SPREAD($1, X5, Y5)
	XORQ         AX, AX

loop:
	VMOVDQU   (SI)(AX*1), Y1
	VMOVDQU   (BX)(AX*1), Y2
	VPSRLD    $const_FineBits, Y1, Y1
	VPSRLD    $const_FineBits, Y2, Y2
	VPADDD    Y5, Y1, Y1
	VPMINSD   Y2, Y1, Y1
	VPADDD    Y5, Y2, Y2
	GATHER(CX, Y1, Y3)
	GATHER(CX, Y2, Y4)
	VPSUBD    Y1, Y2, Y2
	VCVTDQ2PS Y2, Y2
	VSUBPS    Y3, Y4, Y4
	VMULPS    Y0, Y4, Y4
	VDIVPS    Y2, Y4, Y4
	VADDPS    (DI)(AX*1), Y4, Y4
	VMOVUPS   Y4, (DI)(AX*1)
	NEXT(loop)
	VZEROUPPER
	RET

TEXT ·wideRoute(SB), NOSPLIT, $0-36
	MOVQ to+0(FP), DI
	MOVQ from+8(FP), DX
	MOVQ tail+16(FP), SI
	MOVQ head+24(FP), BX
	MOVL lag+32(FP), AX
	SPREAD(AX, X0, Y0)
	XORQ AX, AX

loop:
	VPADDD   (SI)(AX*1), Y0, Y1
	VPCMPEQD (BX)(AX*1), Y1, Y1
	VMOVUPS  (DX)(AX*1), Y2
	VANDPS   Y2, Y1, Y3
	VANDNPS  Y2, Y1, Y2
	VADDPS   (DI)(AX*1), Y3, Y3
	VMOVUPS  Y3, (DI)(AX*1)
	VMOVUPS  Y2, (DX)(AX*1)
	NEXT(loop)
	VZEROUPPER
	RET

TEXT ·wideSumAt(SB), NOSPLIT, $0-32
	MOVQ         parts+0(FP), DX
	MOVQ         slopes+8(FP), DI
	MOVQ         times+16(FP), SI
	MOVL time+24(FP), AX
	SPREAD(AX, X0, Y0)
	VBROADCASTSS keep+28(FP), Y1
	VXORPS       Y5, Y5, Y5
	XORQ         AX, AX

loop:
	VPCMPEQD  (SI)(AX*1), Y0, Y2
	VMOVUPS   (DI)(AX*1), Y3
	VANDPS    Y3, Y2, Y4
	VADDPS    Y4, Y5, Y5
	VMULPS    Y1, Y3, Y4
	VBLENDVPS Y2, Y4, Y3, Y3
	VMOVUPS   Y3, (DI)(AX*1)
	NEXT(loop)
	VMOVUPS   Y5, (DX)
	VZEROUPPER
	RET

TEXT ·widePost(SB), NOSPLIT, $0-40
	MOVQ changes+0(FP), DI
	MOVQ postings+8(FP), BX
	MOVQ count+16(FP), CX
	MOVQ times+24(FP), SI
	MOVQ inverses+32(FP), R10

loop:
	IMUL3Q       $(4*const_Width), Posting_Start(BX), R8
	IMUL3Q       $(4*const_Width), Posting_Finish(BX), R9
	MOVL         (SI)(R8*1), R8
	MOVL         (SI)(R9*1), R9
	INCL         R8
	CMPL         R8, R9
	CMOVLGT      R9, R8
	MOVL         R9, DX
	SUBL         R8, DX
	SHLQ         $5, R8
	SHLQ         $5, R9
	VBROADCASTSD 8(R10)(DX*8), Y0
	VMULPD       Posting_Sums(BX), Y0, Y0
	VADDPD       (DI)(R8*1), Y0, Y1
	VMOVUPD      Y1, (DI)(R8*1)
	VMOVUPD      32(DI)(R9*1), Y1
	VSUBPD       Y0, Y1, Y1
	VMOVUPD      Y1, 32(DI)(R9*1)
	ADDQ         $Posting__size, BX
	DECQ         CX
	JNZ          loop
	VZEROUPPER
	RET

TEXT ·wideAddUp(SB), NOSPLIT, $0-16
	MOVQ   totals+0(FP), DI
	MOVQ   count+8(FP), CX
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1

loop:
	VADDPD  (DI), Y0, Y0
	VADDPD  Y0, Y1, Y1
	VMOVUPD Y1, (DI)
	ADDQ    $32, DI
	DECQ    CX
	JNZ     loop
	VZEROUPPER
	RET
