package runs

import (
	"context"
	"errors"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server/internal/store"
)

// finish stores the result of a task that has returned. It leaves the run held if
// the search must go on after all.
func (h *hold) finish(k *task) error {
	if k.err != nil {
		// The failed run keeps the plans that it found.
		if err := h.save(k, false, func(*store.Tx) error { return nil }); errors.Is(err, errOvertaken) {
			h.Log.Error("search failed", "run", h.run.ID, "error", k.err)
			return err
		}
		return k.err
	}
	packed, err := store.PackMessage(k.outcome.stored())
	if err != nil {
		return err
	}
	brief := withoutPlans(k.outcome.result)
	reason := brief.GetStopReason()
	if err := h.save(k, true, func(tx *store.Tx) error {
		tx.Progress.Result, tx.Progress.Phase = nil, pb.Phase_PHASE_SEARCH
		if reprieved(k.initialBudget, tx.Options.GetBudget(), tx.Progress, reason) {
			return nil
		}
		state := pb.RunState_RUN_STATE_FINISHED
		if reason == pb.StopReason_STOP_REASON_CANCELLED {
			state = pb.RunState_RUN_STATE_CANCELLED
		}
		tx.Progress.Result, tx.Progress.ClientBound = brief, brief.ClientBound
		end(tx, state, packed)
		return nil
	}); err != nil {
		return err
	}
	if !h.run.Live() {
		h.ended(h.run)
	}
	return nil
}

// fail ends a run with an error, unless it has moved on since it was read.
func (r *replica) fail(ctx context.Context, run *store.Run, reason string) error {
	var result *pb.Result
	var stored proto.Message = status.New(codes.Internal, reason).Proto()
	if run.Kind == store.KindRun {
		left, err := r.failedOutcome(ctx, run)
		if err != nil {
			return err
		}
		result, stored = left.result, left.stored()
	}
	packed, err := store.PackMessage(stored)
	if err != nil {
		return err
	}
	failed, err := r.store.Update(ctx, run.ID, func(tx *store.Tx) error {
		if !sameTurn(tx.Run, run) {
			return errOvertaken
		}
		if tx.Holder != r.id {
			tx.CancelJob()
		}
		tx.Progress.Result, tx.Progress.Error = withoutPlans(result), reason
		end(tx, pb.RunState_RUN_STATE_FAILED, packed)
		return nil
	})
	if err == nil {
		r.feeds.changed(run.ID)
		r.ended(failed)
	}
	return err
}

// failedOutcome keeps a run's best plan, if that can be read. A proposal's plans are
// of contracts that only its search knows, so it keeps none.
func (r *replica) failedOutcome(ctx context.Context, run *store.Run) (outcome, error) {
	result := &pb.Result{
		Status: pb.Status_STATUS_NO_PLAN_FOUND, StopReason: pb.StopReason_STOP_REASON_FAILED,
		Iterations: run.Progress.GetIteration(), Elapsed: progressOf(run).GetElapsed(),
	}
	if isProposal(run) {
		return outcome{result, &pb.Proposal{Result: result}}, nil
	}
	plan, err := r.bestPlan(ctx, run)
	if store.IsUnavailable(err) {
		return outcome{}, err
	}
	if err == nil && plan != nil {
		result.Status, result.Plan = pb.Status_STATUS_FEASIBLE, plan
	}
	return outcome{result: result}, nil
}

func end(tx *store.Tx, state pb.RunState, packed store.Blob) {
	tx.SetPart(store.PartOutcome, packed)
	tx.State, tx.Progress.Phase = state, pb.Phase_PHASE_DONE
	tx.Holder, tx.Paused, tx.JobID, tx.EndedAt = "", false, 0, time.Now().UnixMilli()
	tx.Sequence++
	if tx.Kind == store.KindRun {
		tx.TiedTo = "" // a call's row stays tied until it is deleted
	}
}

func (r *replica) ended(run *store.Run) {
	if result := run.Progress.GetResult(); run.Kind == store.KindRun {
		r.metrics.countEnded(run.State, result.GetStatus())
		r.Log.Info("run ended", "run", run.ID, "state", run.State.String(), "status", result.GetStatus().String(), "iterations", result.GetIterations())
	}
}

func withoutPlans(result *pb.Result) *pb.Result {
	if result == nil {
		return nil
	}
	plan, response, closest := result.Plan, result.TrueResponse, result.ClosestPlan
	defer func() { result.Plan, result.TrueResponse, result.ClosestPlan = plan, response, closest }()
	result.Plan, result.TrueResponse, result.ClosestPlan = nil, nil, nil
	return proto.CloneOf(result)
}
