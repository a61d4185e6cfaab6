package timing

import "github.com/paysched/paysched/solver/internal/vector"

func fill(table []float64, value float64) {
	for i := range table {
		table[i] = value
	}
}

func add(sum, table []float64) { vector.Set(sum, sum, 1, table, 1, 0) }

func peak(table []float64) float64 { return vector.Max(table, 1, table, 0, minusInf) }

// bestOffer is the maximum of a message's negation.
func bestOffer(message []float64) float64 { return vector.Max(message, -1, message, 0, minusInf) }

func argmax(table []float64) int {
	best, top := 0, peak(table)
	for best < len(table)-1 && table[best] != top {
		best++
	}
	return best
}

// worths is what a variable brings to a factor at each time: weight·discount − message.
type worths struct {
	message, discount []float64
	weight            float64
}

func (s *Solver) worths(n *node, v, at int32, weight float64) worths {
	return worths{message: n.table(at, n.size(v)), discount: s.discount[n.lo[v]:], weight: weight}
}

// rising sets out[i] to the best worth at j ≤ i+shift, for shift ≥ 0.
func (w *worths) rising(out []float64, shift int) {
	shift = min(shift, len(w.message))
	top := minusInf
	if shift > 0 {
		top = vector.Max(w.message[:shift], -1, w.discount, w.weight, top)
	}
	paired := min(len(out), len(w.message)-shift)
	fill(out[paired:], vector.Rising(out, w.message[shift:][:paired], -1, w.discount[shift:], w.weight, top))
}

// falling sets out[i] to the best worth at j ≥ i+shift, for len(out)+shift ≤ len(message).
func (w *worths) falling(out []float64, shift int) {
	end := max(0, len(out)+shift)
	top := minusInf
	if end < len(w.message) {
		top = vector.Max(w.message[end:], -1, w.discount[end:], w.weight, top)
	}
	first := min(end, max(0, shift))
	unpaired := len(out) - (end - first)
	fill(out[:unpaired], vector.Falling(out[unpaired:], w.message[first:end], -1, w.discount[first:], w.weight, top))
}
