package vector

import "unsafe"

// lanes is how many terms the wide versions take at a time.
const lanes = 4

// Set makes out[i] the term plus c. out may be a or b.
func Set(out, a []float64, wa float64, b []float64, wb, c float64) {
	if !wide || len(a) < lanes {
		plainSet(out, a, wa, b, wb, c)
		return
	}
	wideSet(first(out, a), first(a, a), first(b, a), len(a), wa, wb, c)
}

// Raise lifts out[i] to the term plus c, where that is more.
func Raise(out, a []float64, wa float64, b []float64, wb, c float64) {
	if !wide || len(a) < lanes {
		plainRaise(out, a, wa, b, wb, c)
		return
	}
	wideRaise(first(out, a), first(a, a), first(b, a), len(a), wa, wb, c)
}

// Max returns the largest of top and the terms.
func Max(a []float64, wa float64, b []float64, wb, top float64) float64 {
	if !wide || len(a) < lanes {
		return plainMax(a, wa, b, wb, top)
	}
	return wideMax(first(a, a), first(b, a), len(a), wa, wb, top)
}

// Rising makes out[i] the largest of top and the terms up to i, and returns the
// largest of all.
func Rising(out, a []float64, wa float64, b []float64, wb, top float64) float64 {
	if !wide || len(a) < lanes {
		return plainRising(out, a, wa, b, wb, top)
	}
	return wideRising(first(out, a), first(a, a), first(b, a), len(a), wa, wb, top)
}

// Falling makes out[i] the largest of top and the terms from i on, and returns the
// largest of all.
func Falling(out, a []float64, wa float64, b []float64, wb, top float64) float64 {
	if !wide || len(a) < lanes {
		return plainFalling(out, a, wa, b, wb, top)
	}
	return wideFalling(first(out, a), first(a, a), first(b, a), len(a), wa, wb, top)
}

// first points at a slice's start, and panics unless it has room for all of a.
func first(s, a []float64) *float64 { return unsafe.SliceData(s[:len(a)]) }
