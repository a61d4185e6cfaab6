package runs

import (
	"context"
	"errors"

	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server/internal/memory"
	"github.com/paysched/paysched/server/internal/store"
	"github.com/paysched/paysched/solver"
)

// Cancel stops a run and returns it once it has stopped.
func (r Runs) Cancel(ctx context.Context, owner, id string) (*pb.Run, error) {
	if err := r.stopRun(ctx, owner, id); err != nil {
		return nil, err
	}
	return r.Get(ctx, owner, id)
}

// Delete stops a run, so that its watchers get its result, and removes it.
func (r Runs) Delete(ctx context.Context, owner, id string) error {
	if err := r.stopRun(ctx, owner, id); err != nil {
		return err
	}
	defer r.holder.changed(id)
	return r.store.Delete(ctx, id)
}

func (r Runs) stopRun(ctx context.Context, owner, id string) error {
	run, err := r.find(ctx, owner, id)
	if err != nil || !run.Live() {
		return err
	}
	if run, err = r.holder.steer(ctx, id, func(tx *store.Tx) error {
		tx.CancelRequested = tx.CancelRequested || tx.Live()
		return nil
	}); err != nil {
		return err
	}
	return r.untilDraining(ctx, func(ctx context.Context) error {
		// A run that is live without the request has stopped and been resumed.
		return r.feeds.await(ctx, run, func(now *store.Run) bool { return !now.Live() || !now.CancelRequested })
	})
}

// UpdateBudget changes a live run's budget.
func (r Runs) UpdateBudget(ctx context.Context, owner, id string, change *pb.Budget) (*pb.Run, error) {
	if proto.Size(change) == 0 {
		return nil, invalid("budget", "set at least one limit")
	}
	return r.rebudget(ctx, owner, id, change, func(tx *store.Tx, _ *pb.Budget) error {
		switch {
		case !tx.Live():
			return errEnded
		case tx.CancelRequested:
			return errCancelled
		}
		return nil
	})
}

// Resume queues an ended run again.
func (r Runs) Resume(ctx context.Context, owner, id string, change *pb.Budget) (*pb.Run, error) {
	return r.rebudget(ctx, owner, id, change, func(tx *store.Tx, budget *pb.Budget) error {
		switch {
		case tx.Live():
			return errLive
		case tx.Progress.GetResult().GetStopReason() == pb.StopReason_STOP_REASON_PROVEN:
			return errProven
		}
		if err := r.checkRoom(tx.Options.GetBudget(), budget, tx.Progress); err != nil {
			return err
		}
		if err := tx.Admit(r.QueueLimit); err != nil {
			return err
		}
		tx.State, tx.EndedAt, tx.CancelRequested, tx.Crashes = pb.RunState_RUN_STATE_QUEUED, 0, false, 0
		tx.Progress.Result, tx.Progress.Error, tx.Progress.Phase = nil, "", pb.Phase_PHASE_UNSPECIFIED
		tx.Enqueue(store.First)
		return nil
	})
}

// rebudget changes a run's budget, if prepare allows the new one.
func (r Runs) rebudget(ctx context.Context, owner, id string, change *pb.Budget, prepare func(*store.Tx, *pb.Budget) error) (*pb.Run, error) {
	if err := solver.ValidateBudget(change); err != nil {
		return nil, err
	}
	if _, err := r.find(ctx, owner, id); err != nil {
		return nil, err
	}
	run, err := r.holder.steer(ctx, id, func(tx *store.Tx) error {
		budget := r.revised(tx.Options.GetBudget(), change)
		if err := prepare(tx, budget); err != nil {
			return err
		}
		tx.Options.Budget = budget
		tx.Sequence++
		return nil
	})
	if err != nil {
		return nil, err
	}
	out := summary(run)
	if err := memory.Of(ctx).Hold(ctx, memory.Runs, run.Need); err != nil {
		return nil, err
	}
	out.BestPlan, err = r.bestPlan(ctx, run)
	if err != nil && !store.IsUnavailable(err) && !errors.Is(err, store.ErrNotFound) {
		return nil, err
	}
	return out, nil // the change is made, even if its plan cannot be read just now
}
