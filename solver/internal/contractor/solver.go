package contractor

import (
	"math"

	"github.com/paysched/paysched/solver/internal/contractor/closure"
	"github.com/paysched/paysched/solver/internal/contractor/game"
	"github.com/paysched/paysched/solver/internal/contractor/neighbourhood"
	"github.com/paysched/paysched/solver/internal/contractor/timetable"
	"github.com/paysched/paysched/solver/internal/contractor/welfare"
	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/timing"
)

// Solver finds responses. It serves one goroutine, and what it returns does not
// depend on what it has solved before.
type Solver struct {
	problem        *Problem
	game           *game.Game
	engine         *timing.Solver
	closures       *closure.Solver
	timetables     *timetable.Search
	neighbourhoods *neighbourhood.Search
	// start holds the times of the schedule that the search in hand began with.
	start []int32
}

// nothingShown is the outcome of a search that has not tried for a proof.
var nothingShown = timing.Outcome{Bound: math.Inf(1)}

// NewSolver returns a solver whose searches end early once stopped returns true.
func (p *Problem) NewSolver(stopped func() bool) *Solver {
	g := game.New(p.Problem, stopped)
	engine := timing.NewSolver(stopped)
	return &Solver{
		problem:        p,
		game:           g,
		engine:         engine,
		closures:       closure.New(g),
		timetables:     timetable.New(g),
		neighbourhoods: neighbourhood.New(g, engine),
	}
}

// Work is the effort spent so far. It is the same on every run.
func (s *Solver) Work() int64 { return s.game.Work }

// Welfare works out the bound on the client's NPV, with the given effort for each finish time.
func (s *Solver) Welfare(effort int64) *welfare.Bound { return welfare.New(s.game, s.engine, effort) }

// Respond finds the contractor's response to a payment set, starting from a
// feasible schedule. If it is stopped, or spends about the given effort without a
// proof, the plan holds the best schedule found; another seed may find another.
func (s *Solver) Respond(set network.Set, start network.Schedule, effort int64, seed uint64) network.Plan {
	s.begin(set, start)
	var outcome timing.Outcome
	if s.problem.Polynomial() {
		outcome = s.solveClosures(effort)
	} else {
		outcome = s.search(effort, seed)
	}
	return s.claim(s.bestPlan(), outcome)
}

// Improve is Respond for a thread that leaves the proof to another, where a heuristic alone
// makes better use of its effort.
func (s *Solver) Improve(set network.Set, start network.Schedule, effort int64, seed uint64) network.Plan {
	if s.problem.Timetabled() {
		s.begin(set, start)
		s.game.Answers.Offer(s.start)
		fits := s.searchTimetables(s.game.Work+effort, math.MaxInt32, seed)
		if fits {
			return s.claim(s.bestPlan(), nothingShown)
		}
	}
	return s.Respond(set, start, effort, seed)
}

func (s *Solver) begin(set network.Set, start network.Schedule) {
	s.game.Use(set, math.Inf(-1))
	s.start = s.game.Times(start, s.start)
}

func (s *Solver) bestPlan() network.Plan {
	return s.game.Net.NewPlan(s.game.Valuer.Set, s.game.Answers.Best().Schedule)
}

// claim adds to the best answer's plan what a search has shown of it.
func (s *Solver) claim(plan network.Plan, outcome timing.Outcome) network.Plan {
	g := s.game
	// slack is how far a schedule may lie above the best one that a proof has seen.
	slack := game.SlackShare * g.Net.Tolerance
	if s.problem.Polynomial() {
		slack = g.Net.Tolerance
	}
	plan.Proven = outcome.Complete
	plan.Bounded = true
	plan.Bound = g.Answers.Top + slack
	if !plan.Proven {
		plan.Bound = max(plan.Bound, min(outcome.Bound, g.RoughBound))
	}
	return plan
}

// solveClosures makes the start a candidate only if it must, so that it cannot decide a tie.
func (s *Solver) solveClosures(effort int64) timing.Outcome {
	outcome := nothingShown
	outcome.Complete = s.closures.Solve(s.start, effort)
	if !outcome.Complete {
		s.game.Answers.Take(s.start)
	}
	return outcome
}

// search takes a small model straight to branch and bound. The larger the model, the less
// likely a proof, and the longer a heuristic gets before one is tried with what is left.
func (s *Solver) search(effort int64, seed uint64) timing.Outcome {
	g, sizes := s.game, &s.problem.Tuning.Sizes
	limit := g.Work + effort
	g.Answers.Offer(s.start)
	size := s.fullSize()
	if size <= sizes.Direct {
		return s.prove(g.Answers, g.Costs.Hi, limit)
	}

	rootWork := int64(size) * g.Tuning.Branching.RootPasses
	heuristicLimit := limit
	if size <= sizes.Exact && rootWork <= effort/4 {
		heuristicLimit -= rootWork
	}
	searched := false
	if g.OneMode() {
		searched = s.searchTimetables(heuristicLimit, size, seed)
	}
	if !searched {
		excess := float64(size) / float64(sizes.Direct)
		patience := int(min(1e4, excess*excess))
		s.neighbourhoods.Improve(heuristicLimit, size, patience, seed)
	}
	if size > sizes.Exact || 2*(limit-g.Work) < rootWork || g.Stopped() {
		return nothingShown
	}
	return s.prove(g.Answers, g.Costs.Hi, limit)
}

// searchTimetables reports false if the project is too large for that. size is the model's.
func (s *Solver) searchTimetables(limit int64, size int, seed uint64) (fits bool) {
	g, t := s.game, s.timetables
	t.Begin(s.start, seed)
	fits = t.Reschedule()
	if !fits {
		return false
	}
	// Patience grows with the effort, and is less where a proof can use what is left.
	effort := limit - g.Work
	if size <= g.Tuning.Sizes.Exact && effort >= int64(size)*g.Tuning.Branching.ProofPasses {
		t.Anneal(g.Work+effort/3, 2+int(math.Log2(1+float64(effort)/1e8)))
	} else {
		t.Anneal(limit, 2+int(2*math.Log2(1+float64(effort)/1e6)))
	}
	return true
}
