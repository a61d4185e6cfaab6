package runs

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server/internal/store"
)

// upkeep recovers what other replicas have left, and what fell between two steps here.
type upkeep struct {
	*replica
	holder *holder
	lease  *lease

	idleJobs  lingering[store.FetchedJob]
	idleHolds lingering[holdKey]
}

type holdKey struct {
	id   string
	turn int64
}

// lingering knows since when each of some things has been seen at every look.
type lingering[K comparable] map[K]time.Time

// note takes what is seen now, and returns what has lasted for a time.
func (l *lingering[K]) note(seen []K, limit time.Duration) (overdue []K) {
	before := *l
	*l = lingering[K]{}
	for _, key := range seen {
		since, known := before[key]
		if !known {
			since = time.Now()
		}
		(*l)[key] = since
		if time.Since(since) > limit {
			overdue = append(overdue, key)
		}
	}
	return overdue
}

func (u *upkeep) tidy(ctx context.Context) {
	steps := []func(context.Context) error{u.requeueUnheld, u.requeueUnqueued, u.store.Promote}
	if u.lease.inTouch() {
		steps = append([]func(context.Context) error{u.hangUpLostCalls, u.recoverLostRuns, u.dropLostJobs}, steps...)
	}
	u.perform(ctx, steps...)
}

// expire has a loop of its own, since it may take long.
func (u *upkeep) expire(ctx context.Context) {
	u.perform(ctx, func(ctx context.Context) error {
		if u.Retain == 0 {
			return nil
		}
		return u.store.Expire(ctx, time.Now().Add(-u.Retain))
	}, u.store.Purge)
}

func (u *upkeep) perform(ctx context.Context, steps ...func(context.Context) error) {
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
	lost, err := u.store.CallerLost(ctx, u.id)
	return each(lost, err, func(run *store.Run) error {
		if run.Kind == store.KindRun {
			return u.holder.cancelTied(ctx, run)
		}
		return u.store.Delete(ctx, run.ID)
	})
}

func (u *upkeep) recoverLostRuns(ctx context.Context) error {
	lost, err := u.store.HolderLost(ctx, u.id)
	return each(lost, err, func(run *store.Run) error {
		u.Log.Warn("a run has lost its worker", "run", run.ID, "times", run.Crashes+1)
		if run.Crashes+1 >= mostCrashes {
			return u.fail(ctx, run, fmt.Sprintf("the run's worker crashed or was lost %d times in a row; it may need more memory than the server has", mostCrashes))
		}
		return u.requeue(ctx, run, 1)
	})
}

// dropLostJobs removes the jobs that River would count as running for good: those of
// lost replicas, and this one's whose end it could not store.
func (u *upkeep) dropLostJobs(ctx context.Context) error {
	fetched, err := u.store.FetchedJobs(ctx)
	if err != nil {
		return err
	}
	// A replica has its lease before it fetches, so this order misses none.
	leased, err := u.store.Leased(ctx)
	if err != nil {
		return err
	}
	var lost, idle []store.FetchedJob
	for _, job := range fetched {
		if _, inWork := u.holder.jobs.Load(job.ID); job.Replica == u.id && !inWork {
			idle = append(idle, job)
		} else if job.Replica != u.id && !slices.Contains(leased, job.Replica) {
			lost = append(lost, job)
		}
	}
	return each(append(lost, u.idleJobs.note(idle, u.Lease)...), nil, func(job store.FetchedJob) error { return u.store.DropJob(ctx, job.ID) })
}

// requeueUnqueued finds the runs whose job was dropped, or is an older binary's.
func (u *upkeep) requeueUnqueued(ctx context.Context) error {
	runs, err := u.store.Unqueued(ctx)
	return each(runs, err, func(run *store.Run) error { return u.requeue(ctx, run, 0) })
}

// requeueUnheld finds the runs that a commit here took though it reported an error.
func (u *upkeep) requeueUnheld(ctx context.Context) error {
	runs, err := u.store.Held(ctx, u.id)
	idle := map[holdKey]*store.Run{}
	for _, run := range runs {
		if !u.holder.has(run.ID) {
			idle[holdKey{run.ID, run.Turn}] = run
		}
	}
	return each(u.idleHolds.note(slices.Collect(maps.Keys(idle)), u.Lease), err, func(key holdKey) error { return u.requeue(ctx, idle[key], 0) })
}

func (u *upkeep) requeue(ctx context.Context, run *store.Run, crashes int) error {
	_, err := u.holder.steer(ctx, run.ID, func(tx *store.Tx) error {
		if !sameTurn(tx.Run, run) || tx.JobID != run.JobID {
			return errOvertaken
		}
		tx.Crashes += crashes
		tx.CancelJob()
		tx.Enqueue(store.First)
		if tx.State == pb.RunState_RUN_STATE_QUEUED {
			tx.QueuedAt = run.QueuedAt // it keeps its place in line
		}
		return nil
	})
	if err == nil {
		u.metrics.recovered.Inc()
	}
	return err
}
