package contractor

import (
	"math"
	"slices"
	"sort"

	"github.com/paysched/paysched/solver/internal/timing"
)

// Welfare bounds the sum of both parties' NPVs, which is the discounted return
// less the discounted costs, and so does not depend on the payments. Whatever the
// contractor is sure to get therefore bounds what is left for the client.
type Welfare struct {
	// steps have rising finish times, the last being the deadline.
	steps []welfareStep
	// from[i] bounds the welfare of schedules that finish at earliest+i or later.
	from     []float64
	earliest int32
}

type welfareStep struct {
	finish int32
	// hi holds the latest times that allow this finish.
	hi []int32
}

// NewWelfare finds the least cost for a number of finish times: each of the first
// few, then ever further apart. Each search gets the given effort; its bound is
// valid however it ends.
func (s *Solver) NewWelfare(effort int64) *Welfare {
	const consecutive = 12
	net := s.net
	w := &Welfare{earliest: s.costs.Lo[s.end()]}
	for finish, done := w.earliest, w.earliest-1; done < net.Deadline; {
		if s.stopped() || !s.Provable() {
			finish = net.Deadline
		}
		model := s.costs
		model.Hi = slices.Clone(model.Hi)
		model.Hi[s.end()] = finish
		cost := math.Inf(1)
		if finish == net.Deadline || timing.Propagate(model.Arcs, slices.Clone(model.Lo), model.Hi) {
			cost = s.boundCost(&model, effort)
			w.steps = append(w.steps, welfareStep{finish, model.Hi})
		}
		for done < finish {
			done++
			w.from = append(w.from, net.Return*net.Discount[done]-cost)
		}
		finish = min(net.Deadline, finish+1+max(0, finish-w.earliest-consecutive))
	}
	for i := len(w.from) - 2; i >= 0; i-- {
		w.from[i] = max(w.from[i], w.from[i+1])
	}
	return w
}

// Most is a welfare that no schedule exceeds.
func (w *Welfare) Most() float64 { return w.from[0] }

// LatestFinish is a time after which no schedule finishes with more welfare than need.
func (w *Welfare) LatestFinish(need float64) int32 {
	return w.earliest - 1 + int32(sort.Search(len(w.from), func(i int) bool { return w.from[i] <= need }))
}

// windows returns latest times that hold for every schedule with more welfare
// than need, or nil if there can be none.
func (w *Welfare) windows(need float64) (hi []int32) {
	latest := w.LatestFinish(need)
	if latest < w.earliest {
		return nil
	}
	return w.steps[sort.Search(len(w.steps), func(i int) bool { return w.steps[i].finish >= latest })].hi
}

func (s *Solver) boundCost(model *timing.Model, effort int64) float64 {
	rough := s.leastCost(model.Lo, model.Hi)
	if size := model.Size(); int64(size)*4 > effort || s.stopped() {
		return rough
	}
	goal := &cheapest{Solver: s, cost: math.Inf(1), rough: rough}
	goal.Offer(model.Hi)
	outcome := s.engine.Solve(model, goal, effort)
	s.work += outcome.Work
	return max(rough, -max(outcome.Bound, goal.Cutoff()))
}

// cheapest is the goal of a search for the least discounted cost.
type cheapest struct {
	*Solver
	cost, rough float64
}

func (c *cheapest) Offer(times []int32) {
	if c.schedule(times, c.trial) {
		c.cost = min(c.cost, c.net.PresentCost(c.trial))
	}
}

func (c *cheapest) Cutoff() float64 { return -c.cost + slackShare*c.net.Tolerance }

func (c *cheapest) Narrow(_, _ []int32) {}

func (c *cheapest) Settled(float64, []int32, []int32) bool { return -c.rough < c.Cutoff() }
