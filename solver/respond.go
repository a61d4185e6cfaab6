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

// respond starts from the choice's schedule, if it has one that is feasible.
func (p project) respond(ctx context.Context, choice network.Plan, limit time.Duration, threads int) (*pb.Result, error) {
	limits := control.Unlimited
	limits.Time = limit
	ctl := control.New(limits, control.State{Iterations: 1})
	return p.run(ctx, ctl, nil, func(feasible network.Schedule) (outcome, error) {
		if p.net.Fits(choice.Schedule) {
			feasible = choice.Schedule
		}
		plan := contractor.NewProblem(p.net.Under(&choice)).Respond(choice.Set, feasible, threads, ctl.Stopped)
		plan.Stages = choice.Stages
		ctl.Announce(&plan)
		return outcome{answered: plan.Proven}, nil
	})
}

// respondBriefly spends a counted effort, from the choice's feasible schedule. That is a
// fraction of a second, or more where the response is then sure to be proven.
func (p project) respondBriefly(choice *network.Plan, stopped func() bool) *network.Plan {
	const briefEffort, polynomialEffort = 6e7, 6e9
	problem := contractor.NewProblem(p.net.Under(choice))
	effort := int64(briefEffort)
	if problem.Polynomial() {
		effort = polynomialEffort
	}
	plan := problem.NewSolver(stopped).Respond(choice.Set, choice.Schedule, effort, 0)
	plan.Stages = choice.Stages
	return &plan
}

// resultOf words a response that was found without a run of its own.
func (p project) resultOf(response *network.Plan, reason pb.StopReason) *pb.Result {
	answered := response.Proven && reason == pb.StopReason_STOP_REASON_UNSPECIFIED
	result := p.result(control.State{Best: response, Iterations: 1}, reason, outcome{answered: answered})
	p.sign(result)
	return result
}
