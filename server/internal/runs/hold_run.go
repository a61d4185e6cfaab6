package runs

import (
	"errors"
	"time"

	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server/internal/memory"
	"github.com/paysched/paysched/server/internal/store"
	"github.com/paysched/paysched/server/internal/workers"
)

const (
	// batchInterval lets a burst of improvements share one commit.
	batchInterval = 25 * time.Millisecond
	// A search that leaves loses its caches, so it first has at least this many turns.
	leastTurns = 3
	// longestEnd is how long ending a run at its budget may keep calls waiting for memory.
	longestEnd = 2 * time.Second
)

// search is the hold on a run.
func (h *hold) search() error {
	if h.place == nil {
		// Any number of runs may be ended at once, and each has to be loaded for it.
		claim := h.Memory.Claim(memory.Runs, h.run.Owner, h.run.Need)
		defer claim.Release()
		if claim.Wait(h.stopping) != nil {
			return h.requeue(store.First)
		}
		if !h.run.CancelRequested {
			defer time.AfterFunc(longestEnd, claim.Release).Stop()
		}
	}
	for {
		var k *task
		if err := h.persist(func() (err error) { k, err = h.load(); return err }); err != nil {
			return err
		}
		// If it is still held, it stopped at a limit that has since been raised.
		if err := h.drive(k); err != nil || h.run.Holder == "" {
			return err
		}
	}
}

func (h *hold) load() (*task, error) {
	instance := &pb.Instance{}
	if err := h.readInput(h.ctx, h.run.ID, instance); err != nil {
		return nil, err
	}
	checkpoint, err := h.store.Part(h.ctx, h.run.ID, store.PartCheckpoint)
	if err != nil && !errors.Is(err, store.ErrNotFound) {
		return nil, err
	}
	s, err := h.holder.restore(instance, h.run.Options, h.run.Description.GetProposalOptions(), checkpoint)
	if err != nil {
		return nil, err
	}
	if h.paused {
		s.Pause()
	}
	return startTask(s, h.run, &h.holder.searches)
}

// drive stores what a task finds and passes on what callers ask, until the task
// ends or leaves.
func (h *hold) drive(k *task) error {
	defer k.discard()
	poll, due := time.NewTicker(pollInterval), time.NewTimer(heartbeatInterval)
	defer poll.Stop()
	defer due.Stop()
	var saved time.Time
	// A caller may have changed the row before this hold could be told.
	h.steered.raise()
	for h.run.Holder != "" {
		err := h.obey(k)
		if err != nil {
			return err
		}
		select {
		case <-k.done:
			return h.finish(k)
		case <-h.stopping.Done():
			return h.handOver(k)
		case <-h.steered:
			err = h.reread()
		case <-h.granted():
			h.carryOn(k)
			due.Reset(0)
		case <-k.improved:
			due.Reset(time.Until(saved.Add(batchInterval)))
		case <-due.C:
			err = h.save(k, h.paused, noChange)
			// A paused run gets its heartbeats from the feeds, and only if it is watched.
			saved = time.Now()
			if !h.paused {
				due.Reset(heartbeatInterval)
			}
		case <-poll.C:
			if demand := h.demand(); h.shouldLeave(k, demand) {
				err = h.leave(k)
			} else if demand.Worker {
				h.giveWay(k)
				due.Reset(0)
			}
		}
		if err != nil && !store.IsUnavailable(err) {
			return err
		}
	}
	return nil
}

// obey brings the search in line with the run's row.
func (h *hold) obey(k *task) error {
	if h.run.CancelRequested {
		k.cancel()
	}
	if budget := h.run.Options.GetBudget(); !proto.Equal(budget, k.budget) {
		k.budget = budget
		return k.UpdateBudget(budget)
	}
	return nil
}

// save stores the task's news and a further change in one transaction. While the
// database is unavailable it keeps trying, and the search goes on until its backlog
// is full.
func (h *hold) save(k *task, wantCheckpoint bool, also func(*store.Tx) error) error {
	snap, err := k.snapshot(wantCheckpoint)
	if err != nil {
		return err
	}
	before := h.run.Progress.GetIteration()
	if err := h.persist(func() error {
		return h.update(func(tx *store.Tx) error {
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
	k.stored, k.unstored = h.run.Events, nil
	h.metrics.iterations.Add(float64(max(0, snap.progress.GetIteration()-before)))
	return nil
}

// shouldLeave reports whether the run should go back to the queue: to make room, or
// because it has to share a worker here while another replica has one idle.
func (h *hold) shouldLeave(k *task, demand workers.Demand) bool {
	if h.place == nil {
		return !mustEnd(h.run) // it has been given more budget after all
	}
	worked := h.place.Worked()
	switch gained := k.gain.note(k.Progress().GetIteration(), worked); {
	case mustEnd(h.run):
		return false
	case demand.Eviction:
		return true
	case !gained || worked < leastTurns*h.Turn:
		return false
	case demand.Room || !demand.Worker:
		return demand.Room
	}
	spare, _ := h.store.SpareWorkers(h.ctx, h.id)
	return spare > 0
}

// leave queues the run again, unless a caller has just asked it to end.
func (h *hold) leave(k *task) error {
	k.Pause()
	err := h.save(k, true, func(tx *store.Tx) error {
		if !mustEnd(tx.Run) {
			tx.Enqueue(store.Later)
		}
		return nil
	})
	if h.run.Holder != "" {
		if !h.paused {
			k.Resume()
		}
		return err
	}
	// Its place is free only once its memory is.
	k.discard()
	select {
	case <-k.done:
	case <-h.stopping.Done():
	}
	return err
}

// handOver leaves the run to another worker at shutdown.
func (h *hold) handOver(k *task) error {
	if h.run.CancelRequested {
		select {
		case <-k.done:
			return h.finish(k)
		case <-time.After(time.Second):
		}
	}
	k.Pause()
	return h.save(k, true, func(tx *store.Tx) error { tx.Enqueue(store.First); return nil })
}
