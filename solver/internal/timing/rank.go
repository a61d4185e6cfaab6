package timing

// Rank defines variable Var as the number of a chain's variables that are not
// after variable Of.
//
// Ranks change no solution's value, only the bound. Where a chain has slack, the
// relaxation smears it over time, and one floating payment can then seem to fall
// just after every link at once. But a payment has only one rank, and that says
// how long each link must at least wait for it.
type Rank struct {
	Var, Of int32
	// Chain lists variables that the arcs keep in strictly rising order.
	Chain []int32
}

// Step says that a payment of this rank or higher is at least Gap after a cover's time.
type Step struct {
	Rank, Gap int32
}

// step is a Step within a node's windows.
type step struct {
	// It spans the rank's message from first up to end.
	first, end, gap int32
	// offer is the most that those ranks offer, and best what bestFit gives.
	offer, best float64
}

func (p *Payment) ranked() bool { return p.endStep > p.firstStep }

// syncRanks makes the windows of ranks and of times agree, and reports whether
// that shrank the window of a time. The windows must not be empty.
func syncRanks(ranks []Rank, order *Order, lo, hi []int32) (changed bool) {
	raise := func(v, t int32) {
		changed = changed || t > lo[v]
		lo[v] = max(lo[v], t)
	}
	lower := func(v, t int32) {
		changed = changed || t < hi[v]
		hi[v] = min(hi[v], t)
	}
	for _, r := range ranks {
		for lo[r.Var] <= hi[r.Var] && int(lo[r.Var]) < len(r.Chain) {
			if link := r.Chain[lo[r.Var]]; hi[link] > lo[r.Of] && order.Least(link, r.Of) < 0 {
				break
			}
			lo[r.Var]++
		}
		for lo[r.Var] <= hi[r.Var] && hi[r.Var] > 0 {
			if link := r.Chain[hi[r.Var]-1]; lo[link] <= hi[r.Of] && order.Least(r.Of, link) <= 0 {
				break
			}
			hi[r.Var]--
		}
		if lo[r.Var] > hi[r.Var] {
			return true
		}
		if rank := lo[r.Var]; rank > 0 {
			raise(r.Of, lo[r.Chain[rank-1]])
			lower(r.Chain[rank-1], hi[r.Of])
		}
		if rank := hi[r.Var]; int(rank) < len(r.Chain) {
			lower(r.Of, hi[r.Chain[rank]]-1)
			raise(r.Chain[rank], lo[r.Of]+1)
		}
	}
	return changed
}

// applyRank settles what a payment's rank says within a node's windows. It
// reports whether the payment can still fit, and clears Rank if that has no more
// to tell.
func (n *node) applyRank(c *Cover, p *Payment) (possible bool) {
	if p.Rank == 0 {
		return true
	}
	lo, hi, steps := n.lo[p.Rank], n.hi[p.Rank], c.Steps
	if hi < steps[0].Rank {
		return false
	}
	widest := p.Gap
	for _, step := range steps {
		if step.Rank <= lo {
			p.Gap = max(p.Gap, step.Gap)
		}
		if step.Rank <= hi {
			widest = max(widest, step.Gap)
		}
	}
	if lo >= steps[0].Rank && (widest == p.Gap || n.lo[p.Var] >= n.hi[c.Var]+widest) {
		p.Rank = 0
	}
	return true
}

// addSteps lists the steps of a payment that keeps its rank.
func (n *node) addSteps(c *Cover, p *Payment) {
	lo, hi := n.lo[p.Rank], n.hi[p.Rank]
	p.firstStep = int32(len(n.steps))
	for i, s := range c.Steps {
		first := max(s.Rank, lo) - lo
		end := hi + 1 - lo
		gap := max(s.Gap, p.Gap)
		if i+1 < len(c.Steps) {
			end = min(end, c.Steps[i+1].Rank-lo)
		}
		if first < end && n.lo[c.Var]+gap <= n.hi[p.Var] {
			n.steps = append(n.steps, step{first: first, end: end, gap: gap})
		}
	}
	p.endStep = int32(len(n.steps))
}

func (n *node) noteRankOffers(p *Payment) {
	message := n.table(p.rankAt, n.size(p.Rank))
	p.rankTop = bestOffer(message)
	for i := p.firstStep; i < p.endStep; i++ {
		step := &n.steps[i]
		step.offer = bestOffer(message[step.first:step.end])
	}
}

func (n *node) valueSteps(p *Payment) {
	best := minusInf
	for _, step := range n.steps[p.firstStep:p.endStep] {
		if v := step.offer + step.best; v > best {
			best = v
		}
	}
	p.value = best - p.top - p.rankTop
}

// toRank writes a cover's max-marginal for one payment's rank, without that
// variable's own offer.
func (s *Solver) toRank(n *node, c *Cover, option int32, out []float64) {
	p := &n.Payments[option]
	tops, rival := s.rivals(n, c, option)
	rival += p.top
	fill(out, rival)
	for _, step := range n.steps[p.firstStep:p.endStep] {
		if v := step.best + tops; v > rival {
			fill(out[step.first:step.end], v)
		}
	}
}
