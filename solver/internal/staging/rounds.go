package staging

import (
	"math"
	"math/rand/v2"

	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/parallel"
)

const (
	// The effort of a cooling grows by attemptGrowth with each attempt. Its limit grows with
	// the project, as a response does.
	attemptGrowth     = 1.15
	usualEffortLimit  = 2e8
	effortPerActivity = 2.5e5
)

// annealRound makes one attempt on each thread, and considers their plans in order.
func (s *search) annealRound(start *Layout) {
	want := s.Threads
	if s.Attempts == 0 {
		want = 1 // the first plan waits for no other
	}
	plans := parallel.Map(s.Threads, s.claim(want), func(i int) *network.Plan {
		return s.confirmed(s.attempt(s.Attempts+int64(i), start))
	})
	s.Attempts += int64(len(plans))
	for _, plan := range plans {
		// A response that a stop has cut short is no answer, unless there is no other.
		if plan != nil && (plan.Proven || !s.Control.Stopped() || s.leaders.best() == nil) {
			s.consider(plan)
		}
	}
	if known := s.known(nil); known != nil {
		s.guess = s.catalogue.NewGuess(s.Net, known.Schedule)
	}
	s.Control.SavePosition(s.position)
}

// attempt takes turns to start from scratch, to reheat a known plan and to polish one.
func (s *search) attempt(number int64, start *Layout) *network.Plan {
	if number == 0 {
		return s.catalogue.Opening(s.Net, s.Feasible, s.Control.Stopped)
	}
	random := NewRandom(s.Seed, number)
	annealer := &Annealer{Guess: s.guess, Objective: s.objective(random), Random: random, Stopped: s.Control.Stopped}
	limit := max(usualEffortLimit, effortPerActivity*float64(len(s.Net.Activities)))
	effort := min(limit, openingEffort*math.Pow(attemptGrowth, float64(number)))

	known := s.known(random)
	if known != nil && number%3 == 2 {
		return annealer.Polish(known, s.guess.Responses(effort))
	}
	if known != nil && number%3 == 0 {
		if random.IntN(2) == 0 {
			annealer.Guess = s.guess.After(known)
		}
		if layout := annealer.Guess.Layout(known.Stages); layout != nil {
			return annealer.Attempt(layout, Reheating.Lasting(s.guess.Steps(effort/2)))
		}
	}
	if fresh := annealer.Guess.Layout(start.Stages()); fresh != nil {
		start = fresh
	}
	return annealer.Attempt(start, FromScratch.Lasting(s.guess.Steps(effort)))
}

// known returns a leader, most often the best, or without one the closest plan.
func (s *search) known(random *rand.Rand) *network.Plan {
	plans := s.leaders.plans
	switch {
	case len(plans) == 0:
		return s.closest
	case random == nil || (!s.leaders.frontier && random.IntN(2) == 0):
		return plans[0]
	}
	return plans[random.IntN(len(plans))]
}

// objective is the client's NPV. For a frontier it aims at some point between the ends: it
// then counts the contractor's NPV heavily, up to a level that is drawn at random.
func (s *search) objective(random *rand.Rand) Objective {
	const heavily = 20
	plans := s.leaders.plans
	if !s.leaders.frontier {
		return Weighted(0)
	}
	if len(plans) < 2 || random.IntN(8) == 0 {
		return Weighted(heavily * float64(random.IntN(2)))
	}
	lowest, highest := plans[0].Contractor, plans[len(plans)-1].Contractor
	level := lowest + random.Float64()*(highest-lowest)
	return func(_ *Layout, worth network.Worth) float64 {
		return worth.Client + 2*min(worth.Contractor, level)
	}
}

// confirmed gives an unproven plan that would lead a longer response.
func (s *search) confirmed(plan *network.Plan) *network.Plan {
	if plan == nil || plan.Proven || !s.wouldLead(plan) {
		return plan
	}
	return respond(s.Net, plan.Stages, plan.Schedule, leaderEffort, 1, s.Control.Stopped)
}
