package timing

import "github.com/paysched/paysched/solver/internal/vector"

// toHead writes an arc's max-marginal for its head, without the head's own offer.
func (s *Solver) toHead(n *node, a *Arc, out []float64) {
	tail := s.worths(n, a.Tail, a.tailAt, 0)
	apart := int(n.lo[a.Head] - n.lo[a.Tail])
	if a.Plain() {
		tail.rising(out, apart-int(a.Choices[0].Lag))
		return
	}
	fill(out, s.forbidden)
	discount := s.discount[n.lo[a.Head]:]
	for _, c := range a.Choices {
		shift := apart - int(c.Lag) // out[i] pairs with the tail's entry i+shift
		first := max(0, -shift)
		tail.weight = c.TailWeight
		if a.Exact {
			exactChoice(out, discount, c.HeadWeight, &tail, shift, c.Extra, n.lo[a.Head])
		} else if first < len(out) {
			best := s.maxima[:len(out)-first]
			tail.rising(best, shift+first)
			vector.Raise(out[first:], best, 1, discount[first:], c.HeadWeight, 0)
		}
	}
}

// toTail mirrors toHead.
func (s *Solver) toTail(n *node, a *Arc, out []float64) {
	head := s.worths(n, a.Head, a.headAt, 0)
	apart := int(n.lo[a.Tail] - n.lo[a.Head])
	if a.Plain() {
		head.falling(out, apart+int(a.Choices[0].Lag))
		return
	}
	fill(out, s.forbidden)
	discount := s.discount[n.lo[a.Tail]:]
	for _, c := range a.Choices {
		shift := apart + int(c.Lag)
		end := min(len(out), len(head.message)-shift)
		head.weight = c.HeadWeight
		if a.Exact {
			exactChoice(out, discount, c.TailWeight, &head, shift, c.Extra, n.lo[a.Tail]+c.Lag)
		} else if end > 0 {
			best := s.maxima[:end]
			head.falling(best, shift)
			vector.Raise(out, best, 1, discount, c.TailWeight, 0)
		}
	}
}

// Plain reports whether the arc is a bare precedence, as most are.
func (a *Arc) Plain() bool {
	return len(a.Choices) == 1 && !a.Exact && a.Choices[0].TailWeight == 0 && a.Choices[0].HeadWeight == 0
}

// exactChoice raises out by one choice. Its first entry has the head at headTime.
func exactChoice(out, discount []float64, weight float64, other *worths, shift int, extra func(int32) float64, headTime int32) {
	first := max(0, -shift)
	end := min(len(out), len(other.message)-shift)
	if first >= end {
		return
	}
	// At a fixed distance, the two discount factors keep one ratio.
	weight += other.weight * other.discount[first+shift] / discount[first]
	if extra == nil {
		vector.Raise(out[first:], other.message[first+shift:end+shift], -1, discount[first:], weight, 0)
		return
	}
	for i := first; i < end; i++ {
		out[i] = max(out[i], float64(weight*discount[i])-other.message[i+shift]+extra(headTime+int32(i)))
	}
}
