package contractor

import (
	"slices"

	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/timing"
)

// modelFor builds the contractor's NPV under a payment set, within windows that
// it keeps. The model lasts until the next call.
func (s *Solver) modelFor(set network.Set, lo, hi []int32) *timing.Model {
	m, net := &s.model, s.net
	m.Discount, m.Rate, m.Arcs, m.Lo, m.Hi = net.Discount, net.Rate, s.costs.Arcs, lo, hi
	m.Weights = append(m.Weights[:0], s.costs.Weights...)
	m.Covers, m.Payments = m.Covers[:0], m.Payments[:0]
	if net.Rate == 0 || net.Ratio == 0 {
		m.Weights[s.end()] += net.Price
		return m
	}
	m.Weights[s.end()] += (1 - net.Ratio) * net.Price

	s.payers = s.payers[:0]
	for _, event := range set {
		s.payers = append(s.payers, s.varOf[event])
	}
	s.payers = append(s.payers, s.end())
	for _, e := range s.values {
		s.addCover(e.variable, net.Ratio*e.value)
	}
	return m
}

// addCover pays a sum at the first payment that is not before a variable.
func (s *Solver) addCover(covered int32, weight float64) {
	m := &s.model
	if _, pays := slices.BinarySearch(s.payers, covered); pays {
		m.Weights[covered] += weight
		return
	}
	lo, hi, first := m.Lo, m.Hi, len(m.Payments)
candidates:
	for _, payer := range s.payers {
		if hi[payer] < lo[covered] || s.order.least(payer, covered) > 0 {
			continue
		}
		for k := first; k < len(m.Payments); k++ {
			if p := &m.Payments[k]; p.Sure && s.follows(payer, p.Var) {
				continue candidates
			}
		}
		// Without the gap that the arcs force, the relaxation could pay for a late
		// event at an early time of its own successor, and the bound would be far weaker.
		gap := max(0, s.order.least(covered, payer))
		m.Payments = append(m.Payments, timing.Payment{Var: payer, Gap: gap, Weight: weight, Sure: s.follows(payer, covered)})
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
	return later == s.end() || s.model.Lo[later] >= s.model.Hi[earlier] || s.order.least(earlier, later) >= 0
}
