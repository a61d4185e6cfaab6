package timing

import "github.com/paysched/paysched/solver/internal/vector"

// A cover keeps a summary of each of its messages (the running maxima, and each
// payment's tops and value), so that one message costs a sweep of one window, not
// of all. A variable's offer is the negation of its message.

// noteCover summarises all of a cover's messages.
func (s *Solver) noteCover(n *node, c *Cover) {
	if c.at != fixedAt {
		n.noteMaxima(c)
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
	n.noteMaxima(c)
	for k := c.First; k < c.End; k++ {
		if p := &n.Payments[k]; p.Gap != Always {
			s.valuePayment(n, c, p)
		}
	}
}

func (n *node) noteMaxima(c *Cover) {
	message := n.table(c.at, c.size)
	vector.Rising(n.table(c.maximaAt, c.size), message, -1, message, 0, minusInf)
}

// notePayment summarises a change to the message of a payment's variable.
func (s *Solver) notePayment(n *node, c *Cover, p *Payment) {
	p.top = bestOffer(n.table(p.at, n.size(p.Var)))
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
	size := int(n.size(p.Var))
	offset := int(n.lo[c.Var] + gap - n.lo[p.Var])
	first = max(0, offset)
	sure = max(first, min(size, offset+int(c.size)-1))
	return first, sure, n.table(c.maximaAt, c.size)[min(first-offset, int(c.size)):][:sure-first]
}

// coveredTop is the most that the cover's own variable offers it.
func (n *node) coveredTop(c *Cover) float64 { return n.data[c.maximaAt+c.size-1] }

// bestFit is the most that a payment is worth with the offers of its variable and,
// unless it always fits, the cover's own.
func (s *Solver) bestFit(n *node, c *Cover, p *Payment, gap int32) float64 {
	w := s.worths(n, p.Var, p.at, p.Weight)
	first, sure, maxima := n.split(c, p, gap)
	best := vector.Max(w.message[sure:], -1, w.discount[sure:], w.weight, minusInf)
	if gap == Always {
		return best
	}
	best += n.coveredTop(c)
	if len(maxima) > 0 {
		offers := s.maxima[:len(maxima)]
		vector.Set(offers, maxima, 1, w.message[first:], -1, 0)
		best = vector.Max(offers, 1, w.discount[first:], w.weight, best)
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
		tops += other.top + other.rankTop
		if value > best {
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
	discount := s.discount[n.lo[p.Var]:][:len(out)]
	first, sure, maxima := n.split(c, p, gap)
	if len(maxima) > 0 {
		vector.Raise(out[first:], maxima, 1, discount[first:], p.Weight, base)
	}
	if sure < len(out) {
		vector.Raise(out[sure:], discount[sure:], p.Weight, discount[sure:], 0, base+n.coveredTop(c))
	}
}

// toCovered writes a cover's max-marginal for its own variable, without that
// variable's offer.
func (s *Solver) toCovered(n *node, c *Cover, out []float64) {
	payments := n.Payments[c.First:c.End]
	tops, assured := 0.0, minusInf
	for k := range payments {
		p := &payments[k]
		tops += p.top + p.rankTop
		if p.Gap == Always && p.value > assured {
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
	w := s.worths(n, p.Var, p.at, p.Weight)
	shift := int(n.lo[c.Var] + gap - n.lo[p.Var]) // out[i] is covered by the entries from i+shift on
	if end := min(len(out), len(w.message)-shift); end > 0 {
		best := s.maxima[:end]
		w.falling(best, shift)
		vector.Raise(out, best, 1, best, 0, base)
	}
}
