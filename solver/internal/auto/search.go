package auto

import (
	"encoding/json"
	"math"
	"sync/atomic"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver/internal/contractor"
	"github.com/paysched/paysched/solver/internal/control"
	"github.com/paysched/paysched/solver/internal/network"
)

// Config describes one search.
type Config struct {
	Net     *network.Network
	Control *control.Control
	Seed    int64
	Threads int
	// Feasible is a schedule that meets the deadline.
	Feasible network.Schedule
	// Frontier asks for every plan that no other beats for both parties.
	Frontier bool
	// Position, if not empty, is one that an earlier search has saved.
	Position json.RawMessage
	// Memory, if not nil, carries work over from searches of the same project.
	Memory *Memory
}

// Outcome is what a search has found. Its best plan is also the control's.
type Outcome struct {
	// Plans run from the client's best to the contractor's best.
	Plans []*network.Plan
	// Proven says that no payment set gives a plan that is better, or that is
	// missing from a frontier.
	Proven bool
}

// Efforts, in the work units of package timing. A core does about 250 million a second.
const (
	// screenEffort is for a first look at a set.
	screenEffort = 4e6
	// firstPlanEffort keeps the wait for the first plan short.
	firstPlanEffort = 4e7
	// verifyEffort is what a would-be leader must withstand in the first round.
	verifyEffort = 1.5e8
	// roundEffort is each phase's share of the first round; every round doubles it.
	roundEffort = 2e8
	// welfareEffort is for each finish time of the welfare bound.
	welfareEffort = 2e6
	// lastDoubling is the round after which efforts stay the same.
	lastDoubling = 16
)

// fewSets is how many payment sets the proof takes on without leaving the tabu
// search more than a moment.
const fewSets = 2e5

type search struct {
	Config
	problem *contractor.Problem
	workers []*worker
	aborted atomic.Bool
	// welfare is nil until a first plan has been looked for.
	welfare *contractor.Welfare
	pool    pool
	// leaders may rest on unproven responses; proven holds the best of the others.
	leaders, proven leaders
	// doubtful holds recent leaders with unproven responses, to fall back on.
	doubtful  []*network.Plan
	responses responses
	position  position
}

// worker is one goroutine's tools.
type worker struct {
	solver *contractor.Solver
	values partial
	tests  []contractor.Test
	abort  func()
}

// Solve searches until it has a proof or its control stops it.
func Solve(config Config) (Outcome, error) {
	s := newSearch(config)
	if err := s.restore(); err != nil {
		return Outcome{}, err
	}
	s.recall()
	defer s.remember()

	proven := s.rounds()
	if proven {
		s.doubtful = nil
		s.elect()
	}
	return Outcome{Plans: s.leaders.plans, Proven: proven}, nil
}

func newSearch(config Config) *search {
	s := &search{Config: config, problem: contractor.NewProblem(config.Net), responses: make(responses)}
	s.leaders = leaders{net: s.Net, frontier: s.Frontier}
	s.proven = s.leaders
	for range s.Threads {
		s.workers = append(s.workers, &worker{solver: s.problem.NewSolver(s.stopped), abort: func() { s.aborted.Store(true) }})
	}
	s.pool = pool{newKnown(s.Net, s.Feasible)}
	return s
}

func (s *search) stopped() bool { return s.Control.Stopped() || s.aborted.Load() }

// rounds alternates the phases, with ever more effort, and reports whether they
// end in a proof.
func (s *search) rounds() bool {
	tabu := newTabu(s)
	for !s.stopped() {
		doubling := float64(int64(1) << min(s.position.Round, lastDoubling))
		if !s.position.Proving {
			s.Control.SetPhase(pb.Phase_PHASE_SEARCH)
			tabu.run(roundEffort*doubling, int64(verifyEffort*math.Sqrt(doubling)))
			s.deepen(int64(verifyEffort * doubling))
		}
		if s.stopped() {
			break
		}
		s.position.Proving, s.position.Work, s.position.Idle = true, 0, 0
		s.savePosition()
		if s.prove(roundEffort * doubling) {
			return true
		}
		if !s.stopped() {
			s.position.Round, s.position.Proving = s.position.Round+1, false
			s.savePosition()
		}
	}
	return false
}

// boundClient works out the welfare, once, and reports the bound that follows.
func (s *search) boundClient() {
	if s.welfare == nil {
		s.welfare = s.workers[0].solver.NewWelfare(welfareEffort)
	}
	s.reportBound()
}

// pipe runs tasks until issue has no more, and carries on if the iteration budget
// ran out but was raised before the tasks in flight had ended.
func (s *search) pipe(depth int, issue func() (next task, starved bool)) {
	for starved := true; starved && !s.stopped(); {
		runPipeline(s.workers, depth, func() (next task) {
			if starved = false; !s.stopped() {
				next, starved = issue()
			}
			return next
		})
		if starved {
			s.Control.Exhausted()
		}
	}
}
