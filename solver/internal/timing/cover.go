package timing

// A cover keeps a summary of each of its messages (the running maxima, and each
// payment's tops and value), so that one message costs a sweep of one window, not
// of all. A variable's offer is the negation of its message.

// noteCover summarises all of a cover's messages.
func (s *Solver) noteCover(n *node, c *Cover) {
	if c.at != fixedAt {
		risingMaxima(n.table(c.maximaAt, c.size), n.table(c.at, c.size), 0)
	}
	for k := c.First; k < c.End; k++ {
		p := &n.Payments[k]
		if p.ranked() {
			n.noteRankOffers(p)
		}
		s.notePayment(n, c, p)
	}
}

// noteCovered summarises a change to the message of the cover's own variable.
func (s *Solver) noteCovered(n *node, c *Cover) {
	risingMaxima(n.table(c.maximaAt, c.size), n.table(c.at, c.size), 0)
	for k := c.First; k < c.End; k++ {
		if p := &n.Payments[k]; p.Gap != Always {
			s.valuePayment(n, c, p)
		}
	}
}

// notePayment summarises a change to the message of a payment's variable.
func (s *Solver) notePayment(n *node, c *Cover, p *Payment) {
	p.top = -least(n.table(p.at, n.size(p.Var)))
	s.valuePayment(n, c, p)
}

func (s *Solver) valuePayment(n *node, c *Cover, p *Payment) {
	if !p.ranked() {
		p.value = s.bestFit(n, c, p, p.Gap) - p.top
		return
	}
	for i := p.firstStep; i < p.endStep; i++ {
		step := &n.steps[i]
		step.best = s.bestFit(n, c, p, step.gap)
	}
	n.valueSteps(p)
}

// split divides a payment's window: before first it never fits with the gap, and
// from sure on it always does. maxima pairs with the times in between.
func (n *node) split(c *Cover, p *Payment, gap int32) (first, sure int, maxima []float64) {
	if gap == Always {
		return 0, 0, nil
	}
	size, offset := int(n.size(p.Var)), int(n.lo[c.Var]+gap-n.lo[p.Var])
	first = max(0, offset)
	sure = max(first, min(size, offset+int(c.size)-1))
	return first, sure, n.table(c.maximaAt, c.size)[min(first-offset, int(c.size)):][:sure-first]
}

// coveredTop is the most that the cover's own variable offers it.
func (n *node) coveredTop(c *Cover) float64 { return n.data[c.maximaAt+c.size-1] }

// bestFit is the most that a payment is worth with the offers of its variable and,
// unless it always fits, the cover's own.
func (s *Solver) bestFit(n *node, c *Cover, p *Payment, gap int32) float64 {
	message := n.table(p.at, n.size(p.Var))
	discount := s.discount[n.lo[p.Var]:][:len(message)]
	first, sure, maxima := n.split(c, p, gap)
	best := bestWorth(p.Weight, discount[sure:], message[sure:])
	if gap == Always {
		return best
	}
	best += n.coveredTop(c)
	message, discount = message[first:][:len(maxima)], discount[first:][:len(maxima)]
	for i, offer := range maxima {
		if v := p.Weight*discount[i] - message[i] + offer; v > best {
			best = v
		}
	}
	return best
}

// rivals sums the tops of all payments but one, and adds that to their best value.
func (s *Solver) rivals(n *node, c *Cover, option int32) (tops, best float64) {
	best = s.forbidden
	for k := c.First; k < c.End; k++ {
		if k == option {
			continue
		}
		other := &n.Payments[k]
		value := other.value
		if other.Gap == Always {
			value += n.coveredTop(c)
		}
		if tops += other.top + other.rankTop; value > best {
			best = value
		}
	}
	return tops, best + tops
}

// toPayment writes a cover's max-marginal for one payment, without that
// variable's own offer.
func (s *Solver) toPayment(n *node, c *Cover, option int32, out []float64) {
	p := &n.Payments[option]
	tops, rival := s.rivals(n, c, option)
	fill(out, rival+p.rankTop)
	if !p.ranked() {
		s.raisePayment(n, c, p, p.Gap, tops, out)
	}
	for _, step := range n.steps[p.firstStep:p.endStep] {
		s.raisePayment(n, c, p, step.gap, tops+step.offer, out)
	}
}

func (s *Solver) raisePayment(n *node, c *Cover, p *Payment, gap int32, base float64, out []float64) {
	discount, weight := s.discount[n.lo[p.Var]:][:len(out)], p.Weight
	first, sure, maxima := n.split(c, p, gap)
	between, betweenDiscount := out[first:][:len(maxima)], discount[first:][:len(maxima)]
	for i, offer := range maxima {
		if v := weight*betweenDiscount[i] + offer + base; v > between[i] {
			between[i] = v
		}
	}
	// From here on the worth only falls, as does every entry already in out.
	base += n.coveredTop(c)
	for i, floor := sure, out[len(out)-1]; i < len(out); i++ {
		v := weight*discount[i] + base
		if v > out[i] {
			out[i] = v
		} else if v <= floor && !p.ranked() {
			break
		}
	}
}

// toCovered writes a cover's max-marginal for its own variable, without that
// variable's offer.
func (s *Solver) toCovered(n *node, c *Cover, out []float64) {
	payments := n.Payments[c.First:c.End]
	tops, assured := 0.0, minusInf
	for k := range payments {
		p := &payments[k]
		if tops += p.top + p.rankTop; p.Gap == Always && p.value > assured {
			assured = p.value
		}
	}
	fill(out, max(assured, s.forbidden)+tops)
	for k := range payments {
		p := &payments[k]
		if p.Gap != Always && !p.ranked() {
			s.raiseCovered(n, c, p, p.Gap, tops-p.top, out)
		}
		for _, step := range n.steps[p.firstStep:p.endStep] {
			s.raiseCovered(n, c, p, step.gap, tops-p.top-p.rankTop+step.offer, out)
		}
	}
}

func (s *Solver) raiseCovered(n *node, c *Cover, p *Payment, gap int32, base float64, out []float64) {
	in := n.table(p.at, n.size(p.Var))
	discount, weight := s.discount[n.lo[p.Var]:][:len(in)], p.Weight
	shift := int(n.lo[c.Var] + gap - n.lo[p.Var]) // out[i] is covered by in[i+shift:]
	j := min(len(in), max(0, len(out)+shift))
	best := bestWorth(weight, discount[j:], in[j:])
	for i := min(len(out), len(in)-shift) - 1; i >= 0; i-- {
		if j > 0 {
			j--
			if v := weight*discount[j] - in[j]; v > best {
				best = v
			}
		}
		if v := best + base; v > out[i] {
			out[i] = v
		}
	}
}
