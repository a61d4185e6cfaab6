package runs

import (
	"context"
	"sync"
	"time"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server/internal/store"
)

// backlogLimit is how many activities and events the plans that wait to be stored
// may hold, at about 100 bytes each. Beyond it the search waits for the database.
const backlogLimit = 300_000

// task is a run's search in memory.
type task struct {
	search
	cancel context.CancelFunc
	// done is closed once outcome and err are set.
	done    chan struct{}
	outcome outcome
	err     error
	// improved is raised when the backlog has grown.
	improved signal

	// Only the holder uses these.
	initialBudget, budget *pb.Budget
	// unstored are packed improvements, which follow the run's first stored ones.
	unstored []store.Blob
	stored   int64
	// announced is the progress of the last improvement taken from the backlog.
	announced      *pb.Progress
	nextCheckpoint time.Time
	gain           gain

	mu          sync.Mutex
	emptied     *sync.Cond
	backlog     []*pb.Progress
	backlogSize int
	discarded   bool
}

func startTask(s search, run *store.Run, searches *sync.WaitGroup) (*task, error) {
	budget := run.Options.GetBudget()
	// Unlike restoring, this stops a search that is already past a limit.
	if err := s.UpdateBudget(budget); err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancel(context.Background())
	k := &task{
		search: s, cancel: cancel, done: make(chan struct{}), improved: newSignal(),
		initialBudget: budget, budget: budget, stored: run.Events, announced: s.Progress(),
	}
	k.gain.iteration = k.announced.GetIteration()
	k.emptied = sync.NewCond(&k.mu)
	if run.CancelRequested {
		cancel()
	}
	searches.Go(func() {
		defer close(k.done)
		defer cancel()
		k.err = recovering(func() (err error) {
			k.outcome, err = s.run(ctx, k.observe)
			return err
		})
	})
	return k, nil
}

func (k *task) observe(improvement *pb.Progress) {
	k.mu.Lock()
	defer k.mu.Unlock()
	for k.backlogSize > backlogLimit && !k.discarded {
		k.emptied.Wait()
	}
	k.backlog = append(k.backlog, improvement)
	k.backlogSize += 1 + len(improvement.GetPlan().GetActivities()) + len(improvement.GetPlan().GetEvents())
	k.improved.raise()
}

// discard ends the search without keeping what it found.
func (k *task) discard() {
	k.cancel()
	k.mu.Lock()
	defer k.mu.Unlock()
	k.discarded = true
	k.emptied.Broadcast()
}

// packBacklog moves the backlog to unstored.
func (k *task) packBacklog() error {
	k.mu.Lock()
	backlog := k.backlog
	k.backlog, k.backlogSize = nil, 0
	k.emptied.Broadcast()
	k.mu.Unlock()
	for _, improvement := range backlog {
		improvement.State = pb.RunState_RUN_STATE_RUNNING
		packed, err := store.PackMessage(improvement)
		if err != nil {
			return err
		}
		improvement.Plan, improvement.Corrected = nil, false
		k.unstored, k.announced = append(k.unstored, packed), improvement
	}
	return nil
}

// snapshot is what one transaction stores of a task.
type snapshot struct {
	progress *pb.Progress
	// checkpoint is nil when none is due. It includes every unstored improvement.
	checkpoint store.Blob
}

func (k *task) snapshot(wantCheckpoint bool) (snap snapshot, err error) {
	// The search takes a plan as its best a moment before it announces it. Waiting
	// that out keeps the checkpoint and the heartbeat from running ahead of the
	// history, which would leave a watcher with an NPV but not its plan.
	for range 5 {
		if err := k.packBacklog(); err != nil {
			return snap, err
		}
		if wantCheckpoint || len(k.unstored) > 0 || time.Now().After(k.nextCheckpoint) {
			content, err := k.Checkpoint()
			if err != nil {
				return snap, err
			}
			snap.checkpoint = store.Pack(content)
			// Without news, a checkpoint is written at about 128 KB a second.
			k.nextCheckpoint = time.Now().Add(min(time.Duration(len(content))*8*time.Microsecond, 5*time.Second))
		}
		snap.progress = k.Progress()
		if sameBest(snap.progress, k.announced) || isClosed(k.done) && k.backlogEmpty() {
			return snap, nil
		}
		time.Sleep(time.Millisecond)
	}
	snap.progress = k.announced
	return snap, nil
}

func sameBest(a, b *pb.Progress) bool {
	return (a.ClientNpv == nil) == (b.ClientNpv == nil) && a.GetClientNpv() == b.GetClientNpv() && a.GetContractorNpv() == b.GetContractorNpv()
}

func (k *task) backlogEmpty() bool {
	k.mu.Lock()
	defer k.mu.Unlock()
	return len(k.backlog) == 0
}
