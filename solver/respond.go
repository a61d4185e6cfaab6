package solver

import (
	"context"
	"time"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver/internal/contractor"
	"github.com/paysched/paysched/solver/internal/control"
	"github.com/paysched/paysched/solver/internal/network"
)

// Respond finds the contractor's best response to given payment events or stages.
// The response is the result's plan; the floor and the rules do not apply to it. When ctx
// or the time limit ends first, the plan is the best so far and is marked unproven.
func Respond(ctx context.Context, request *pb.RespondRequest) (*pb.Result, error) {
	var faults network.Violations
	p := newProject(request.GetInstance(), &faults)
	var choice network.Plan
	if !faults.Any() {
		choice = p.readChoice(request.GetPaymentEvents(), request.GetStages(), &faults)
	}
	checkTimeLimit("time_limit", request.GetTimeLimit(), &faults)
	checkThreads("threads", request.GetThreads(), &faults)
	if faults.Any() {
		return nil, errorOf(&faults)
	}

	limit := defaultTimeLimit
	if request.GetTimeLimit() != nil {
		limit = request.GetTimeLimit().AsDuration()
	}
	return p.withTitles(request.GetStages()).respond(ctx, choice, limit, threadsOrAll(request.GetThreads()))
}

// respond reads only the payment set or the stages of the choice.
func (p project) respond(ctx context.Context, choice network.Plan, limit time.Duration, threads int) (*pb.Result, error) {
	limits := control.Unlimited
	limits.Time = limit
	ctl := control.New(limits, control.State{Iterations: 1})
	return p.run(ctx, ctl, nil, func(feasible network.Schedule) (outcome, error) {
		plan := contractor.NewProblem(p.net.Under(&choice)).Respond(choice.Set, feasible, threads, ctl.Stopped)
		plan.Stages = choice.Stages
		ctl.Announce(&plan)
		return outcome{answered: plan.Proven}, nil
	})
}
