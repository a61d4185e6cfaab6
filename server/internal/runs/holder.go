package runs

import (
	"context"
	"errors"
	"maps"
	"sync"
	"time"

	"github.com/riverqueue/river"
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server/internal/store"
	"github.com/paysched/paysched/server/internal/workers"
)

// idleAllowance is how long a busy replica leaves a queued run to an idle one.
const idleAllowance = 2 * time.Second

// holder takes runs for this replica, and passes on to them what callers ask.
type holder struct {
	*replica
	pool    *workers.Pool
	restore func(*pb.Instance, *pb.SolveOptions, *pb.ProposalOptions, []byte) (search, error)
	// searches counts the solver's goroutines, which may outlast their holds.
	searches sync.WaitGroup
	// jobs has the ids of those in work.
	jobs sync.Map
	// polled has the held runs as poll last saw them.
	polled map[string]*store.Run

	mu    sync.Mutex
	holds map[string]*hold
}

func newHolder(r *replica) *holder {
	// A replica without workers takes no searches, but still imports and exports.
	pool := workers.NewPool(max(1, r.Workers), r.Turn)
	return &holder{replica: r, pool: pool, holds: map[string]*hold{}, restore: restoreSearch}
}

// work takes the run that a job stands for, or one that is before it in its line, once a
// worker is free.
func (h *holder) work(ctx context.Context, job *river.Job[store.Job]) error {
	h.jobs.Store(job.ID, true)
	defer h.jobs.Delete(job.ID)
	run, err := h.store.Get(ctx, job.Args.RunID)
	switch {
	case errors.Is(err, store.ErrNotFound), err == nil && !isDue(run, job.ID):
		return nil
	case err != nil, h.draining.Err() != nil, h.betterElsewhere(ctx, run):
		return river.JobSnooze(retryInterval)
	}
	place, snooze := h.enter(ctx, run)
	if place == nil {
		return river.JobSnooze(snooze)
	}
	taken, err := h.takeNext(ctx, run)
	if err != nil {
		place.Leave()
		return river.JobSnooze(retryInterval) // if it is not due, it ends at its next fetch
	}
	h.feeds.changed(taken.ID)
	h.begin(taken, place)
	if taken.ID != run.ID {
		return river.JobSnooze(0)
	}
	return nil
}

// takeNext starts an owner's new runs in order, whatever order their jobs come in. Jobs
// fall behind when a replica crashes with them, or leaves them to another.
func (h *holder) takeNext(ctx context.Context, run *store.Run) (*store.Run, error) {
	if run.State != pb.RunState_RUN_STATE_QUEUED {
		return h.takeQueued(ctx, run)
	}
	for {
		first, err := h.store.FirstInLine(ctx, run)
		if err != nil {
			return nil, err
		}
		taken, err := h.takeQueued(ctx, first)
		if !errors.Is(err, errOvertaken) {
			return taken, err
		}
	}
}

// takeQueued leaves the run's job to end at its next fetch, if it is not the one in work.
func (h *holder) takeQueued(ctx context.Context, run *store.Run) (*store.Run, error) {
	return h.store.Update(ctx, run.ID, func(tx *store.Tx) error {
		if !isDue(tx.Run, run.JobID) {
			return errOvertaken
		}
		h.take(tx)
		return nil
	})
}

func isDue(run *store.Run, jobID int64) bool {
	return run.Live() && run.JobID == jobID && run.Holder == ""
}

func (h *holder) betterElsewhere(ctx context.Context, run *store.Run) bool {
	if h.pool.Idle() || time.Since(time.UnixMilli(run.QueuedAt)) > idleAllowance {
		return false
	}
	spare, err := h.store.SpareWorkers(ctx, h.id)
	return err == nil && spare >= 0
}

// enter waits for a run's first turn here. Without a place it says how long the job
// should keep away, since a barred one must not keep River from fetching others.
func (h *holder) enter(ctx context.Context, run *store.Run) (_ *workers.Place, snooze time.Duration) {
	place := h.pool.Apply(workers.Search{
		Owner: run.Owner, Call: run.Kind != store.KindRun, New: run.State == pb.RunState_RUN_STATE_QUEUED, Suspect: run.Crashes >= suspectCrashes,
	})
	if place.BehindSuspect() {
		place.Leave()
		return nil, min(h.Turn, time.Second)
	}
	patience := time.NewTicker(h.Turn + 2*pollInterval)
	defer patience.Stop()
	for {
		select {
		case <-place.Granted():
			return place, 0
		case <-patience.C:
			// A new run keeps its place in line, since a guest soon leaves for it.
			if !place.Barred() || place.New {
				continue
			}
		case <-ctx.Done():
		case <-h.draining.Done():
		}
		place.Leave()
		return nil, 0
	}
}

// take makes this replica the holder; begin must follow the commit.
func (h *holder) take(tx *store.Tx) {
	tx.Holder = h.id
	tx.Turn++
	if !mustEnd(tx.Run) && tx.State == pb.RunState_RUN_STATE_QUEUED {
		tx.State = pb.RunState_RUN_STATE_RUNNING
		tx.Sequence++
		if tx.StartedAt == 0 {
			tx.StartedAt = time.Now().UnixMilli()
		}
	}
}

// begin starts a hold. It has no place if it is only to end the run.
func (h *holder) begin(run *store.Run, place *workers.Place) {
	started := newHold(h, run, place)
	h.mu.Lock()
	h.holds[run.ID] = started
	h.mu.Unlock()
	finish := func() {
		if place != nil {
			place.Leave()
		}
		h.mu.Lock()
		defer h.mu.Unlock()
		if h.holds[run.ID] == started {
			delete(h.holds, run.ID)
		}
	}
	if !h.spawn(func() { defer finish(); started.carryOut() }) {
		_ = started.requeue(store.First) // or else the lease does it
		finish()
	}
}

func (h *holder) has(id string) bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.holds[id] != nil
}

// steer changes a run and tells its holder. A run that must now end, and has no
// holder, is ended here instead of waiting for a worker.
func (h *holder) steer(ctx context.Context, id string, change func(*store.Tx) error) (*store.Run, error) {
	var taken bool
	run, err := h.store.Update(ctx, id, func(tx *store.Tx) error {
		if err := change(tx); err != nil {
			return err
		}
		taken = tx.Live() && tx.Holder == "" && mustEnd(tx.Run)
		if taken {
			tx.CancelJob()
			h.take(tx)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if taken {
		h.begin(run, nil)
	}
	h.changed(id)
	return run, nil
}

// cancelTied asks a run to stop if it is still tied as it was.
func (h *holder) cancelTied(ctx context.Context, run *store.Run) error {
	_, err := h.steer(ctx, run.ID, func(tx *store.Tx) error {
		if tx.TiedTo != run.TiedTo {
			return errOvertaken
		}
		tx.CancelRequested, tx.TiedTo = true, ""
		return nil
	})
	return err
}

// changed wakes this replica's hold and watchers of a run.
func (h *holder) changed(id string) {
	h.mu.Lock()
	if held := h.holds[id]; held != nil {
		held.steered.raise()
	}
	h.mu.Unlock()
	h.feeds.changed(id)
}

// poll looks for other replicas' changes to the held runs, in one query.
func (h *holder) poll(ctx context.Context) {
	h.mu.Lock()
	holds := maps.Clone(h.holds)
	h.mu.Unlock()
	if len(holds) == 0 {
		return
	}
	rows, err := h.store.Held(ctx, h.id)
	if err != nil {
		return
	}
	earlier := h.polled
	h.polled = map[string]*store.Run{}
	for _, run := range rows {
		if holds[run.ID] != nil {
			h.polled[run.ID] = run
		}
	}
	for id, held := range holds {
		now, before := h.polled[id], earlier[id]
		if now == nil || before == nil || now.Turn != before.Turn || now.CancelRequested != before.CancelRequested || !proto.Equal(now.Options, before.Options) {
			held.steered.raise()
		}
	}
}
