package contractor

import (
	"math"

	"github.com/paysched/paysched/solver/internal/contractor/timetable"
	"github.com/paysched/paysched/solver/internal/network"
)

// Glance asks for a response to a set that differs little from one already answered.
type Glance struct {
	Set network.Set
	// From is the plan of the other set.
	From *network.Plan
	// Guesses gives likely times for the events that are new.
	Guesses []Guess
	// Effort is the most that it may spend.
	Effort int64
	Seed   uint64
	// GoOn hears of the best plan before every step.
	GoOn func(Sight) bool
}

// Guess is a time for a payment event.
type Guess = timetable.Guess

// Sight is how far a glance has got.
type Sight struct {
	Plan *network.Plan
	// Settling says that the new payments are still being placed. Idle counts the
	// steps since then, or since the plan last changed.
	Settling bool
	Idle     int
	// Looseness grows with the number of payments that the contractor can move, and
	// with how far. The looser a set, the more steps its response takes to find.
	Looseness float64
}

// Glance finds a response for as long as the caller finds that worth it. Only on earned
// value with one mode does it go in steps. The plan's figures may be the valuer's, not the
// ledger's.
func (s *Solver) Glance(q Glance) network.Plan {
	switch {
	case s.problem.Polynomial():
		s.begin(q.Set, q.From.Schedule)
		outcome := s.solveClosures(q.Effort)
		return s.claim(s.quickPlan(), outcome)
	case s.problem.Timetabled():
		plan, fits := s.glanceAtTimetables(q)
		if fits {
			return plan
		}
	}
	return s.Respond(q.Set, q.From.Schedule, q.Effort, q.Seed)
}

func (s *Solver) glanceAtTimetables(q Glance) (plan network.Plan, fits bool) {
	g, t := s.game, s.timetables
	limit := g.Work + q.Effort
	s.begin(q.Set, q.From.Schedule)
	t.Begin(s.start, q.Seed)
	unsettled, fits := t.Adapt(q.From, q.Guesses)
	if !fits {
		return plan, false
	}
	sight := Sight{Plan: &plan, Looseness: t.Looseness()}
	top := math.Inf(-1)
	for {
		if g.Answers.Top > top+g.Net.Margin() {
			top = g.Answers.Top
			plan = s.claim(s.quickPlan(), nothingShown)
			sight.Idle = 0
		}
		sight.Settling = len(unsettled) > 0
		if g.Work >= limit || g.Stopped() || !q.GoOn(sight) {
			return plan, true
		}
		if sight.Settling {
			t.Settle(unsettled[0], len(unsettled)%2 == 1)
			unsettled = unsettled[1:]
		} else {
			t.Step(0)
			sight.Idle++
		}
	}
}

// quickPlan is the best plan without the cost of a ledger.
func (s *Solver) quickPlan() network.Plan {
	g := s.game
	schedule := g.Answers.Best().Schedule
	w := g.Valuer.Worth(schedule)
	g.Work += int64(2 * len(schedule.Times))
	return network.Plan{Set: g.Valuer.Set, Schedule: schedule, Client: w.Client, Contractor: w.Contractor, Shortfall: w.Shortfall}
}
