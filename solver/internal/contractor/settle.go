package contractor

import (
	"math"
	"slices"

	"github.com/paysched/paysched/solver/internal/timing"
)

// settle returns feasible times bettered by one sweep from the end, until the next
// call. It leaves the payments where they are and puts every other variable, or both
// ends of a rigid activity, at its best time given the rest: as late as it can be, or
// just in time for a payment.
func (s *Solver) settle(feasible []int32) []int32 {
	s.settled = append(s.settled[:0], feasible[:len(s.eventOf)]...)
	times := s.settled
	s.notePayments(times)
	for v := s.end() - 1; v > 0; v-- {
		if own := s.exactInto(v); own != nil {
			s.settleActivity(times, own)
			v--
		} else if !s.pays(v) {
			s.settleVariable(times, v)
		}
	}
	s.work += int64(16 * len(times))
	return times
}

// notePayments lists the times of the payments, the end's last.
func (s *Solver) notePayments(times []int32) {
	s.paidAt = s.paidAt[:0]
	for _, event := range s.set {
		s.paidAt = append(s.paidAt, times[s.varOf[event]])
	}
	slices.Sort(s.paidAt)
	s.paidAt = append(s.paidAt, times[s.end()])
}

func (s *Solver) pays(v int32) bool { return s.set.Has(s.eventOf[v]) }

// exactInto returns the arc of the rigid activity that a variable finishes, if any.
func (p *Problem) exactInto(v int32) *timing.Arc {
	if in := p.into[v]; len(in) > 0 && in[len(in)-1].Exact {
		return in[len(in)-1]
	}
	return nil
}

// room is the span in which a variable can move alone, leaving exact arcs aside.
func (s *Solver) room(times []int32, v int32) (first, last int32) {
	if s.pays(v) {
		return times[v], times[v]
	}
	first, last = s.costs.Lo[v], s.costs.Hi[v]
	for _, a := range s.into[v] {
		if !a.Exact {
			first = max(first, times[a.Tail]+a.Choices[len(a.Choices)-1].Lag)
		}
	}
	for _, a := range s.outOf[v] {
		if !a.Exact {
			last = min(last, times[a.Head]-a.Choices[len(a.Choices)-1].Lag)
		}
	}
	return first, last
}

// worth is what a variable's own costs and earned value come to at a time.
func (s *Solver) worth(v, t int32) float64 {
	k, _ := slices.BinarySearch(s.paidAt, t)
	paidAt := s.paidAt[min(k, len(s.paidAt)-1)]
	return s.costs.Weights[v]*s.net.Discount[t] + s.net.Ratio*s.net.Value[s.eventOf[v]]*s.net.Discount[paidAt]
}

// goodTimes passes the last time of a span, and the payments within it.
func (s *Solver) goodTimes(first, last int32, try func(t int32)) {
	if first > last {
		return
	}
	try(last)
	for k, _ := slices.BinarySearch(s.paidAt, first); k < len(s.paidAt) && s.paidAt[k] < last; k++ {
		try(s.paidAt[k])
	}
}

func (s *Solver) settleVariable(times []int32, v int32) {
	best, top := times[v], math.Inf(-1)
	first, last := s.room(times, v)
	try := func(t int32) {
		if t < first {
			return
		}
		times[v] = t
		worth := s.worth(v, t)
		for _, arcs := range [...][]*timing.Arc{s.into[v], s.outOf[v]} {
			for _, a := range arcs {
				if len(a.Choices) > 1 {
					worth += s.arcWorth(a, times)
				}
			}
		}
		if worth > top {
			best, top = t, worth
		}
	}
	try(best)
	s.goodTimes(first, last, try)
	for _, a := range s.outOf[v] {
		for _, c := range a.Choices[:len(a.Choices)-1] {
			try(min(last, times[a.Head]-c.Lag))
		}
	}
	times[v] = best
}

// arcWorth is that of the first choice that fits, which one must.
func (s *Solver) arcWorth(a *timing.Arc, times []int32) float64 {
	c := a.Choices[a.Fitting(times)]
	return c.TailWeight*s.net.Discount[times[a.Tail]] + c.HeadWeight*s.net.Discount[times[a.Head]]
}

func (s *Solver) settleActivity(times []int32, own *timing.Arc) {
	firstStart, lastStart := s.room(times, own.Tail)
	firstFinish, lastFinish := s.room(times, own.Head)
	start, finish, top := times[own.Tail], times[own.Head], math.Inf(-1)
	for _, c := range own.Choices {
		s.goodTimes(max(firstFinish, firstStart+c.Lag), min(lastFinish, lastStart+c.Lag), func(t int32) {
			worth := s.worth(own.Head, t) + c.HeadWeight*s.net.Discount[t] + (s.costs.Weights[own.Tail]+c.TailWeight)*s.net.Discount[t-c.Lag]
			if worth > top {
				start, finish, top = t-c.Lag, t, worth
			}
		})
	}
	times[own.Tail], times[own.Head] = start, finish
}
