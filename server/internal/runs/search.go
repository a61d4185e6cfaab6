package runs

import (
	"errors"
	"time"

	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server/internal/store"
)

const (
	// batchInterval lets a burst of improvements share one commit.
	batchInterval = 25 * time.Millisecond
	// A search restored from a checkpoint has lost its caches and the contractor
	// search in hand, so its turn is this many times as long.
	restoredTurns = 3
)

// search is a turn of a run.
func (t *turn) search() error {
	k, length := t.unpark(t.run), t.Turn
	for {
		if k == nil {
			if t.run.Progress.GetElapsed().AsDuration() > 0 {
				length = restoredTurns * t.Turn
			}
			if err := t.persist(func() (err error) { k, err = t.load(); return err }); err != nil {
				return err
			}
		}
		if err := t.drive(k, length); err != nil || t.run.Holder == "" {
			return err
		}
		k = nil // it stopped at a limit that has since been raised
	}
}

func (t *turn) load() (*task, error) {
	instance := &pb.Instance{}
	if err := t.readInput(t.ctx, t.run.ID, instance); err != nil {
		return nil, err
	}
	checkpoint, err := t.store.Part(t.ctx, t.run.ID, store.PartCheckpoint)
	if err != nil && !errors.Is(err, store.ErrNotFound) {
		return nil, err
	}
	s, err := t.restore(instance, t.run.Options, checkpoint)
	if err != nil {
		return nil, err
	}
	return t.startTask(s, t.run)
}

// drive stores what a task finds and passes on what callers ask, until the task
// ends or gives way.
func (t *turn) drive(k *task, length time.Duration) error {
	parked := false
	defer func() {
		if !parked {
			k.discard()
		}
	}()
	poll, due := time.NewTicker(pollInterval), time.NewTimer(heartbeatInterval)
	defer poll.Stop()
	defer due.Stop()
	var saved time.Time
	// A caller may have changed the row before this turn could be told.
	t.steered.raise()
	for {
		err := t.obey(k)
		if err != nil {
			return err
		}
		k.Resume()
		select {
		case <-k.done:
			return t.finish(k)
		case <-t.stopping.Done():
			return t.handOver(k)
		case <-t.steered:
			err = t.reread()
		case <-k.improved:
			due.Reset(time.Until(saved.Add(batchInterval)))
		case <-due.C:
			err = t.save(k, false, func(*store.Tx) error { return nil })
			saved = time.Now()
			due.Reset(heartbeatInterval)
		case <-poll.C:
			if err = t.reread(); err == nil && !mustEnd(t.run) && t.outstayed(length) {
				if parked, err = t.giveWay(k); parked {
					return nil
				}
			}
		}
		if err != nil && !store.IsUnavailable(err) {
			return err
		}
	}
}

// obey brings the search in line with the run's row.
func (t *turn) obey(k *task) error {
	if t.run.CancelRequested {
		k.cancel()
	}
	if budget := t.run.Options.GetBudget(); !proto.Equal(budget, k.budget) {
		k.budget = budget
		return k.UpdateBudget(budget)
	}
	return nil
}

// save stores the task's news and a further change in one transaction. While the
// database is unavailable it keeps trying, and the search goes on until its backlog
// is full.
func (t *turn) save(k *task, wantCheckpoint bool, also func(*store.Tx) error) error {
	snap, err := k.snapshot(wantCheckpoint)
	if err != nil {
		return err
	}
	before := t.run.Progress.GetIteration()
	if err := t.persist(func() error {
		return t.update(func(tx *store.Tx) error {
			tx.Append(k.stored, k.unstored...)
			if len(k.unstored) == 0 {
				tx.Sequence++
			}
			if snap.checkpoint != nil {
				tx.SetPart(store.PartCheckpoint, snap.checkpoint)
			}
			tx.Progress = snap.progress
			return also(tx)
		})
	}); err != nil {
		return err
	}
	k.stored, k.unstored = t.run.Events, nil
	t.metrics.iterations.Add(float64(max(0, snap.progress.GetIteration()-before)))
	return nil
}

// giveWay pauses the task and queues the run again, unless a caller has just
// asked it to end.
func (t *turn) giveWay(k *task) (parked bool, err error) {
	k.Pause()
	// The task is parked before the commit, since the next turn may begin at once,
	// and that turn waits until this one has let go of it.
	letGo := t.park(t.run, k)
	defer func() { letGo(parked) }()
	err = t.save(k, true, func(tx *store.Tx) error {
		if !mustEnd(tx.Run) {
			tx.Crashes = 0
			tx.Enqueue(store.Later)
		}
		return nil
	})
	return err == nil && t.run.Holder == "", err
}

// handOver leaves the run to another worker at shutdown.
func (t *turn) handOver(k *task) error {
	if t.run.CancelRequested {
		select {
		case <-k.done:
			return t.finish(k)
		case <-time.After(time.Second):
		}
	}
	k.Pause()
	return t.save(k, true, func(tx *store.Tx) error {
		tx.Crashes = 0
		tx.Enqueue(store.First)
		return nil
	})
}
