package solver

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/solver/internal/contractor"
	"github.com/paysched/paysched/solver/internal/control"
	"github.com/paysched/paysched/solver/internal/network"
)

// Respond finds the contractor's best response to given payment events. The
// response is the result's plan; the floor and the rules do not apply to it. When ctx
// or the time limit ends first, the plan is the best so far and is marked unproven.
func Respond(ctx context.Context, request *pb.RespondRequest) (*pb.Result, error) {
	var faults network.Violations
	p := newProject(request.GetInstance(), &faults)
	var set network.Set
	if !faults.Any() {
		set = p.readPaymentEvents(request.GetPaymentEvents(), &faults)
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
	return p.respond(ctx, set, limit, threadsOrAll(request.GetThreads()))
}

func (p project) respond(ctx context.Context, set network.Set, limit time.Duration, threads int) (*pb.Result, error) {
	limits := control.Unlimited
	limits.Time = limit
	ctl := control.New(limits, control.State{Iterations: 1})
	return p.run(ctx, ctl, nil, func(feasible network.Schedule) (outcome, error) {
		plan := contractor.NewProblem(p.net).Respond(set, feasible, threads, ctl.Stopped)
		ctl.Announce(&plan)
		return outcome{answered: plan.Proven}, nil
	})
}

func (p project) readPaymentEvents(ids []string, faults *network.Violations) network.Set {
	if p.net.Basis.Choice != basis.ChoosesEvents {
		if len(ids) > 0 {
			faults.Addf("payment_events", "on this basis the terms say when payments fall due, so there are no events to choose")
		}
		return nil
	}
	chosen := make(map[int32]bool)
	for i, id := range ids {
		field := fmt.Sprintf("payment_events[%d]", i)
		switch event, known := p.net.Event(id); {
		case !known:
			faults.Addf(field, "%s", p.net.UnknownEvent(id))
		case chosen[event]:
			faults.Addf(field, "event %s is repeated", network.Quote(id))
		case !p.net.IsPayable(event):
			faults.Addf(field, "event %s is not payable", network.Quote(id))
		default:
			chosen[event] = true
		}
	}
	delete(chosen, p.net.End())
	if count := len(chosen) + 1; count != p.net.Payments && !faults.Any() {
		faults.Addf("payment_events", "the terms call for %d payments, but these events make %d, the end event %s included",
			p.net.Payments, count, network.Quote(p.net.Events[p.net.End()]))
	}
	return slices.Sorted(maps.Keys(chosen))
}
