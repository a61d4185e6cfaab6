package solver

import (
	"context"
	"fmt"
	"runtime/debug"

	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/internal/pause"
	"github.com/paysched/paysched/internal/wording"
	"github.com/paysched/paysched/solver/internal/control"
	"github.com/paysched/paysched/solver/internal/network"
)

// outcome is what an algorithm knows beyond what it has told its control.
type outcome struct {
	// proven says that the best plan is optimal or, without one, that no payment
	// set is acceptable.
	proven bool
	// answered says that only a response was asked for, and it is proven.
	answered bool
	// withheld says that the control's best plan is of another contract, and no part of the result.
	withheld     bool
	trueResponse *network.Plan
}

// algorithm searches from a schedule that meets the deadline.
type algorithm func(feasible network.Schedule) (outcome, error)

// run settles whether the deadline can be met, then runs the algorithm and words
// its result.
func (p project) run(ctx context.Context, ctl *control.Control, announce func(corrected bool), search algorithm) (result *pb.Result, err error) {
	cancel := func() { ctl.Stop(pb.StopReason_STOP_REASON_CANCELLED) }
	if ctx.Err() != nil {
		cancel()
	}
	defer context.AfterFunc(ctx, cancel)()
	defer pause.Attach(ctx, ctl.SetPaused)()
	defer func() {
		if cause := recover(); cause != nil {
			ctl.Finish()
			result, err = nil, fmt.Errorf("solver: panic: %v\n%s", cause, debug.Stack())
		}
	}()
	ctl.Start(announce)
	ctl.SetPhase(pb.Phase_PHASE_SEARCH)

	var found outcome
	fastest := p.net.FindFastest(ctl.Stopped)
	if fastest.Feasible {
		found, err = search(fastest.Schedule)
	}
	state, reason := ctl.Finish()
	if err != nil {
		return nil, err
	}
	if found.withheld {
		state.Best = nil
	}
	result = p.result(state, reason, found)
	if fastest.Infeasible {
		p.explainDeadline(result, fastest)
	}
	p.sign(result)
	return result, nil
}

func (p project) explainDeadline(result *pb.Result, fastest network.Fastest) {
	result.Status = pb.Status_STATUS_DEADLINE_INFEASIBLE
	result.StopReason = pb.StopReason_STOP_REASON_PROVEN
	if fastest.Length != nil {
		length := saturate(*fastest.Length)
		result.FastestDuration, result.FastestDate = &length, p.dates().FinishDate(length)
	}
	if fastest.AtFault != nil {
		result.ActivityAtFault = fastest.AtFault.ID
	}
}

// sign ties a finished result to the instance.
func (p project) sign(result *pb.Result) {
	result.InstanceFingerprint = p.fingerprint()
	result.Verdict = wording.Verdict(p.instance, result)
}

func (p project) result(state control.State, reason pb.StopReason, found outcome) *pb.Result {
	result := &pb.Result{
		Status:       pb.Status_STATUS_FEASIBLE,
		StopReason:   reason,
		ClientBound:  clientBound(state),
		Iterations:   saturate(state.Iterations),
		Plan:         p.plan(state.Best),
		Elapsed:      durationpb.New(state.Elapsed),
		TrueResponse: p.plan(found.trueResponse),
	}
	if state.Best == nil {
		result.Status = pb.Status_STATUS_NO_PLAN_FOUND
		result.HighestContractorNpv = state.HighestContractor
		result.ClosestPlan = p.plan(state.Closest)
	}
	switch {
	case found.answered:
		result.StopReason = pb.StopReason_STOP_REASON_PROVEN
	case found.proven && state.Best != nil && !p.net.Discerns(state.Best):
		result.StopReason = pb.StopReason_STOP_REASON_NO_IMPROVEMENT
		result.ClientBound = new(state.Best.Client + p.net.Margin())
	case found.proven && state.Best != nil:
		result.Status = pb.Status_STATUS_OPTIMAL
		result.StopReason = pb.StopReason_STOP_REASON_PROVEN
		result.ClientBound = new(state.Best.Client)
	case found.proven && state.Closest == nil && p.mayLackChoices():
		result.StopReason = pb.StopReason_STOP_REASON_PROVEN
	case found.proven:
		result.Status = pb.Status_STATUS_FLOOR_INFEASIBLE
		result.StopReason = pb.StopReason_STOP_REASON_PROVEN
		result.ClientBound = nil
		if p.net.HasRules {
			result.Status = pb.Status_STATUS_RULES_INFEASIBLE
		}
	case reason == pb.StopReason_STOP_REASON_UNSPECIFIED:
		result.StopReason = pb.StopReason_STOP_REASON_NO_IMPROVEMENT
	}
	return result
}

// mayLackChoices reports whether a proof that has met no plan at all means that the project
// cannot fill its stages. Validation finds most such cases, but not all.
func (p project) mayLackChoices() bool {
	return p.net.Basis.Choice == basis.ChoosesStages && !p.net.RulesOutOfReach(0)
}

// clientBound never lies below the best plan, which an unproven response can
// flatter.
func clientBound(state control.State) *float64 {
	switch {
	case state.ClientBound == nil:
		return nil
	case state.Best == nil:
		return new(*state.ClientBound)
	}
	return new(max(*state.ClientBound, state.Best.Client))
}
