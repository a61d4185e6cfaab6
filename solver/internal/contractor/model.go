package contractor

import (
	"cmp"
	"math"
	"slices"

	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/timing"
)

// modelFor builds the contractor's NPV under a payment set, within windows that
// it keeps. The model lasts until the next call.
func (s *Solver) modelFor(set network.Set, lo, hi []int32) *timing.Model {
	m, net := &s.model, s.net
	m.Discount, m.Rate, m.Arcs, m.Order, m.Lo, m.Hi = net.Discount, net.Rate, s.costs.Arcs, s.order, lo, hi
	m.Weights = append(m.Weights[:0], s.costs.Weights...)
	m.Covers, m.Payments, m.Ranks, s.payers = m.Covers[:0], m.Payments[:0], m.Ranks[:0], s.payers[:0]
	if net.Rate == 0 || net.Ratio == 0 {
		m.Weights[s.end()] += net.Price
		return m
	}
	m.Weights[s.end()] += (1 - net.Ratio) * net.Price

	for _, event := range set {
		s.payers = append(s.payers, s.varOf[event])
	}
	s.payers = append(s.payers, s.end())
	slices.SortStableFunc(s.payers, func(a, b int32) int { return cmp.Compare(lo[a], lo[b]) })
	s.latest = s.latest[:0]
	for k, payer := range s.payers {
		if s.latest = append(s.latest, hi[payer]); k > 0 {
			s.latest[k] = max(s.latest[k], s.latest[k-1])
		}
	}
	for _, e := range s.values {
		if set.Has(e.event) || e.variable == s.end() {
			m.Weights[e.variable] += net.Ratio * e.value
		} else {
			s.addCover(e.variable, net.Ratio*e.value)
		}
	}
	return m
}

// addCover pays a sum at the first payment that is not before a variable.
func (s *Solver) addCover(covered int32, weight float64) {
	m := &s.model
	lo, hi, first := m.Lo, m.Hi, len(m.Payments)
	paidBy := int32(math.MaxInt32)
	over, _ := slices.BinarySearch(s.latest, lo[covered])
candidates:
	for _, payer := range s.payers[over:] {
		if lo[payer] >= paidBy {
			break
		}
		if hi[payer] < lo[covered] || s.order.Least(payer, covered) > 0 {
			continue
		}
		for k := first; k < len(m.Payments); k++ {
			if p := &m.Payments[k]; p.Sure && s.follows(payer, p.Var) {
				continue candidates
			}
		}
		// Without the gap that the arcs force, the relaxation could pay for a late
		// event at an early time of its own successor, and the bound would be far weaker.
		payment := timing.Payment{Var: payer, Gap: max(0, s.order.Least(covered, payer)), Weight: weight, Sure: s.follows(payer, covered)}
		if m.Payments = append(m.Payments, payment); payment.Sure {
			paidBy = min(paidBy, hi[payer])
		}
	}
	if len(m.Payments) == first+1 {
		m.Weights[m.Payments[first].Var] += weight
		m.Payments = m.Payments[:first]
		return
	}
	m.Covers = append(m.Covers, timing.Cover{Var: covered, First: int32(first), End: int32(len(m.Payments))})
}

// follows reports whether one variable is never before another.
func (s *Solver) follows(later, earlier int32) bool {
	return later == s.end() || s.model.Lo[later] >= s.model.Hi[earlier] || s.order.Least(earlier, later) >= 0
}
