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
func (t *turn) finish(k *task) error {
	if k.err != nil {
		// The failed run keeps the plans that it found.
		if err := t.save(k, false, func(*store.Tx) error { return nil }); errors.Is(err, errOvertaken) {
			t.Log.Error("search failed", "run", t.run.ID, "error", k.err)
			return err
		}
		return k.err
	}
	outcome, err := store.PackMessage(k.result)
	if err != nil {
		return err
	}
	reason, brief := k.result.GetStopReason(), withoutPlans(k.result)
	if err := t.save(k, true, func(tx *store.Tx) error {
		tx.Progress.Result, tx.Progress.Phase = nil, pb.Phase_PHASE_SEARCH
		if reprieved(k.initialBudget, tx.Options.GetBudget(), tx.Progress, reason) {
			return nil
		}
		state := pb.RunState_RUN_STATE_FINISHED
		if reason == pb.StopReason_STOP_REASON_CANCELLED {
			state = pb.RunState_RUN_STATE_CANCELLED
		}
		tx.Progress.Result, tx.Progress.ClientBound = brief, brief.ClientBound
		end(tx, state, outcome)
		return nil
	}); err != nil {
		return err
	}
	if !t.run.Live() {
		t.ended(t.run)
	}
	return nil
}

// fail ends a run with an error, unless it has moved on since it was read.
func (m *Manager) fail(ctx context.Context, run *store.Run, reason string) error {
	var result *pb.Result
	var outcome proto.Message = status.New(codes.Internal, reason).Proto()
	if run.Kind == store.KindRun {
		plan, err := m.bestPlan(ctx, run)
		if store.IsUnavailable(err) {
			return err
		}
		result = &pb.Result{
			Status: pb.Status_STATUS_NO_PLAN_FOUND, StopReason: pb.StopReason_STOP_REASON_FAILED,
			Iterations: run.Progress.GetIteration(), Elapsed: progressOf(run).GetElapsed(),
		}
		if err == nil && plan != nil {
			result.Status, result.Plan = pb.Status_STATUS_FEASIBLE, plan
		}
		outcome = result
	}
	packed, err := store.PackMessage(outcome)
	if err != nil {
		return err
	}
	failed, err := m.store.Update(ctx, run.ID, func(tx *store.Tx) error {
		if !sameTurn(tx.Run, run) {
			return errOvertaken
		}
		if tx.Holder != m.replica {
			tx.CancelJob()
		}
		tx.Progress.Result, tx.Progress.Error = withoutPlans(result), reason
		end(tx, pb.RunState_RUN_STATE_FAILED, packed)
		return nil
	})
	if err == nil {
		m.feeds.changed(run.ID)
		m.ended(failed)
	}
	return err
}

func end(tx *store.Tx, state pb.RunState, outcome store.Blob) {
	tx.SetPart(store.PartOutcome, outcome)
	tx.State, tx.Progress.Phase = state, pb.Phase_PHASE_DONE
	tx.Holder, tx.JobID, tx.EndedAt = "", 0, time.Now().UnixMilli()
	tx.Sequence++
	if tx.Kind == store.KindRun {
		tx.TiedTo = "" // a call's row stays tied until it is deleted
	}
}

func (m *Manager) ended(run *store.Run) {
	if result := run.Progress.GetResult(); run.Kind == store.KindRun {
		m.metrics.countEnded(run.State, result.GetStatus())
		m.Log.Info("run ended", "run", run.ID, "state", run.State.String(), "status", result.GetStatus().String(), "iterations", result.GetIterations())
	}
}

func withoutPlans(result *pb.Result) *pb.Result {
	if result == nil {
		return nil
	}
	plan, response := result.Plan, result.TrueResponse
	defer func() { result.Plan, result.TrueResponse = plan, response }()
	result.Plan, result.TrueResponse = nil, nil
	return proto.CloneOf(result)
}
