package staging

import (
	"encoding/json"
	"fmt"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver/internal/control"
	"github.com/paysched/paysched/solver/internal/network"
)

// Config is a search on deliverables. One iteration is one list of stages that is put to
// the contractor, with any mending that follows.
type Config struct {
	Net     *network.Network
	Control *control.Control
	Seed    int64
	Threads int
	// Feasible keeps the deadline and the dates.
	Feasible network.Schedule
	// Position is where a restored search carries on from, if not empty.
	Position json.RawMessage
	// FrontierSize is the most plans that a frontier lists. 0 means 40.
	FrontierSize int
}

// Result is what a search knows beyond what it has told its control.
type Result struct {
	// Proven says that the best plan is optimal or the frontier complete. Without a plan it
	// says that no list of stages is acceptable.
	Proven bool
	// Plans is a frontier, from the client's best on, and Thinned that it had more.
	Plans   []*network.Plan
	Thinned bool
}

const (
	keptLeaders     = 6
	usualFrontier   = 40
	shortestOutline = 2
)

// Solve announces ever better plans to the control, until it has a proof or is stopped.
func Solve(config Config) (Result, error) {
	return run(config, leaders{net: config.Net, most: keptLeaders})
}

// Frontier seeks the acceptable plans that no other beats for both parties.
func Frontier(config Config) (Result, error) {
	most := usualFrontier
	if config.FrontierSize > 0 {
		most = max(config.FrontierSize, shortestOutline)
	}
	return run(config, leaders{net: config.Net, frontier: true, most: most})
}

// position is what a checkpoint holds of a search, beside its best plan.
type position struct {
	// Attempts counts the annealings, each of which draws its own random numbers.
	Attempts int64 `json:"attempts"`
	// Enumerated counts the lists that the enumeration has settled, and Doubtful says that
	// one of them had no proven response.
	Enumerated int64 `json:"enumerated"`
	Doubtful   bool  `json:"doubtful"`
}

type search struct {
	Config
	position
	catalogue *Catalogue
	// guess rests on the latest leader or closest plan.
	guess   *Guess
	leaders leaders
	// closest came nearest to being acceptable.
	closest   *network.Plan
	announced *network.Plan
	// verifications counts the efforts to prove the response of the best plan.
	verifications int
}

func run(config Config, kept leaders) (Result, error) {
	s := &search{Config: config, catalogue: NewCatalogue(config.Net), leaders: kept}
	s.Threads = fittingThreads(config.Net, config.Threads)
	s.guess = s.catalogue.NewGuess(config.Net, config.Feasible)
	if err := s.restore(); err != nil {
		return Result{}, err
	}
	if s.Net.RulesOutOfReach(0) { // no finish is sooner than 0
		s.showClosest()
		return Result{Proven: true}, nil
	}
	proven := s.work()
	result := Result{Proven: proven && !s.leaders.thinned, Thinned: s.leaders.thinned}
	if s.leaders.frontier {
		result.Plans = s.leaders.plans
	}
	return result, nil
}

// fittingThreads keeps the responses that a large project has in hand at once to a few.
func fittingThreads(net *network.Network, threads int) int {
	const activitiesInAll = 40_000
	return max(1, min(threads, activitiesInAll/len(net.Activities)))
}

func (s *search) restore() error {
	state, _, _ := s.Control.Snapshot()
	s.closest, s.announced = state.Closest, state.Best
	if state.Best != nil {
		s.leaders.add(state.Best)
		s.guess = s.catalogue.NewGuess(s.Net, state.Best.Schedule)
	}
	if len(s.Position) == 0 {
		return nil
	}
	if err := json.Unmarshal(s.Position, &s.position); err != nil {
		return fmt.Errorf("solver: reading the checkpoint's position: %w", err)
	}
	if s.Attempts < 0 || s.Enumerated < 0 {
		return fmt.Errorf("solver: the checkpoint's position is not one of this search")
	}
	return nil
}

// work reports whether it ended with a proof.
func (s *search) work() (proven bool) {
	const (
		// An enumeration of up to so many lists needs no plan to start from.
		quickEnumeration = 5_000
		// A longer one waits until so many annealings have given the caller a good plan.
		attemptsFirst = 8
	)
	all := newEnumeration(s.catalogue, s.Control.Stopped)
	start := s.guess.EvenLayout(s.Control.Stopped)
	if all == nil {
		for start != nil && !s.Control.Stopped() {
			s.annealRound(start)
			s.verifyBest()
		}
		return false
	}
	for all.lists > quickEnumeration && start != nil && s.Attempts < attemptsFirst && !s.Control.Stopped() {
		s.annealRound(start)
	}
	s.Control.SetPhase(pb.Phase_PHASE_PROOF)
	return s.enumerate(all)
}

// showClosest tries some stages though none can pass, so that the caller learns which rules
// are in the way.
func (s *search) showClosest() {
	if all := newEnumeration(s.catalogue, s.Control.Stopped); all != nil {
		batch, _ := all.nextBatch(0)
		for _, stages := range batch {
			s.consider(respond(s.Net, stages, s.Feasible, leaderEffort, 0, s.Control.Stopped))
		}
	} else if start := s.guess.EvenLayout(s.Control.Stopped); start != nil {
		s.annealRound(start)
	}
}

// claim spends up to some iterations. It returns 0 only once the search is stopped.
func (s *search) claim(want int) int {
	for !s.Control.Stopped() {
		if got := s.Control.Claim(want); got > 0 {
			return got
		}
		s.Control.Exhausted()
	}
	return 0
}

// consider takes a response into account, and announces it if it leads.
func (s *search) consider(plan *network.Plan) {
	if s.Net.Accepts(plan) {
		s.leaders.add(plan)
	} else {
		s.Control.Reject(s.Net, plan)
		if s.closest == nil || s.Net.Distance(plan) < s.Net.Distance(s.closest) {
			s.closest = plan
		}
	}
	if best := s.leaders.best(); best != s.announced {
		s.announced = best
		s.Control.Announce(best)
	}
}

// wouldLead reports whether a plan would be announced.
func (s *search) wouldLead(plan *network.Plan) bool {
	best := s.leaders.best()
	return s.Net.Accepts(plan) && (best == nil || plan.Client > best.Client)
}

// verifyBest gives the contractor more effort against an unproven best plan. A heuristic
// response flatters the client, so a better one may correct what was announced.
func (s *search) verifyBest() {
	best := s.leaders.best()
	if best == nil || best.Proven {
		return
	}
	const mostDoublings = 3
	s.verifications++
	effort := int64(leaderEffort) << min(s.verifications/4, mostDoublings)
	s.Control.SetPhase(pb.Phase_PHASE_VERIFY)
	checked := respond(s.Net, best.Stages, best.Schedule, effort, uint64(s.verifications), s.Control.Stopped)
	s.Control.SetPhase(pb.Phase_PHASE_SEARCH)
	if checked.Proven || checked.Contractor > best.Contractor+s.Net.Tolerance {
		s.leaders.remove(best)
		s.consider(checked)
	}
}
