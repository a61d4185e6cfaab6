package timing

import "math"

// split is a way to halve a node: the variable at up to time, or after it.
type split struct {
	id, time  int32
	lateFirst bool
}

// levelShare of the gap is how far below its top a belief still counts as level.
const levelShare = 0.02

// chooseSplit picks the variable whose doubt is worth the most money. A belief is
// level over the times between which the relaxation hedges.
func (s *Solver) chooseSplit(n *node, gap float64) split {
	if lead := s.model.Lead; lead != 0 && n.size(lead) > 1 {
		v := &n.vars[n.position[lead]]
		middle := (v.size - 1) / 2
		return split{id: lead, time: v.lo + middle, lateFirst: int32(argmax(n.belief(v))) > middle}
	}
	s.weigh(n)
	if math.IsInf(gap, 1) {
		gap = -s.forbidden / 1000
	}
	best, bestScore := split{}, -1.0
	for _, tolerance := range [...]float64{gap * levelShare, math.Inf(1)} {
		for i := range n.vars {
			v := &n.vars[i]
			belief := n.belief(v)
			first, last := span(belief, v.top-tolerance)
			score := s.perStep[i]*math.Sqrt(float64(last-first)) + s.perChoice[i]
			if s.dive != nil {
				score *= 1 + s.dive.Random.Float64()
			}
			if first < last && score > bestScore {
				middle := (first + last) / 2
				best = split{id: v.id, time: v.lo + middle, lateFirst: int32(argmax(belief)) > middle}
				bestScore = score
			}
		}
		if bestScore > 0 {
			break
		}
	}
	return best
}

// Fixing the payments makes the relaxation nearly exact, so all else counts for
// much less in the choice of a split.
const (
	ownWeight     = 0.01
	coveredWeight = 0.02
	choiceWeight  = 0.03
)

// weigh estimates the money that hangs on each variable: for each step that it
// moves, and by the choices of its arcs.
func (s *Solver) weigh(n *node) {
	rate := s.model.Rate
	s.perStep = append(s.perStep[:0], make([]float64, len(n.vars))...)
	s.perChoice = append(s.perChoice[:0], make([]float64, len(n.vars))...)
	for i := range n.vars {
		s.perStep[i] = ownWeight * (rate*math.Abs(s.model.Weights[n.vars[i].id]) + s.slopes[n.vars[i].id])
	}
	for i := range n.Covers {
		c := &n.Covers[i]
		for k := c.First; k < c.End; k++ {
			p := &n.Payments[k]
			stake := rate * p.Weight / math.Sqrt(float64(c.End-c.First))
			if p.at != fixedAt {
				s.perStep[n.position[p.Var]] += stake
			}
			if p.ranked() {
				periodsPerRank := float64(c.Steps[len(c.Steps)-1].Gap) / float64(len(c.Steps))
				s.perStep[n.position[p.Rank]] += stake * max(1, periodsPerRank)
			}
		}
		if c.at != fixedAt {
			s.perStep[n.position[c.Var]] += coveredWeight * rate * n.Payments[c.First].Weight
		}
	}
	for i := range n.Arcs {
		a := &n.Arcs[i]
		first, last := a.Choices[0], a.Choices[len(a.Choices)-1]
		stake := choiceWeight * math.Abs(first.TailWeight+first.HeadWeight-last.TailWeight-last.HeadWeight)
		s.perChoice[n.position[a.Tail]] += stake
		s.perChoice[n.position[a.Head]] += stake
	}
}
