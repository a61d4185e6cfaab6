package solver

import (
	"context"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/internal/pause"
	"github.com/paysched/paysched/solver/internal/auto"
	"github.com/paysched/paysched/solver/internal/control"
	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/staging"
)

// repricingDivisor keeps a tenth of a frontier's time for its break-even prices.
const repricingDivisor = 10

// Frontier finds the acceptable plans that no other plan beats for both parties,
// each with its break-even price. When ctx or the budget ends first, it returns those
// found so far.
func Frontier(ctx context.Context, instance *pb.Instance, options *pb.SolveOptions) (*pb.Frontier, error) {
	s, err := NewSearch(instance, options)
	if err != nil {
		return nil, err
	}
	if !isAuto(s.options) {
		return nil, &ValidationError{Violations: []Violation{{Field: "options.algorithm", Description: "only the auto algorithm finds a frontier"}}}
	}
	timer := phases{ctx: ctx, limit: limitsOf(s.options.Budget).Time, elapsed: pause.Stopwatch(ctx)}
	if timer.limit != control.Unlimited.Time {
		s.control.SetLimits(func(limits *control.Limits) { limits.Time -= timer.limit / repricingDivisor })
	}
	var (
		par   *float64
		found frontierFound
	)
	result, err := s.run(ctx, s.control, nil, func(feasible network.Schedule) (_ outcome, err error) {
		par = s.findPar(feasible)
		found, err = s.searchFrontier(feasible)
		return outcome{proven: found.proven}, err
	})
	if err != nil {
		return nil, err
	}
	frontier := &pb.Frontier{
		Complete:    result.StopReason == pb.StopReason_STOP_REASON_PROVEN,
		StopReason:  result.StopReason,
		Status:      result.Status,
		Iterations:  result.Iterations,
		Thinned:     found.thinned,
		ClosestPlan: result.ClosestPlan,
	}
	for _, plan := range found.plans {
		frontier.Plans = append(frontier.Plans, s.plan(plan))
	}
	if par != nil {
		timer.run(1, func(stopped func() bool) {
			for k, plan := range found.plans {
				frontier.Plans[k].BreakEven = s.atPar(plan, *par, stopped).breakEven()
			}
		})
	}
	return frontier, nil
}

// frontierFound is a frontier as a search gives it.
type frontierFound struct {
	// plans go from the client's best on.
	plans           []*network.Plan
	proven, thinned bool
}

func (s *Search) searchFrontier(feasible network.Schedule) (frontierFound, error) {
	if s.net.Basis.Choice == basis.ChoosesStages {
		config := s.stagingConfig(feasible)
		config.FrontierSize = s.frontierSize()
		found, err := staging.Frontier(config)
		return frontierFound{plans: found.Plans, proven: found.Proven, thinned: found.Thinned}, err
	}
	config := s.autoConfig(feasible)
	config.FrontierSize = s.frontierSize()
	found, err := auto.Solve(config)
	return frontierFound{plans: found.Plans, proven: found.Proven, thinned: found.Thinned}, err
}

// frontierSize is the most plans that a frontier lists: as many as fit in an answer
// that any caller can read.
func (p project) frontierSize() int {
	const answerBytes, fewest, most = 12 << 20, 3, 1000
	bytes := 150 * p.net.Payments
	if p.net.Basis.Choice == basis.ChoosesStages { // each has a title twice, and its ids
		bytes += (400 + 40*p.net.MaxDeliverables) * p.net.Payments
	}
	for _, id := range p.net.Events {
		bytes += len(id) + 10
	}
	for _, a := range p.net.Activities {
		bytes += len(a.ID) + 40
	}
	return min(max(answerBytes/bytes, fewest), most)
}
