package timing

import "math"

// Propagate shrinks windows until both ends of each have support along every
// arc, and reports whether all of them still hold a time.
func Propagate(arcs []Arc, lo, hi []int32) bool {
	for again := true; again; {
		again = false
		for i := range arcs {
			a := &arcs[i]
			if a.Exact {
				again = tightenExact(a, lo, hi) || again
			} else if t := lo[a.Tail] + a.Choices[len(a.Choices)-1].Lag; t > lo[a.Head] {
				lo[a.Head] = t
			}
			if lo[a.Head] > hi[a.Head] {
				return false
			}
		}
		for i := len(arcs) - 1; i >= 0; i-- {
			a := &arcs[i]
			if a.Exact {
				again = tightenExact(a, lo, hi) || again
			} else if t := hi[a.Head] - a.Choices[len(a.Choices)-1].Lag; t < hi[a.Tail] {
				hi[a.Tail] = t
			}
			if lo[a.Tail] > hi[a.Tail] {
				return false
			}
		}
	}
	for v := range lo {
		if lo[v] > hi[v] {
			return false
		}
	}
	return true
}

// tightenExact reports whether it changed a window.
func tightenExact(a *Arc, lo, hi []int32) bool {
	var tailLo, tailHi, headLo, headHi int32 = math.MaxInt32 / 2, -1, math.MaxInt32 / 2, -1
	for _, c := range a.Choices {
		first := max(lo[a.Tail], lo[a.Head]-c.Lag)
		last := min(hi[a.Tail], hi[a.Head]-c.Lag)
		if first <= last {
			tailLo = min(tailLo, first)
			tailHi = max(tailHi, last)
			headLo = min(headLo, first+c.Lag)
			headHi = max(headHi, last+c.Lag)
		}
	}
	changed := tailLo != lo[a.Tail] || tailHi != hi[a.Tail] || headLo != lo[a.Head] || headHi != hi[a.Head]
	lo[a.Tail] = tailLo
	hi[a.Tail] = tailHi
	lo[a.Head] = headLo
	hi[a.Head] = headHi
	return changed
}
