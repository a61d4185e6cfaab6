package contractor

import (
	"math"

	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/timing"
)

// Solver finds responses. It serves one goroutine, and what it returns does not
// depend on what it has solved before.
type Solver struct {
	*Problem
	stopped func() bool
	engine  *timing.Solver
	answers answers
	nearby  nearby
	set     network.Set
	// work counts effort as package timing does.
	work int64

	model                  timing.Model
	trial                  network.Schedule
	payers, latest, paidAt []int32
	times, settled, lo, hi []int32
}

// NewSolver returns a solver whose searches end early once stopped returns true.
func (p *Problem) NewSolver(stopped func() bool) *Solver {
	s := &Solver{Problem: p, stopped: stopped, engine: timing.NewSolver(stopped)}
	s.trial = network.Schedule{Times: make([]int32, len(p.net.Events)), Modes: make([]uint8, len(p.net.Activities))}
	s.answers.Solver, s.nearby.Solver = s, s
	return s
}

// Work is the effort spent so far. It is the same on every run.
func (s *Solver) Work() int64 { return s.work }

// Sizes of model.
const (
	// directSize is up to where branch and bound finds good schedules sooner than
	// a search of neighbourhoods.
	directSize = 40_000
	// exactSize is the largest that branch and bound takes on.
	exactSize = 4 << 20
	// rootPasses is about how many passes branch and bound needs to be of any use.
	rootPasses = 40
)

// Respond finds the contractor's response to a payment set, starting from a
// feasible schedule. If it is stopped, or spends about the given effort without a
// proof, the plan holds the best schedule found; another seed may find another.
func (s *Solver) Respond(set network.Set, start network.Schedule, effort int64, seed uint64) network.Plan {
	limit := s.work + effort
	s.set = set
	s.answers.reset(Test{Least: math.Inf(-1)})
	s.times = s.variables(start, s.times)
	s.answers.Offer(s.times)

	// The larger the model, the less likely a proof, and the longer the
	// neighbourhoods get before one is tried with what is left.
	size := s.fullSize()
	if size > directSize {
		reserve, excess := min(effort/4, int64(size)*rootPasses), float64(size)/directSize
		if size > exactSize || reserve < int64(size)*rootPasses {
			reserve = 0
		}
		s.improve(limit-reserve, size, int(min(1e4, excess*excess)), seed)
	}
	outcome := timing.Outcome{Bound: math.Inf(1)}
	if size <= directSize || (size <= exactSize && 2*(limit-s.work) >= int64(size)*rootPasses && !s.stopped()) {
		outcome = s.prove(s.costs.Hi, limit)
	}

	plan := s.net.NewPlan(set, s.answers.tied[0].schedule)
	plan.Proven, plan.Bound, plan.Bounded = outcome.Complete, plan.Contractor, true
	if !plan.Proven {
		plan.Bound = max(min(outcome.Bound, s.roughBound()), s.answers.top)
	}
	return plan
}

// prove runs branch and bound until the work reaches a limit.
func (s *Solver) prove(hi []int32, limit int64) timing.Outcome {
	model := s.modelFor(s.set, s.costs.Lo, hi)
	s.addRanks(model)
	for {
		outcome := s.engine.Solve(model, &s.answers, limit-s.work)
		s.work += outcome.Work
		// Ties were passed over for a schedule that a better one may since have
		// pushed out of the tolerance; they then need another look.
		if a := &s.answers; !outcome.Complete || len(a.tied) == 0 || a.tied[0].client >= a.settledFor {
			return outcome
		}
		s.answers.settledFor = math.Inf(-1)
	}
}

// Variables is the number of times that the contractor chooses.
func (p *Problem) Variables() int { return len(p.costs.Lo) }

// Window is the span of time in which an event can occur.
func (p *Problem) Window(event int32) (earliest, latest int32) {
	v := p.varOf[event]
	return p.costs.Lo[v] - p.lead[event], p.costs.Hi[v] - p.lead[event]
}

// Provable reports whether the problem is small enough for branch and bound.
func (p *Problem) Provable() bool { return p.size <= exactSize/2 }

// fullSize is the size of the model for the set in hand, if it is worth building.
func (s *Solver) fullSize() int {
	if !s.Provable() || len(s.values)*len(s.set) > exactSize {
		return math.MaxInt32
	}
	return s.modelFor(s.set, s.costs.Lo, s.costs.Hi).Size()
}

// roughBound lets each activity be paid for, and pay its least cost, at its end
// event, and puts each event at whichever end of its window suits the balance.
func (p *Problem) roughBound() float64 {
	net := p.net
	balance := make([]float64, len(net.Events))
	for i, a := range net.Activities {
		cheapest := math.Inf(1)
		for _, q := range p.modes[i] {
			cheapest = min(cheapest, a.Modes[q].Cost*(net.StartShare/net.Discount[a.Modes[q].Duration]+1-net.StartShare))
		}
		balance[a.Head] -= cheapest
	}
	balance[net.End()] += (1 - net.Ratio) * net.Price
	bound := 0.0
	for event, sum := range balance {
		earliest, latest := p.Window(int32(event))
		sum += net.Ratio * net.Value[event]
		bound += max(sum*net.Discount[earliest], sum*net.Discount[latest])
	}
	return bound
}
