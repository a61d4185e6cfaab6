package timing

import "math"

// split is a way to halve a node: the variable at up to time, or after it.
type split struct {
	id, time  int32
	lateFirst bool
}

// chooseSplit picks the variable whose doubt is worth the most money. Its
// belief is level, or nearly, over the times between which the relaxation hedges.
func (s *Solver) chooseSplit(n *node, gap float64) split {
	s.weigh(n)
	best, bestScore := split{}, -1.0
	for _, tolerance := range [...]float64{gap * T.Tol, math.Inf(1)} {
		for i := range n.vars {
			v := &n.vars[i]
			belief := n.belief(v)
			first, last := span(belief, v.top-tolerance)
			if first == last {
				continue
			}
			width := float64(last - first)
			if score := s.perPeriod[i]*math.Pow(width, T.Pow) + s.perChoice[i]*T.Mode; score > bestScore {
				middle := (first + last) / 2
				best, bestScore = split{id: v.id, time: v.lo + middle, lateFirst: int32(argmax(belief)) > middle}, score
			}
		}
		if bestScore > 0 {
			break
		}
	}
	return best
}

// weigh estimates the money that hangs on each variable: for each period that it
// moves, and by the choices of its arcs.
func (s *Solver) weigh(n *node) {
	s.perPeriod = append(s.perPeriod[:0], make([]float64, len(n.vars))...)
	s.perChoice = append(s.perChoice[:0], make([]float64, len(n.vars))...)
	for i := range n.vars {
		s.perPeriod[i] = s.model.Rate * math.Abs(s.model.Weights[n.vars[i].id]) * T.Own
	}
	for i := range n.Covers {
		c := &n.Covers[i]
		for k := c.First; k < c.End; k++ {
			if p := &n.Payments[k]; p.at != fixedAt {
				s.perPeriod[n.position[p.Var]] += s.model.Rate * p.Weight / math.Pow(float64(c.End-c.First), T.Dil)
			}
		}
		if c.at != fixedAt {
			s.perPeriod[n.position[c.Var]] += s.model.Rate * n.Payments[c.First].Weight * T.Cov
		}
	}
	for i := range n.Arcs {
		a := &n.Arcs[i]
		first, last := a.Choices[0], a.Choices[len(a.Choices)-1]
		stake := math.Abs(first.TailWeight + first.HeadWeight - last.TailWeight - last.HeadWeight)
		s.perChoice[n.position[a.Tail]] += stake
		s.perChoice[n.position[a.Head]] += stake
	}
}
