package auto

import (
	"encoding/json"
	"fmt"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver/internal/auto/crew"
	"github.com/paysched/paysched/solver/internal/auto/proof"
	"github.com/paysched/paysched/solver/internal/auto/standings"
	"github.com/paysched/paysched/solver/internal/auto/verify"
	"github.com/paysched/paysched/solver/internal/auto/walk"
	"github.com/paysched/paysched/solver/internal/contractor"
	"github.com/paysched/paysched/solver/internal/control"
	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/tuning"
)

// Config describes one search.
type Config struct {
	Net     *network.Network
	Control *control.Control
	Seed    int64
	Threads int
	// Feasible is a schedule that keeps the deadline and the dates.
	Feasible network.Schedule
	// FrontierSize, if not 0, asks for up to that many plans that no other beats for
	// both parties.
	FrontierSize int
	// Position, if not empty, is one that an earlier search has saved.
	Position json.RawMessage
	// Memory, if not nil, carries work over from searches of the same project.
	Memory *Memory
	// Tuning, if not nil, replaces the default parameters.
	Tuning *tuning.Parameters
}

// Outcome is what a search has found. Its best plan is also the control's.
type Outcome struct {
	// Plans run from the client's best to the contractor's best.
	Plans []*network.Plan
	// Proven says that no payment set gives a plan that is better, or that is
	// missing from a frontier.
	Proven bool
	// Thinned says that a frontier had more plans than it has room for.
	Thinned bool
}

// search gives the parts their turns.
type search struct {
	control  *control.Control
	problem  *contractor.Problem
	position *standings.Position

	crew      *crew.Crew
	standings *standings.Standings
	verifier  *verify.Verifier
	prover    *proof.Prover
	tabu      *walk.Tabu
	annealer  *walk.Annealer
}

// Solve searches until it has a proof or its control stops it.
func Solve(config Config) (Outcome, error) {
	if config.Tuning == nil {
		config.Tuning = tuning.Default()
	} else if err := config.Tuning.Validate(); err != nil {
		return Outcome{}, fmt.Errorf("solver: the search's parameters: %w", err)
	}
	position, err := standings.ReadPosition(config.Net, config.Position)
	if err != nil {
		return Outcome{}, err
	}
	s := newSearch(config, position)
	config.Memory.recall(s)
	defer config.Memory.remember(s)

	proven := s.rounds()
	if proven {
		s.standings.DropDoubtful()
	}
	leaders := s.standings.Leaders
	return Outcome{Plans: leaders.Plans, Proven: proven && !leaders.Thinned(), Thinned: leaders.Thinned()}, nil
}

func newSearch(config Config, position *standings.Position) *search {
	frontierSize := config.FrontierSize
	if proof.SetCount(config.Net) > config.Tuning.Proof.ManySets {
		frontierSize = min(frontierSize, config.Tuning.Proof.ReadableFrontier)
	}
	s := &search{control: config.Control, position: position}
	s.problem = contractor.NewTunedProblem(config.Net, config.Tuning)
	s.crew = crew.New(s.problem, s.control, config.Threads, config.Seed, &position.Seeds)
	s.standings = standings.New(s.problem, s.control, position, config.Feasible, frontierSize)
	s.verifier = verify.New(s.problem, s.crew, s.standings)
	s.prover = proof.New(s.problem, s.crew, s.standings, s.verifier.Closing)
	s.tabu = walk.NewTabu(s.problem, s.crew, s.standings, s.verifier)
	s.annealer = walk.NewAnnealer(s.problem, s.crew, s.standings, s.verifier)
	return s
}

// rounds alternates the phases, with ever more effort, and reports whether they
// end in a proof.
func (s *search) rounds() bool {
	rounds := s.problem.Tuning.Rounds
	idle := 0
	for idle < rounds.MaxIdle && !s.crew.Stopped() {
		before, _, _ := s.control.Snapshot()
		proven := s.round(rounds.Efforts(s.problem.Variables(), s.position.Round))
		if proven {
			return true
		}
		after, limits, _ := s.control.Snapshot()
		if after.Iterations > before.Iterations {
			idle = 0
		} else if limits.Iterations != control.Unlimited.Iterations || s.standings.Best() == nil {
			idle++
		}
	}
	return false
}

// round carries on with the position's round, and reports whether it ends in a proof.
func (s *search) round(efforts tuning.Efforts) bool {
	if !s.position.Proving {
		s.walk(efforts)
	}
	s.verifier.Close(efforts)
	if s.crew.Stopped() {
		return false
	}

	s.position.Proving = true
	s.position.Work = 0
	s.position.Idle = 0
	s.standings.Save()
	proven := s.prover.Prove(efforts)
	if !proven && !s.crew.Stopped() {
		s.position.Round++
		s.position.Proving = false
		s.standings.Save()
	}
	return proven
}

// walk looks for better sets, and then tries the best plan.
func (s *search) walk(efforts tuning.Efforts) {
	s.control.SetPhase(pb.Phase_PHASE_SEARCH)
	proofWaits := s.prover.Quick()
	if s.position.Moves == 0 && s.standings.Best() == nil {
		s.tabu.LookFirst(efforts)
	}
	s.prover.BoundClient(efforts)
	if s.prover.RulesOutOfReach() { // only the closest plan is left to find
		efforts.Phase /= 8
		efforts.Cooling /= 8
	}

	if proofWaits || s.prover.OneSet() || !s.annealer.Suits() {
		if !s.problem.Tuning.Tabu.Off {
			s.tabu.Walk(efforts, proofWaits)
		}
		s.verifier.Deepen(efforts.Deepen)
		return
	}
	s.annealer.Walk(efforts)
	// On a large project with one mode, the leaders change too often to be worth more
	// before the closing.
	if !s.problem.OneMode() || s.problem.Small() {
		s.verifier.Deepen(efforts.Deepen)
	}
}
