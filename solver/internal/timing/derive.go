package timing

import "slices"

// derive makes n the parent cut down to the propagated windows lo and hi, with
// the parent's messages. A nil parent means the model, with no messages yet.
func (s *Solver) derive(n, parent *node, lo, hi []int32) {
	n.lo = append(n.lo[:0], lo...)
	n.hi = append(n.hi[:0], hi...)
	n.position = slices.Grow(n.position[:0], len(lo))[:len(lo)]
	for v := range n.position {
		n.position[v] = -1
	}
	factors := &s.model.Factors
	if parent == nil {
		n.empty(factors, len(lo), 0, s.model.sizeWithin(lo, hi))
		s.rootVariables(n)
	} else {
		factors = &parent.Factors
		n.empty(factors, len(parent.vars), len(parent.steps), len(parent.data))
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
	n.constant = 0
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
	s.slopes = append(s.slopes[:0], make([]float64, len(n.lo))...)
	for _, c := range s.model.Curves {
		table := s.scratch[:n.size(c.Var)]
		for i := range table {
			table[i] = c.Worth(n.lo[c.Var] + int32(i))
		}
		n.fold(c.Var, table)
		s.slopes[c.Var] += (slices.Max(table) - slices.Min(table)) / float64(len(table))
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
	widest := n.hi[a.Head] - n.lo[a.Tail]
	narrowest := n.lo[a.Head] - n.hi[a.Tail]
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
		a.tailAt = n.inherit(parent, a.Tail, old.tailAt)
		a.headAt = n.inherit(parent, a.Head, old.headAt)
		n.Arcs = append(n.Arcs, a)
	}
}
