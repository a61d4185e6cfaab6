package runs

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/paysched/paysched/server/internal/store"
)

const (
	// mostCrashes is how many workers in a row a run may lose before it fails.
	mostCrashes = 5
	// A run that has waited this many turns goes ahead of new ones.
	patienceTurns = 30
	// outageGrace is how long streams outlast a database that takes no writes.
	outageGrace = 3 * time.Second
)

// upkeep renews this replica's lease, and recovers what other replicas have left.
type upkeep struct {
	*Manager
	// failingSince is zero while the database takes writes.
	failingSince time.Time
	// unqueuedSince is when each turn was first seen without a job or a search.
	unqueuedSince map[turnKey]time.Time

	guard   sync.Mutex
	renewed time.Time
	// Until doubtUntil, a lease that has run out proves nothing: this replica was
	// cut off itself, so the others may have been too.
	doubtUntil time.Time
}

type turnKey struct {
	id, holder string
	turn       int64
}

func (m *Manager) upkeepInterval() time.Duration { return min(m.Lease/5, time.Second) }

func (u *upkeep) renew(ctx context.Context) {
	began := time.Now()
	err := u.store.Renew(ctx, u.replica, u.Lease)
	if err == nil {
		u.noteRenewal()
	}
	if setback := u.setback.Swap(nil); err == nil && setback != nil {
		err = *setback
	}
	u.OnHealth(err == nil)
	switch {
	case err != nil && u.failingSince.IsZero():
		u.Log.Error("the database takes no writes", "error", err)
		u.failingSince = began
	case err == nil && !u.failingSince.IsZero():
		u.Log.Info("the database is back")
		u.failingSince = time.Time{}
	}
	if err != nil && time.Since(u.failingSince) > outageGrace {
		u.feeds.interrupt(err)
	}
}

func (u *upkeep) noteRenewal() {
	u.guard.Lock()
	defer u.guard.Unlock()
	if !u.renewed.IsZero() && time.Since(u.renewed) > u.Lease/2 {
		u.doubtUntil = time.Now().Add(u.Lease)
	}
	u.renewed = time.Now()
}

func (u *upkeep) inTouch() bool {
	u.guard.Lock()
	defer u.guard.Unlock()
	return time.Since(u.renewed) < u.Lease/2 && time.Now().After(u.doubtUntil)
}

func (u *upkeep) tidy(ctx context.Context) {
	steps := []func(context.Context) error{u.dropStale, u.requeueStranded, u.promote, u.expire}
	if u.inTouch() {
		steps = append([]func(context.Context) error{u.hangUpLostCalls, u.recoverLostRuns}, steps...)
	}
	for _, step := range steps {
		if err := step(ctx); store.IsUnavailable(err) {
			return // renew reports outages
		} else if err != nil {
			u.Log.Error("upkeep failed", "error", err)
		}
	}
}

// each acts on runs that another replica may be acting on too.
func each[T any](runs []T, err error, act func(T) error) error {
	for _, run := range runs {
		if failure := act(run); store.IsUnavailable(failure) {
			return failure
		} else if !errors.Is(failure, errOvertaken) && !errors.Is(failure, store.ErrNotFound) {
			err = errors.Join(err, failure)
		}
	}
	return err
}

func (u *upkeep) hangUpLostCalls(ctx context.Context) error {
	lost, err := u.store.CallerLost(ctx, u.replica)
	return each(lost, err, func(run *store.Run) error {
		if run.Kind == store.KindRun {
			return u.cancelTied(ctx, run)
		}
		return u.store.Delete(ctx, run.ID)
	})
}

func (u *upkeep) recoverLostRuns(ctx context.Context) error {
	lost, err := u.store.HolderLost(ctx, u.replica)
	return each(lost, err, func(run *store.Run) error {
		u.Log.Warn("a run has lost its worker", "run", run.ID, "times", run.Crashes+1)
		if run.Crashes+1 >= mostCrashes {
			return u.fail(ctx, run, fmt.Sprintf("the run's worker crashed or was lost %d times in a row; it may need more memory than the server has", mostCrashes))
		}
		return u.requeue(ctx, turnKey{run.ID, run.Holder, run.Turn}, 1)
	})
}

// requeueStranded finds the runs that fell between two steps: a worker fetched the
// job and was lost before it took the run, or a commit here reported an error
// though it had taken the run.
func (u *upkeep) requeueStranded(ctx context.Context) error {
	marks, err := u.store.Unqueued(ctx, u.replica)
	before := u.unqueuedSince
	u.unqueuedSince = map[turnKey]time.Time{}
	return each(marks, err, func(mark store.Mark) error {
		u.mu.Lock()
		inHand := u.turns[mark.ID] != nil
		u.mu.Unlock()
		key := turnKey{mark.ID, mark.Holder, mark.Turn}
		switch since, seen := before[key]; {
		case inHand:
		case !seen:
			u.unqueuedSince[key] = time.Now()
		case time.Since(since) < u.Lease:
			u.unqueuedSince[key] = since
		default:
			return u.requeue(ctx, key, 0)
		}
		return nil
	})
}

func (u *upkeep) requeue(ctx context.Context, key turnKey, crashes int) error {
	_, err := u.steer(ctx, key.id, func(tx *store.Tx) error {
		if !tx.Live() || key != (turnKey{tx.ID, tx.Holder, tx.Turn}) {
			return errOvertaken
		}
		tx.Crashes += crashes
		tx.CancelJob()
		tx.Enqueue(store.First)
		return nil
	})
	if err == nil {
		u.metrics.recovered.Inc()
	}
	return err
}

func (u *upkeep) promote(ctx context.Context) error {
	return u.store.Promote(ctx, time.Now().Add(-patienceTurns*u.Turn))
}

func (u *upkeep) expire(ctx context.Context) error {
	if u.Retain == 0 {
		return nil
	}
	return u.store.DeleteEnded(ctx, time.Now().Add(-u.Retain))
}
