package solver

import (
	"time"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/solver/internal/auto"
	"github.com/paysched/paysched/solver/internal/contractor"
	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/paper"
	"github.com/paysched/paysched/solver/internal/staging"
)

const (
	// trueResponseEffort bounds the check of a paper algorithm's plan, at a few seconds.
	trueResponseEffort = 1e9
	// trueResponseGrace is how long that check may go on past a cancel or a time limit.
	trueResponseGrace = 30 * time.Millisecond
)

func isAuto(options *pb.SolveOptions) bool {
	return options.GetAlgorithm() == pb.Algorithm_ALGORITHM_AUTO || options.GetAlgorithm() == pb.Algorithm_ALGORITHM_UNSPECIFIED
}

func (p project) checkAlgorithm(options *pb.SolveOptions, faults *network.Violations) {
	if !isAuto(options) && p.net.Basis.Trigger != basis.AtEvent {
		faults.Addf("options.algorithm", "the paper's algorithms know only its own basis, earned value; use auto on the others")
	}
}

func (s *Search) algorithm(feasible network.Schedule) (outcome, error) {
	if s.net.Basis.Choice == basis.ChoosesStages {
		found, err := staging.Solve(s.stagingConfig(feasible))
		return outcome{proven: found.Proven}, err
	}
	if isAuto(s.options) {
		found, err := auto.Solve(s.autoConfig(feasible))
		return outcome{proven: found.Proven}, err
	}
	if err := paper.Solve(s.net, s.control, s.options.Algorithm, s.options.Seed, feasible, s.position); err != nil {
		return outcome{}, err
	}
	return outcome{trueResponse: s.trueResponse()}, nil
}

func (s *Search) autoConfig(feasible network.Schedule) auto.Config {
	return auto.Config{
		Net: s.net, Control: s.control, Seed: s.options.Seed, Threads: int(s.options.Threads),
		Feasible: feasible, Position: s.position, Memory: s.memory,
	}
}

func (s *Search) stagingConfig(feasible network.Schedule) staging.Config {
	return staging.Config{
		Net: s.net, Control: s.control, Seed: s.options.Seed, Threads: int(s.options.Threads),
		Feasible: feasible, Position: s.position,
	}
}

// trueResponse finds what the contractor would do under the best plan's payments.
func (s *Search) trueResponse() *network.Plan {
	state, _, _ := s.control.Snapshot()
	if state.Best == nil {
		return nil
	}
	s.control.SetPhase(pb.Phase_PHASE_VERIFY)
	solver := contractor.NewProblem(s.net).NewSolver(s.control.Overtime(trueResponseGrace))
	return new(solver.Respond(state.Best.Set, state.Best.Schedule, trueResponseEffort, 0))
}
