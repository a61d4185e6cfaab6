// Package vector holds the loops in which the contractor's solver spends its time.
//
// Each works on the terms wa·a[i] + wb·b[i], for i below len(a); the other slices
// must be at least as long. On amd64 with AVX2 they run four terms at a time. The
// plain versions round in the same way, so results do not depend on the processor.
// No number may be NaN.
package vector

// The conversions keep the compiler from fusing a multiplication with an addition.
func term(a, wa, b, wb float64) float64 { return float64(wa*a) + float64(wb*b) }

func plainSet(out, a []float64, wa float64, b []float64, wb, c float64) {
	out, b = out[:len(a)], b[:len(a)]
	for i := range a {
		out[i] = term(a[i], wa, b[i], wb) + c
	}
}

func plainRaise(out, a []float64, wa float64, b []float64, wb, c float64) {
	out, b = out[:len(a)], b[:len(a)]
	for i := range a {
		if v := term(a[i], wa, b[i], wb) + c; v > out[i] {
			out[i] = v
		}
	}
}

func plainMax(a []float64, wa float64, b []float64, wb, top float64) float64 {
	b = b[:len(a)]
	for i := range a {
		if v := term(a[i], wa, b[i], wb); v > top {
			top = v
		}
	}
	return top
}

func plainRising(out, a []float64, wa float64, b []float64, wb, top float64) float64 {
	out, b = out[:len(a)], b[:len(a)]
	for i := range a {
		if v := term(a[i], wa, b[i], wb); v > top {
			top = v
		}
		out[i] = top
	}
	return top
}

func plainFalling(out, a []float64, wa float64, b []float64, wb, top float64) float64 {
	out, b = out[:len(a)], b[:len(a)]
	for i := len(a) - 1; i >= 0; i-- {
		if v := term(a[i], wa, b[i], wb); v > top {
			top = v
		}
		out[i] = top
	}
	return top
}
