package timing

import (
	"math"

	"github.com/paysched/paysched/solver/internal/vector"
)

const (
	// A round is a pass forward and one back. A node is split once it has had
	// leastRounds, and the last one has closed less than stallShare of its gap.
	// A model with a lead is a large one, whose nodes cost more to derive and gain longer.
	leastRounds                    = 3
	stallShare, stallShareWithLead = 0.01, 0.003
	// roundsPerRounding is how often a node is asked for a solution.
	roundsPerRounding = 5
	// shrunkShare is the size, of the present one, at which a node is derived anew.
	shrunkShare = 0.75
	maxMomentum = 0.95
)

// tighten passes messages for as long as that pays better than branching. It
// returns the bound, or -Inf if the level is done with.
func (s *Solver) tighten(l *level, bound float64) float64 {
	previous := math.Inf(1) // the bound after the round before
	stall := stallShare
	if s.model.Lead != 0 {
		stall = stallShareWithLead
	}
	streak := -1     // the rounds in a row that have lowered the bound, on this node
	rounded := false // whether a stall has had its try at a solution
	for rounds := 1; ; rounds++ {
		streak++
		n, cutoff := l.node, s.goal.Cutoff()
		if len(n.vars) == 0 {
			if n.constant >= cutoff {
				s.goal.Offer(n.lo)
			}
			return minusInf
		}
		now := s.pass(n, after, cutoff, nil, nil)
		if now >= cutoff && !s.halted {
			now = s.pass(n, before, cutoff, l.lo, l.hi)
		}
		bound = min(bound, now)
		if bound < cutoff {
			return minusInf
		}
		if s.mustHalt() {
			return bound
		}
		if now > previous {
			streak = 0
		}
		gaining := previous-now > stall*(now-cutoff)
		stalled := rounds >= leastRounds && !gaining
		previous = now
		if s.dive != nil {
			stalled = rounds >= s.dive.Rounds
		}
		if stalled && !rounded {
			s.round(n)
			// A higher cutoff makes further passes worth more.
			rounded = true
			stalled = s.goal.Cutoff() == cutoff
		} else if !stalled && rounds%roundsPerRounding == 0 {
			s.round(n)
		}
		if s.halted {
			return bound
		}
		open := s.narrow(l, &n.Factors, bound)
		switch {
		case !open:
			return minusInf
		case l.hasShrunk():
			s.derive(s.spare, n, l.lo, l.hi)
			l.node = s.spare
			s.spare = n
			streak = -1
		case stalled:
			return bound
		default:
			s.extrapolate(n, streak)
		}
	}
}

// extrapolate moves the messages on in the direction that the last round took
// them, much as Nesterov's method does. Plain passes creep along the ridges that
// hard constraints make; any messages give a valid bound, so overshooting is safe.
func (s *Solver) extrapolate(n *node, streak int) {
	if streak == 0 {
		s.previous = append(s.previous[:0], n.data...)
		return
	}
	momentum := min(maxMomentum, float64(streak)/(float64(streak)+0.5))
	vector.Set(s.previous, n.data, 1, s.previous, -1, 0)
	vector.Set(s.previous, n.data, 1, s.previous, momentum, 0)
	n.data, s.previous = s.previous, n.data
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
	return float64(is) < shrunkShare*float64(was)
}
