package contractor

import (
	"math"

	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/timing"
)

// Solver finds responses. It serves one goroutine.
type Solver struct {
	*Problem
	stopped func() bool
	Seed uint64
	Engine  *timing.Solver
	answers answers
	set     network.Set
	// work counts effort as package timing does.
	work int64

	model          timing.Model
	trial          network.Schedule
	payers, latest, paidAt []int32
	settled []int32
	times, lo, hi  []int32
	nearby         nearby
}

// NewSolver returns a solver whose searches end early once stopped returns true.
func (p *Problem) NewSolver(stopped func() bool) *Solver {
	s := &Solver{Problem: p, stopped: stopped, Engine: timing.NewSolver(stopped)}
	s.trial = network.Schedule{Times: make([]int32, len(p.net.Events)), Modes: make([]uint8, len(p.net.Activities))}
	s.answers.Solver, s.nearby.Solver = s, s
	return s
}

// Work is the effort spent so far. It is the same on every run.
func (s *Solver) Work() int64 { return s.work }

const (
	// directSize is the size of model up to which branch and bound finds good
	// schedules sooner than a search of neighbourhoods.
	directSize = 20_000
	// exactSize is the largest model that branch and bound takes on.
	exactSize = 4 << 20
	// rootPasses is about how many passes branch and bound needs to be of any use.
	rootPasses = 40
)

// Respond finds the contractor's response to a payment set, starting from a
// feasible schedule. If it is stopped, or spends about the given effort without a
// proof, the plan holds the best schedule found.
func (s *Solver) Respond(set network.Set, start network.Schedule, effort int64) network.Plan {
	limit := s.work + effort
	s.set = set
	s.answers.reset(Test{Least: math.Inf(-1)})
	s.times = s.variables(start, s.times)
	s.answers.Offer(s.times)

	size := s.fullSize()
	exact := size <= exactSize && (size <= directSize || int64(size)*rootPasses <= effort/2)
	switch {
	case !exact:
		s.improve(limit, int(timing.T.Idle))
	case size > directSize:
		s.improve(s.work + int64(float64(effort)*timing.T.Tau), int(timing.T.Idle))
	}
	outcome := timing.Outcome{Bound: math.Inf(1)}
	if exact {
		outcome = s.prove(s.costs.Hi, limit)
	}

	plan := s.net.NewPlan(set, s.answers.tied[0].schedule)
	plan.Proven, plan.Bound, plan.Bounded = outcome.Complete, plan.Contractor, true
	if !plan.Proven {
		plan.Bound = max(min(outcome.Bound, s.roughBound()), s.answers.top)
	}
	return plan
}

// Test describes the schedules that a Challenge looks for.
type Test struct {
	// Least is the contractor NPV that they reach.
	Least float64
	// Need gives the welfare, the sum of both NPVs, that they exceed when the
	// contractor gets at least the given NPV. It never falls as that rises. Without
	// a Welfare to bound it, it is not used.
	Need    func(contractor float64) float64
	Welfare *Welfare
}

// Challenge looks for the contractor's response only among the schedules that
// pass a test, which is much quicker than Respond. If complete, then the true
// response either fails the test or is the plan returned. The plan is unproven,
// and may be nil.
func (s *Solver) Challenge(set network.Set, test Test, effort int64) (plan *network.Plan, complete bool) {
	s.set = set
	s.answers.reset(test)
	s.hi = append(s.hi[:0], s.costs.Hi...)
	if test.Welfare != nil {
		hi, possible := test.Welfare.windows(test.Need(s.answers.Cutoff()))
		if !possible {
			return nil, true
		}
		copy(s.hi, hi)
	}
	complete = s.prove(s.hi, s.work+effort).Complete
	if len(s.answers.tied) > 0 && s.answers.top >= test.Least-s.net.Tolerance {
		plan = new(s.net.NewPlan(set, s.answers.tied[0].schedule))
	}
	return plan, complete
}

// prove runs branch and bound until the work reaches a limit.
func (s *Solver) prove(hi []int32, limit int64) timing.Outcome {
	model := s.modelFor(s.set, s.costs.Lo, hi)
	s.addRanks(model)
	for {
		outcome := s.Engine.Solve(model, &s.answers, limit-s.work)
		s.work += outcome.Work
		// Ties were passed over for a schedule that a better one may since have
		// pushed out of the tolerance; they then need another look.
		if a := &s.answers; !outcome.Complete || len(a.tied) == 0 || a.tied[0].client >= a.settledFor {
			return outcome
		}
		s.answers.settledFor = math.Inf(-1)
	}
}

// FloorOutOfReach tries to show that the contractor misses its floor even when
// every payable event pays, and so under every payment set.
func (s *Solver) FloorOutOfReach(effort int64) bool {
	const mostPairs = 1 << 22
	if !s.net.MeetsFloor(s.roughBound()) {
		return true
	}
	s.set = s.net.Payable
	if math.IsInf(s.net.Floor, -1) || len(s.values)*len(s.set) > mostPairs || s.fullSize() > exactSize {
		return false
	}
	plan, complete := s.Challenge(s.set, Test{Least: s.net.Floor}, effort)
	return complete && plan == nil
}

// LeastEffort is about what one sweep of the neighbourhoods takes.
func (p *Problem) LeastEffort() int64 { return 20_000 * int64(len(p.costs.Lo)) }

// Provable reports whether the problem is small enough for branch and bound.
func (p *Problem) Provable() bool { return p.size <= exactSize/4 }

// fullSize is the size of the model for the set in hand, if it is worth building.
func (s *Solver) fullSize() int {
	if !s.Provable() {
		return math.MaxInt32
	}
	return s.modelFor(s.set, s.costs.Lo, s.costs.Hi).Size()
}

// roughBound pays for every event at its earliest time, and lets every cost fall
// at its latest.
func (p *Problem) roughBound() float64 {
	net, lo := p.net, p.costs.Lo
	bound := (1-net.Ratio)*net.Price*net.Discount[lo[p.end()]] - p.leastCost(lo, p.costs.Hi)
	for _, e := range p.values {
		bound += net.Ratio * e.value * net.Discount[lo[e.variable]]
	}
	return bound
}
