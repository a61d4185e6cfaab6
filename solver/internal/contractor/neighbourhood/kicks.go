package neighbourhood

import (
	"cmp"
	"math"
	"slices"

	"github.com/paysched/paysched/solver/internal/timing"
)

// kick takes the search out of a local optimum, for better or worse.
type kick struct {
	// do returns the span of time that it has touched.
	do func() (first, last int32)
	// share weighs the work that it should get, descents included, and spent is
	// what it has had.
	share, spent float64
	// needs is the work that must be left for it to be of use.
	needs int64
}

// kicks lists those that suit a model of this size.
func (s *Search) kicks(size int) []kick {
	kicks := []kick{{do: s.sketch, share: 3}, {do: s.pushPayment, share: 1}, {do: s.redrawRegion, share: 1}}
	if size <= s.Tuning.Sizes.Exact {
		kicks = append(kicks, kick{do: s.replan, share: 4, needs: int64(size) * s.tuning.ReplanPasses})
	}
	return kicks
}

// mostDue returns the kick that has had the least of its share, of those for which enough work is left.
func mostDue(kicks []kick, left int64) *kick {
	due := &kicks[0]
	for i := range kicks {
		if k := &kicks[i]; k.needs <= left && k.spent/k.share < due.spent/due.share {
			due = k
		}
	}
	return due
}

// pushPayment forces a payment to a random time, pushes others out of its way,
// and lets its surroundings adapt before it may move again.
func (s *Search) pushPayment() (first, last int32) {
	payer := s.End()
	for range 2 { // the more float, the likelier
		k := s.random.IntN(len(s.Payers) + 1)
		if k < len(s.Payers) && s.float(s.Payers[k]) > s.float(payer) {
			payer = s.Payers[k]
		}
	}
	was := s.centre[payer]
	target := s.Costs.Lo[payer] + s.random.Int32N(s.float(payer)+1)

	// One end of the windows starts at the present times, and propagation pushes it.
	s.openWindows()
	lo, hi := s.lo, s.hi
	pushed := hi
	if target > was {
		pushed = lo
	}
	copy(pushed, s.centre)
	if end := s.End(); payer != end {
		lo[end], hi[end] = s.centre[end], s.centre[end]
	}
	sameModes := s.withChoices(func(a *timing.Arc) int { return a.Fitting(s.centre) })
	timing.Propagate(sameModes, lo, hi)
	target = min(max(target, lo[payer]), hi[payer])
	lo[payer], hi[payer] = target, target
	timing.Propagate(sameModes, lo, hi)
	s.leave(func() { s.consider(pushed) })

	first = min(was, target) - s.widest/8
	last = max(was, target) + s.widest/8
	s.sweep(first, last, move{radius: s.tuning.CoarseRadius, pinned: []int32{payer}})
	s.sweep(first, last, move{stride: 1, radius: s.tuning.FineRadius, pinned: []int32{payer}})
	return first, last
}

// redrawRegion replaces a large region by what a coarse relaxation of it suggests.
func (s *Search) redrawRegion() (first, last int32) {
	const radius, rounds = 16, 6
	sorted := s.sortTimes()
	size := 2*s.region + s.random.IntN(3*s.region)
	middle := s.random.IntN(len(sorted))
	mv := move{first: sorted[max(0, middle-size/2)], last: sorted[min(len(sorted)-1, middle+size/2)], radius: radius}
	mv.stride = 1 + s.widest/radius/(2+s.random.Int32N(4))
	mv.shift = s.random.IntN(3) == 0
	s.dive(s.build(mv), s.nearby, rounds)
	return mv.first, mv.last
}

// sketch starts afresh with new times for the payments. It climbs for a short while
// from their earliest times, and judges each try by the polished early schedule in
// the shortest modes. That shows which work a late payment holds back, and so which
// payments should be the late ones.
func (s *Search) sketch() (first, last int32) {
	shortest := s.withChoices(func(a *timing.Arc) int { return len(a.Choices) - 1 })
	targets := slices.Clone(s.Costs.Lo)
	targets[s.End()] = s.centre[s.End()]
	tries := min(len(s.Payers), s.tuning.MaxRelocations) * (2 + s.random.IntN(4))
	s.leave(func() {
		for ; tries > 0 && !s.spent(); tries-- {
			s.retarget(targets, shortest)
		}
	})
	return 0, s.Net.Deadline
}

// retarget gives one payment of a sketch another time, and keeps that if it gains.
func (s *Search) retarget(targets []int32, shortest []timing.Arc) {
	v := s.Payers[s.random.IntN(len(s.Payers))]
	was, before := targets[v], s.value
	targets[v] = s.Costs.Lo[v]
	anywhere := was == targets[v] || s.random.IntN(3) > 0
	if anywhere {
		targets[v] += s.random.Int32N(s.float(v) + 1)
	}
	s.openWindows()
	copy(s.lo, targets)
	s.Work += int64(8 * len(shortest))
	feasible := timing.Propagate(shortest, s.lo, s.hi)
	if feasible {
		s.consider(s.lo)
	}
	if s.value == before {
		targets[v] = was
	}
}

// replan keeps all but one or two payments near their times, and replaces the rest by what
// the relaxation of the whole project suggests. That is slow, but it sees what no region
// holds, such as crashing far ahead in order to be paid later.
func (s *Search) replan() (first, last int32) {
	const rounds = 10
	reach := 1 + s.widest/(10+s.random.Int32N(20))
	s.openWindows()
	free := s.weightyPayments(1 + s.random.IntN(2))
	for _, v := range s.Payers {
		if !slices.Contains(free, v) {
			s.lo[v] = max(s.lo[v], s.centre[v]-reach)
			s.hi[v] = min(s.hi[v], s.centre[v]+reach)
		}
	}
	timing.Propagate(s.Costs.Arcs, s.lo, s.hi)
	s.dive(s.Modeller.Within(s.lo, s.hi), everywhere{s.nearby}, rounds)
	return 0, s.Net.Deadline
}

// weightyPayments draws payers of the best schedule, the likelier the more money
// waits, and the longer, between them and the next payment.
func (s *Search) weightyPayments(count int) []int32 {
	payments := s.Net.NewLedger(s.Valuer.Set, s.Answers.Best().Schedule).Payments
	lots := make(map[int32]float64)
	for k, p := range payments[:len(s.Payers)] {
		next := payments[k+1]
		weight := math.Sqrt(max(0, p.Amount+next.Amount) * float64(next.Time-p.Time+1))
		lots[s.VarOf[p.Event]] = weight / s.random.ExpFloat64()
	}
	payers := slices.SortedStableFunc(slices.Values(s.Payers), func(a, b int32) int { return cmp.Compare(lots[b], lots[a]) })
	return payers[:min(count, len(payers))]
}

// everywhere is the goal of nearby, for a model in plain times.
type everywhere struct{ *nearby }

func (e everywhere) Offer(times []int32) { e.consider(times[:len(e.centre)]) }

func (s *Search) openWindows() {
	s.lo = append(s.lo[:0], s.Costs.Lo...)
	s.hi = append(s.hi[:0], s.Costs.Hi...)
}

// withChoices returns the arcs with one choice each.
func (s *Search) withChoices(choose func(*timing.Arc) int) []timing.Arc {
	arcs := slices.Clone(s.Costs.Arcs)
	for i := range arcs {
		k := choose(&arcs[i])
		arcs[i].Choices = arcs[i].Choices[k : k+1]
	}
	s.Work += int64(16 * len(arcs))
	return arcs
}

// dive leaves for what the relaxation of a model, if there is one, suggests.
func (s *Search) dive(model *timing.Model, goal timing.Goal, rounds int) {
	if model == nil {
		return
	}
	s.leave(func() {
		s.Work += s.engine.Dive(model, goal, timing.Dive{Rounds: rounds, Random: s.random}, s.limit-s.Work).Work
	})
}

// leave accepts the best schedule that search comes up with, however poor.
func (s *Search) leave(search func()) {
	value := s.value
	s.value = math.Inf(-1)
	search()
	if math.IsInf(s.value, -1) { // it found none
		s.value = value
	}
}
