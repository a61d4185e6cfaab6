package runs

import (
	"context"
	"errors"

	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server/internal/store"
	"github.com/paysched/paysched/solver"
)

// Cancel stops a run and returns it once it has stopped.
func (m *Manager) Cancel(ctx context.Context, owner, id string) (*pb.Run, error) {
	if err := m.stopRun(ctx, owner, id); err != nil {
		return nil, err
	}
	return m.Get(ctx, owner, id)
}

// Delete stops a run, so that its watchers get its result, and removes it.
func (m *Manager) Delete(ctx context.Context, owner, id string) error {
	if err := m.stopRun(ctx, owner, id); err != nil {
		return err
	}
	defer m.changed(id)
	return m.store.Delete(ctx, id)
}

func (m *Manager) stopRun(ctx context.Context, owner, id string) error {
	run, err := m.find(ctx, owner, id)
	if err != nil || !run.Live() {
		return err
	}
	if run, err = m.steer(ctx, id, func(tx *store.Tx) error {
		tx.CancelRequested = tx.CancelRequested || tx.Live()
		return nil
	}); err != nil {
		return err
	}
	return m.untilDraining(ctx, func(ctx context.Context) error {
		// A run that is live without the request has stopped and been resumed.
		return m.feeds.await(ctx, run, func(now *store.Run) bool { return !now.Live() || !now.CancelRequested })
	})
}

// cancelTied asks a run to stop if it is still tied as it was.
func (m *Manager) cancelTied(ctx context.Context, run *store.Run) error {
	_, err := m.steer(ctx, run.ID, func(tx *store.Tx) error {
		if tx.TiedTo != run.TiedTo {
			return errOvertaken
		}
		tx.CancelRequested, tx.TiedTo = true, ""
		return nil
	})
	return err
}

// UpdateBudget changes a live run's budget.
func (m *Manager) UpdateBudget(ctx context.Context, owner, id string, change *pb.Budget) (*pb.Run, error) {
	if proto.Size(change) == 0 {
		return nil, invalid("budget", "set at least one limit")
	}
	return m.rebudget(ctx, owner, id, change, func(tx *store.Tx, _ *pb.Budget) error {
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
func (m *Manager) Resume(ctx context.Context, owner, id string, change *pb.Budget) (*pb.Run, error) {
	return m.rebudget(ctx, owner, id, change, func(tx *store.Tx, budget *pb.Budget) error {
		switch {
		case tx.Live():
			return errLive
		case tx.Progress.GetResult().GetStopReason() == pb.StopReason_STOP_REASON_PROVEN:
			return errProven
		}
		if err := m.checkRoom(tx.Options.GetBudget(), budget, tx.Progress); err != nil {
			return err
		}
		if err := tx.Admit(m.QueueLimit); err != nil {
			return err
		}
		tx.State, tx.EndedAt, tx.CancelRequested, tx.Crashes = pb.RunState_RUN_STATE_QUEUED, 0, false, 0
		tx.Progress.Result, tx.Progress.Error, tx.Progress.Phase = nil, "", pb.Phase_PHASE_UNSPECIFIED
		tx.Enqueue(store.First)
		return nil
	})
}

// rebudget changes a run's budget, if prepare allows the new one.
func (m *Manager) rebudget(ctx context.Context, owner, id string, change *pb.Budget, prepare func(*store.Tx, *pb.Budget) error) (*pb.Run, error) {
	if err := solver.ValidateBudget(change); err != nil {
		return nil, err
	}
	if _, err := m.find(ctx, owner, id); err != nil {
		return nil, err
	}
	run, err := m.steer(ctx, id, func(tx *store.Tx) error {
		budget := m.revised(tx.Options.GetBudget(), change)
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
	if out.BestPlan, err = m.bestPlan(ctx, run); err != nil && !store.IsUnavailable(err) && !errors.Is(err, store.ErrNotFound) {
		return nil, err
	}
	return out, nil // the change is made, even if its plan cannot be read just now
}

// steer changes a run and tells its holder. A run that must now end, and has no
// holder, gets its last turn here and at once instead of waiting for a worker.
func (m *Manager) steer(ctx context.Context, id string, change func(*store.Tx) error) (*store.Run, error) {
	var taken bool
	run, err := m.store.Update(ctx, id, func(tx *store.Tx) error {
		if err := change(tx); err != nil {
			return err
		}
		if taken = tx.Live() && tx.Holder == "" && mustEnd(tx.Run); taken {
			tx.CancelJob()
			m.take(tx)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if taken {
		m.begin(run, func() {})
	}
	m.changed(id)
	return run, nil
}

func mustEnd(run *store.Run) bool {
	budget := run.Options.GetBudget()
	return run.CancelRequested || budget != nil && (iterationsSpent(budget, run.Progress) || timeSpent(budget, run.Progress))
}

// untilDraining runs a wait that shutdown ends with ErrShutdown.
func (m *Manager) untilDraining(ctx context.Context, wait func(context.Context) error) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	defer context.AfterFunc(m.draining, func() { cancel(ErrShutdown) })()
	return wait(ctx)
}
