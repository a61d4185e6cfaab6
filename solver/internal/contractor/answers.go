package contractor

import (
	"math"
	"slices"

	"github.com/paysched/paysched/solver/internal/network"
)

// answer is a schedule with both parties' NPVs.
type answer struct {
	schedule           network.Schedule
	client, contractor float64
}

// answers is the goal of a search for the contractor's response: the highest
// contractor NPV and, among schedules within the tolerance of it, the client's best.
type answers struct {
	*Solver
	// test, if it has a Welfare, rules out more; it is empty in a full search.
	test Test
	// top is the highest contractor NPV seen.
	top float64
	// tied holds the schedules within the tolerance of top that no other beats
	// for both parties, the client's best first.
	tied []answer
	// settledFor is the highest client NPV on whose account ties were passed over.
	settledFor float64
}

const (
	// slackShare of the tolerance is how far a bound may stay above the best
	// schedule for that to count as proven. Bounds only converge, and round.
	slackShare = 1.0 / 16
	// clientTies is the difference in client NPV, in tolerances, that is not
	// worth a search among the contractor's ties.
	clientTies = 2
)

func (a *answers) reset(test Test) {
	a.test, a.top, a.settledFor, a.tied = test, math.Inf(-1), math.Inf(-1), a.tied[:0]
}

func (a *answers) Cutoff() float64 { return max(a.test.Least, a.top) - a.net.Tolerance }

func (a *answers) Offer(times []int32) {
	client, contractor, feasible := a.evaluate(times)
	if !feasible {
		return
	}
	a.keep(client, contractor) // as it is, for the case that it ties
	if client, contractor, feasible = a.evaluate(a.settle(times)); feasible {
		a.keep(client, contractor)
	}
}

// evaluate values the variables' times, and leaves their schedule in trial.
func (s *Solver) evaluate(times []int32) (client, contractor float64, feasible bool) {
	if s.work += int64(4*len(s.trial.Times) + len(s.net.Links)); !s.schedule(times, s.trial) {
		return 0, 0, false
	}
	received := s.received(times)
	return s.net.Return*s.net.Discount[s.trial.Finish()] - received, received - s.net.PresentCost(s.trial), true
}

// keep takes in the schedule in trial.
func (a *answers) keep(client, contractor float64) {
	if contractor < a.top-a.net.Tolerance ||
		slices.ContainsFunc(a.tied, func(t answer) bool { return t.contractor >= contractor && t.client >= client }) {
		return
	}
	a.top = max(a.top, contractor)
	a.tied = slices.DeleteFunc(a.tied, func(t answer) bool {
		return t.contractor < a.top-a.net.Tolerance || (t.contractor <= contractor && t.client <= client)
	})
	place := 0
	for place < len(a.tied) && a.tied[place].client > client {
		place++
	}
	a.tied = slices.Insert(a.tied, place, answer{a.trial.Clone(), client, contractor})
}

// received is the present value of the payments, without allocating.
func (s *Solver) received(times []int32) float64 {
	s.notePayments(times)
	net, paidAt, finish := s.net, s.paidAt, times[s.end()]
	covered := 0.0
	for _, e := range s.values {
		k, _ := slices.BinarySearch(paidAt, times[e.variable])
		covered += e.value * net.Discount[paidAt[k]]
	}
	return net.Ratio*covered + (1-net.Ratio)*net.Price*net.Discount[finish]
}

func (a *answers) Narrow(lo, hi []int32) {
	if a.test.Welfare != nil {
		hi[a.end()] = min(hi[a.end()], a.test.Welfare.LatestFinish(a.test.Need(a.Cutoff())))
	}
}

func (a *answers) Settled(bound float64, lo, hi []int32) bool {
	tolerance := a.net.Tolerance
	onlyTies := bound <= a.top+slackShare*tolerance
	if onlyTies && a.net.Rate == 0 {
		return true // every schedule gives the client the same
	}
	if !onlyTies && a.test.Welfare == nil {
		return false
	}
	welfare := a.net.Return*a.net.Discount[lo[a.end()]] - a.leastCost(lo, hi)
	if a.test.Welfare != nil && welfare <= a.test.Need(a.Cutoff()) {
		return true
	}
	if onlyTies && welfare-a.Cutoff() <= a.tied[0].client+clientTies*tolerance {
		a.settledFor = max(a.settledFor, a.tied[0].client)
		return true
	}
	return false
}

// leastCost bounds from below the discounted cost of schedules within windows.
func (p *Problem) leastCost(lo, hi []int32) float64 {
	discount, gain := p.net.Discount, 0.0
	for v, weight := range p.costs.Weights {
		gain += weight * discount[hi[v]]
	}
	for i := range p.costs.Arcs {
		a := &p.costs.Arcs[i]
		if len(a.Choices) == 1 {
			continue
		}
		best := math.Inf(-1)
		for _, c := range a.Choices {
			if c.Lag <= hi[a.Head]-lo[a.Tail] && (!a.Exact || c.Lag >= lo[a.Head]-hi[a.Tail]) {
				best = max(best, c.TailWeight*discount[hi[a.Tail]]+c.HeadWeight*discount[hi[a.Head]])
			}
		}
		gain += best
	}
	return -gain
}
