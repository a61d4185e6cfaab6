package solver

import (
	"context"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver/internal/auto"
	"github.com/paysched/paysched/solver/internal/network"
)

// Frontier finds the plans that meet the floor and that no other plan beats for
// both parties. When ctx or the budget ends first, it returns those found so far.
func Frontier(ctx context.Context, instance *pb.Instance, options *pb.SolveOptions) (*pb.Frontier, error) {
	s, err := NewSearch(instance, options)
	if err != nil {
		return nil, err
	}
	if s.options.Algorithm != pb.Algorithm_ALGORITHM_AUTO {
		return nil, &ValidationError{Violations: []Violation{{Field: "options.algorithm", Description: "only the auto algorithm finds a frontier"}}}
	}
	var found auto.Outcome
	result, err := s.run(ctx, s.control, nil, func(feasible network.Schedule) (_ outcome, err error) {
		config := s.autoConfig(feasible)
		config.Frontier = true
		found, err = auto.Solve(config)
		return outcome{proven: found.Proven}, err
	})
	if err != nil {
		return nil, err
	}
	frontier := &pb.Frontier{
		Complete:   result.StopReason == pb.StopReason_STOP_REASON_PROVEN,
		StopReason: result.StopReason,
		Status:     result.Status,
		Iterations: result.Iterations,
	}
	for _, plan := range found.Plans {
		frontier.Plans = append(frontier.Plans, s.plan(plan))
	}
	return frontier, nil
}
