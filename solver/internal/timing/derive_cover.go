package timing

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
		p.firstStep = 0
		p.endStep = 0
		p.rankTop = 0
		p.Sure = p.Sure || k == surest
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
			c.at = n.inherit(parent, c.Var, old.at)
			c.maximaAt = n.reserve(c.size)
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
			p.top = 0
			p.value = p.Weight * s.discount[n.lo[p.Var]]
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
