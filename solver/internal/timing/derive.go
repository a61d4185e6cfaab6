package timing

// derive makes n the parent cut down to the propagated windows lo and hi, with
// the parent's messages. A nil parent means the model, with no messages yet.
func (s *Solver) derive(n, parent *node, lo, hi []int32) {
	n.lo, n.hi = append(n.lo[:0], lo...), append(n.hi[:0], hi...)
	n.position = append(n.position[:0], s.nowhere...)
	n.vars, n.Arcs, n.Covers, n.Payments = n.vars[:0], n.Arcs[:0], n.Covers[:0], n.Payments[:0]
	n.data, n.steps = append(n.data[:0], 0), n.steps[:0]

	factors := &s.model.Factors
	if parent == nil {
		s.rootVariables(n)
	} else {
		factors = &parent.Factors
		inheritVariables(n, parent)
	}
	for i := range factors.Arcs {
		s.deriveArc(n, parent, &factors.Arcs[i])
	}
	for i := range factors.Covers {
		c := &factors.Covers[i]
		s.deriveCover(n, parent, c, factors.Payments[c.First:c.End])
	}
	n.placeSlots()
	s.work += int64(n.cells + len(lo))
}

func (n *node) addVariable(id int32) []float64 {
	size := n.size(id)
	n.position[id] = int32(len(n.vars))
	n.vars = append(n.vars, variable{id: id, lo: n.lo[id], size: size, at: n.reserve(2 * size)})
	return n.own(&n.vars[len(n.vars)-1])
}

func (s *Solver) rootVariables(n *node) {
	n.constant = s.model.Constant
	for id, weight := range s.model.Weights {
		discount := s.discount[n.lo[id] : n.hi[id]+1]
		if len(discount) == 1 {
			n.constant += weight * discount[0]
			continue
		}
		own := n.addVariable(int32(id))[:len(discount)]
		for t, d := range discount {
			own[t] = weight * d
		}
	}
}

func inheritVariables(n, parent *node) {
	n.constant = parent.constant
	for i := range parent.vars {
		v := &parent.vars[i]
		own := parent.own(v)[n.lo[v.id]-v.lo:]
		if n.size(v.id) == 1 {
			n.constant += own[0]
		} else {
			copy(n.addVariable(v.id), own)
		}
	}
}

// inherit gives a variable a slot, with the message that the parent has at at.
func (n *node) inherit(parent *node, id, at int32) int32 {
	size := n.size(id)
	here := n.reserve(size)
	if parent == nil {
		clear(n.table(here, size))
	} else {
		copy(n.table(here, size), parent.data[at+n.lo[id]-parent.lo[id]:])
	}
	n.vars[n.position[id]].end++
	return here
}

// fold adds a table to a variable's own, or to the constant if it is fixed.
func (n *node) fold(id int32, table []float64) {
	if n.position[id] < 0 {
		n.constant += table[0]
	} else {
		add(n.own(&n.vars[n.position[id]]), table)
	}
}

func (s *Solver) foldWeight(n *node, id int32, weight float64) {
	if weight == 0 {
		return
	}
	discount := s.discount[n.lo[id] : n.hi[id]+1]
	if len(discount) == 1 {
		n.constant += weight * discount[0]
		return
	}
	own := n.own(&n.vars[n.position[id]])[:len(discount)]
	for t, d := range discount {
		own[t] += weight * d
	}
}

func (s *Solver) deriveArc(n, parent *node, old *Arc) {
	a := Arc{Tail: old.Tail, Head: old.Head, Exact: old.Exact, Choices: old.Choices}
	widest, narrowest := n.hi[a.Head]-n.lo[a.Tail], n.lo[a.Head]-n.hi[a.Tail]
	for len(a.Choices) > 1 && a.Choices[0].Lag > widest {
		a.Choices = a.Choices[1:]
	}
	if !a.Exact {
		if best := &a.Choices[0]; best.Lag <= narrowest {
			s.foldWeight(n, a.Tail, best.TailWeight)
			s.foldWeight(n, a.Head, best.HeadWeight)
			return
		}
		for len(a.Choices) > 1 && a.Choices[len(a.Choices)-2].Lag <= narrowest {
			a.Choices = a.Choices[:len(a.Choices)-1]
		}
	}
	switch {
	case n.position[a.Tail] < 0:
		table := s.scratch[:n.size(a.Head)]
		s.toHead(n, &a, table)
		n.fold(a.Head, table)
	case n.position[a.Head] < 0:
		table := s.scratch[:n.size(a.Tail)]
		s.toTail(n, &a, table)
		n.fold(a.Tail, table)
	default:
		a.tailAt, a.headAt = n.inherit(parent, a.Tail, old.tailAt), n.inherit(parent, a.Head, old.headAt)
		n.Arcs = append(n.Arcs, a)
	}
}

func (s *Solver) deriveCover(n, parent *node, old *Cover, payments []Payment) {
	c := Cover{Var: old.Var, Steps: old.Steps, First: int32(len(n.Payments)), size: 1}
	first, last := n.lo[c.Var], n.hi[c.Var]

	// A payment stays only if it can beat the surest one.
	surest, assured := 0, minusInf
	for k := range payments {
		if p := &payments[k]; p.Sure || n.lo[p.Var] >= last+p.Gap {
			if worth := p.Weight * s.discount[n.hi[p.Var]]; worth > assured {
				surest, assured = k, worth
			}
		}
	}
	open, hasSay, ranked := 0, false, false
	for k := range payments {
		p := payments[k]
		p.firstStep, p.endStep, p.rankTop, p.Sure = 0, 0, 0, p.Sure || k == surest
		possible := n.applyRank(&c, &p)
		earliest := max(n.lo[p.Var], first+p.Gap)
		if k != surest && (!possible || earliest > n.hi[p.Var] || p.Weight*s.discount[earliest] <= assured) {
			continue
		}
		if p.Rank == 0 && n.lo[p.Var] >= last+p.Gap {
			p.Gap = Always
		} else if first < last {
			hasSay = true
		}
		if n.position[p.Var] < 0 {
			p.at = fixedAt
		} else {
			open++
		}
		ranked = ranked || p.Rank != 0
		n.Payments = append(n.Payments, p)
	}
	c.End = int32(len(n.Payments))
	kept := n.Payments[c.First:]

	switch {
	case len(kept) == 1:
		s.foldWeight(n, kept[0].Var, kept[0].Weight)
	case !ranked && (open == 0 || (open == 1 && !hasSay)):
		s.foldCover(n, &c, open)
	default:
		for k := range kept {
			p := &kept[k]
			if n.position[p.Var] >= 0 {
				p.at = n.inherit(parent, p.Var, p.at)
			}
			if p.Rank != 0 {
				p.rankAt = n.inherit(parent, p.Rank, p.rankAt)
				n.addSteps(&c, p)
			}
		}
		if hasSay {
			c.size = n.size(c.Var)
			c.at, c.maximaAt = n.inherit(parent, c.Var, old.at), n.reserve(c.size)
		}
		n.Covers = append(n.Covers, c)
		s.noteCover(n, &c)
		return
	}
	n.Payments = n.Payments[:c.First]
}

// foldCover folds away a cover in which at most one variable is open.
func (s *Solver) foldCover(n *node, c *Cover, openPayments int) {
	open := int32(-1)
	for k := c.First; k < c.End; k++ {
		if p := &n.Payments[k]; n.position[p.Var] >= 0 {
			open, p.top = k, 0
		} else {
			p.top, p.value = 0, p.Weight*s.discount[n.lo[p.Var]]
		}
	}
	if openPayments == 1 {
		id := n.Payments[open].Var
		table := s.scratch[:n.size(id)]
		s.toPayment(n, c, open, table)
		n.fold(id, table)
		return
	}
	table := s.scratch[:n.size(c.Var)]
	s.toCovered(n, c, table)
	n.fold(c.Var, table)
}

