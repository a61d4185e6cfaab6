package timing

import "math"

// split is a way to halve a node: the variable at up to time, or after it.
type split struct {
	id, time  int32
	lateFirst bool
}

// record is how splitting one variable has paid so far.
type record struct {
	gain, splits float64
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
			r := s.records[v.id]
			score := math.Pow(s.perStep[i]*math.Pow(float64(last-first), T.Pow)+s.perChoice[i]*T.Mode, T.Base) * math.Pow((r.gain+T.Prior*T.PriorN)/(r.splits+T.PriorN), T.Ps)
			if score > bestScore {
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

// learn notes the shares of the gap that the two halves of a split have closed.
func (s *Solver) learn(id int32, closed [2]float64) {
	r := &s.records[id]
	r.gain, r.splits = r.gain*T.Decay+math.Sqrt((closed[0]+T.Eps)*(closed[1]+T.Eps)), r.splits*T.Decay+1
}

// weigh estimates the money that hangs on each variable: for each step that it
// moves, and by the choices of its arcs.
func (s *Solver) weigh(n *node) {
	s.perStep = append(s.perStep[:0], make([]float64, len(n.vars))...)
	s.perChoice = append(s.perChoice[:0], make([]float64, len(n.vars))...)
	for i := range n.vars {
		s.perStep[i] = s.model.Rate * math.Abs(s.model.Weights[n.vars[i].id]) * T.Own
	}
	for i := range n.Covers {
		c := &n.Covers[i]
		for k := c.First; k < c.End; k++ {
			p := &n.Payments[k]
			stake := s.model.Rate * p.Weight / math.Pow(float64(c.End-c.First), T.Dil)
			if p.at != fixedAt {
				s.perStep[n.position[p.Var]] += stake
			}
			if p.ranked() {
				last := c.Steps[len(c.Steps)-1]
				s.perStep[n.position[p.Rank]] += stake * T.RankW * max(1, float64(last.Gap)/float64(len(c.Steps)))
			}
		}
		if c.at != fixedAt {
			s.perStep[n.position[c.Var]] += s.model.Rate * n.Payments[c.First].Weight * T.Cov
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
