package game

import (
	"math"
	"slices"

	"github.com/paysched/paysched/solver/internal/timing"
)

// polisher betters schedules in a single sweep.
type polisher struct {
	*Game
	times []int32
	// paidAt lists when earned value is paid for, and ceiling the latest time of each
	// variable that delays no gate.
	paidAt, ceiling, due []int32
}

// polish returns feasible times, until the next call, that are no worse. It leaves
// the payments where they are and puts every other variable, or both ends of a rigid
// activity, at its best time given the rest: as late as it can be, or just in time
// for a payment.
func (s *polisher) polish(feasible []int32) []int32 {
	s.times = append(s.times[:0], feasible[:len(s.eventOf)]...)
	times := s.times
	s.notePayments(times)
	placed := 0
	for v := s.End() - 1; v > 0; v-- {
		placed++
		if placed%256 == 0 && s.Stopped() {
			break
		}
		if own := s.exactInto(v); own != nil {
			s.placeActivity(times, own)
			v-- // its start is placed too
		} else if !s.isPayer[v] {
			s.placeVariable(times, v)
		}
	}
	s.Work += int64(16 * len(times))
	return times
}

func (s *polisher) notePayments(times []int32) {
	s.paidAt = append(s.paidAt[:0], s.Net.Valuations...)
	s.ceiling = s.Costs.Hi
	for _, v := range s.Payers {
		s.paidAt = append(s.paidAt, times[v])
	}
	if s.PaysAtEvents() {
		slices.Sort(s.paidAt)
		s.paidAt = append(s.paidAt, times[s.End()])
	}
	if len(s.Valuer.Gates) == 0 {
		return
	}
	s.ceiling = slices.Clone(s.ceiling)
	s.due = s.WithGates(append(s.due[:0], times...))
	for k := range s.Valuer.Gates {
		s.EachGateArc(k, func(tail, lag int32) {
			if tail <= s.End() {
				s.ceiling[tail] = min(s.ceiling[tail], s.due[len(times)+k]-lag)
			}
		})
	}
}

// room is the span in which a variable can move alone, leaving exact arcs aside.
func (s *polisher) room(times []int32, v int32) (first, last int32) {
	if s.isPayer[v] {
		return times[v], times[v]
	}
	first, last = s.Costs.Lo[v], s.ceiling[v]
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
func (s *polisher) worth(v, t int32) float64 {
	worth := s.Costs.Weights[v] * s.Discount[t]
	if s.PaysAtEvents() {
		k, _ := slices.BinarySearch(s.paidAt, t)
		return worth + s.Net.Contractor.PerValue*s.Net.Value[s.eventOf[v]]*s.Discount[s.paidAt[min(k, len(s.paidAt)-1)]]
	}
	for _, c := range s.curves[v] {
		worth += c.Worth(t)
	}
	return worth
}

// goodTimes passes the last time of a span, and the payments within it.
func (s *polisher) goodTimes(first, last int32, try func(t int32)) {
	if first > last {
		return
	}
	try(last)
	from, _ := slices.BinarySearch(s.paidAt, first)
	for _, t := range s.paidAt[from:] {
		if t >= last {
			break
		}
		try(t)
	}
}

func (s *polisher) placeVariable(times []int32, v int32) {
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
func (s *polisher) arcWorth(a *timing.Arc, times []int32) float64 {
	return a.Choices[a.Fitting(times)].Worth(s.Discount, times[a.Tail], times[a.Head])
}

func (s *polisher) placeActivity(times []int32, own *timing.Arc) {
	firstStart, lastStart := s.room(times, own.Tail)
	firstFinish, lastFinish := s.room(times, own.Head)
	start := times[own.Tail]
	finish := times[own.Head]
	top := math.Inf(-1)
	for _, c := range own.Choices {
		s.goodTimes(max(firstFinish, firstStart+c.Lag), min(lastFinish, lastStart+c.Lag), func(t int32) {
			worth := s.worth(own.Head, t) + s.Costs.Weights[own.Tail]*s.Discount[t-c.Lag] + c.Worth(s.Discount, t-c.Lag, t)
			if worth > top {
				start = t - c.Lag
				finish = t
				top = worth
			}
		})
	}
	times[own.Tail], times[own.Head] = start, finish
}
