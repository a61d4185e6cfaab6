package timing

import "math"

// tighten passes messages, there and back, for as long as that pays better than
// branching. It returns the bound, or -Inf if the level is done with.
func (s *Solver) tighten(l *level, bound float64) float64 {
	previous := math.Inf(1) // the bound after the round before
	for streak, rounds, rounded := 0, 0, false; ; streak++ {
		n, cutoff := l.node, s.goal.Cutoff()
		if len(n.vars) == 0 {
			if n.constant >= cutoff {
				s.goal.Offer(n.lo)
			}
			return minusInf
		}
		s.Passes += 2
		now := s.pass(n, l.ahead, cutoff, nil, nil)
		if now >= cutoff && !s.halted {
			now = s.pass(n, l.ahead^bothSides, cutoff, l.lo, l.hi)
		}
		if bound = min(bound, now); bound < cutoff {
			return minusInf
		}
		if s.mustHalt() {
			return bound
		}
		rounds++
		if now > previous {
			streak = 0
		}
		stalled := float64(rounds) >= T.MinP && previous-now <= T.Stall*(now-cutoff)
		if s.model.Dive { stalled = float64(rounds) >= T.DiveP }
		previous = now
		if T.Early > 0 && !stalled && rounds%int(T.Early) == 0 { s.round(n, l.ahead) }
		if stalled && !rounded {
			s.round(n, l.ahead)
			if T.Both > 0 { l.ahead ^= bothSides }
			if T.Both > 0 { s.pass(n, l.ahead^bothSides, cutoff, nil, nil); s.round(n, l.ahead); streak = 0 }
			// A higher cutoff makes further passes worth more.
			rounded, stalled = true, s.goal.Cutoff() == cutoff
		}
		switch {
		case !s.narrow(l, &n.Factors, bound):
			return minusInf
		case l.hasShrunk():
			s.derive(s.spare, n, l.lo, l.hi)
			l.node, s.spare, streak = s.spare, n, -1
		case stalled:
			return bound
		default:
			s.extrapolate(n, streak)
		}
	}
}

// extrapolate moves the messages on in the direction that the last round took
// them, by Nesterov's rule. Plain passes creep along the ridges that hard
// constraints make; any messages give a valid bound, so overshooting is harmless.
func (s *Solver) extrapolate(n *node, streak int) {
	if streak == 0 {
		s.previous = append(s.previous[:0], n.data...)
		return
	}
	momentum := min(T.Mom, float64(streak)/(float64(streak)+T.Cool))
	previous := s.previous[:len(n.data)]
	for i, now := range n.data {
		n.data[i], previous[i] = now+momentum*(now-previous[i]), now
	}
	for i := range n.Covers {
		s.noteCover(n, &n.Covers[i])
	}
	s.work += int64(n.cells / 2)
}

// hasShrunk reports whether deriving a smaller node would pay.
func (l *level) hasShrunk() bool {
	var was, is int
	for i := range l.node.vars {
		v := &l.node.vars[i]
		slots := int(v.end-v.first) + 1
		was += slots * int(v.size-1)
		is += slots * int(l.hi[v.id]-l.lo[v.id])
	}
	return float64(is) < T.Shrink*float64(was)
}
