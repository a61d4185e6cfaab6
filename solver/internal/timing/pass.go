package timing

import "github.com/paysched/paysched/solver/internal/vector"

// pollCells is how much work may pass between two looks at the stop switch.
const pollCells = 1 << 17

// visit returns the i-th variable of a pass that heads for the given side.
func (n *node) visit(i int, ahead side) *variable {
	if ahead == before {
		i = len(n.vars) - 1 - i
	}
	return &n.vars[i]
}

// gather renews a variable's messages from the factors that have changed since
// its last turn, and returns its belief.
func (s *Solver) gather(n *node, v *variable, ahead side) []float64 {
	belief := n.belief(v)
	copy(belief, n.own(v))
	slots := n.slots[v.first:v.end]
	for k := range slots {
		slot := &slots[k]
		message := n.table(slot.at, v.size)
		if slot.sides != ahead {
			switch slot.kind {
			case arcTail:
				s.toTail(n, &n.Arcs[slot.factor], message)
			case arcHead:
				s.toHead(n, &n.Arcs[slot.factor], message)
			case coverVar:
				s.toCovered(n, &n.Covers[slot.factor], message)
			case coverPayment:
				s.toPayment(n, &n.Covers[slot.factor], slot.option, message)
			case coverRank:
				s.toRank(n, &n.Covers[slot.factor], slot.option, message)
			}
		}
		add(belief, message)
	}
	s.sincePoll += len(slots) * len(belief)
	if s.sincePoll > pollCells {
		s.sincePoll = 0
		s.halted = s.halted || s.stopped()
	}
	return belief
}

// note tells a cover that one of its messages has changed.
func (s *Solver) note(n *node, slot *slot) {
	switch slot.kind {
	case coverVar:
		s.noteCovered(n, &n.Covers[slot.factor])
	case coverPayment:
		s.notePayment(n, &n.Covers[slot.factor], &n.Payments[slot.option])
	case coverRank:
		n.noteRankOffers(&n.Payments[slot.option])
		n.valueSteps(&n.Payments[slot.option])
	}
}

// pass visits every variable once, hands its belief on to the factors ahead, and
// returns the bound. Passes must alternate in direction.
//
// A message only moves worth between a factor and a variable, so no solution's total changes.
// Each is the most that its factor can add at that time, which leaves the factor at 0 or less.
// The sum of the variables' highest beliefs therefore bounds every solution.
//
// After a node's first pass the bound is known at every step, and with it the
// bound for each single time: given lo and hi, pass then drops the times that
// cannot reach the cutoff, and returns as soon as none can.
func (s *Solver) pass(n *node, ahead side, cutoff float64, lo, hi []int32) float64 {
	s.work += int64(n.cells)
	bound := n.constant
	for i := range n.vars {
		bound += n.vars[i].top
	}
	for i := range n.vars {
		v := n.visit(i, ahead)
		belief := s.gather(n, v, ahead)
		top := peak(belief)
		bound += top - v.top
		v.top = top
		if s.halted {
			return -minusInf
		}
		if lo != nil {
			if bound < cutoff {
				return bound
			}
			// A time whose belief is some way below the top has a bound that much lower.
			first, last := span(belief, top-(bound-cutoff))
			lo[v.id] = max(lo[v.id], v.lo+first)
			hi[v.id] = min(hi[v.id], v.lo+last)
		}

		slots := n.slots[v.first:v.end]
		for k := range slots {
			if slot := &slots[k]; slot.sides&ahead != 0 {
				message := n.table(slot.at, v.size)
				vector.Set(message, message, 1, belief, -v.share, v.share*top)
				s.note(n, slot)
			}
		}
	}
	return bound
}

// span finds the first and last entries that reach a level, which one must.
func span(table []float64, level float64) (first, last int32) {
	last = int32(len(table) - 1)
	for first < last && table[first] < level {
		first++
	}
	for last > first && table[last] < level {
		last--
	}
	return first, last
}
