package runs

import (
	"context"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/paysched/paysched/server/internal/memory"
	"github.com/paysched/paysched/server/internal/store"
)

// idsPerQuery stays well within both databases' limits on parameters.
const idsPerQuery = 500

// feeds reads each watched run once for all of this replica's watchers.
type feeds struct {
	store    *store.Store
	memory   *memory.Budgets
	messages *messageCache
	// nextTick is when the runs that wait for a worker get a heartbeat.
	nextTick time.Time

	mu   sync.Mutex
	byID map[string]*feed
}

type feed struct {
	id       string
	stale    signal
	latest   atomic.Pointer[view]
	watchers int // guarded by feeds.mu
	outage   chan error
	close    func()
}

// view is a run at one moment. It never changes, so watchers share it unlocked.
type view struct {
	// run is nil before the first read.
	run *store.Run
	// events are the sequence numbers of the whole history.
	events []int64
	// head is a run's heartbeat or last message. It is nil for a call, and for a last
	// message that is large, which slow watchers would keep in memory uncounted.
	head Message
	// err ends the watch, once the events are sent: the run is gone, the database
	// is, or a call has failed.
	err error
	// replaced is closed when there is a newer view.
	replaced chan struct{}
}

func newFeeds(db *store.Store, budgets *memory.Budgets) *feeds {
	return &feeds{store: db, memory: budgets, messages: newMessageCache(), byID: map[string]*feed{}}
}

func (fs *feeds) join(id string) (f *feed, leave func()) {
	fs.mu.Lock()
	defer fs.mu.Unlock()
	f = fs.byID[id]
	if f == nil {
		ctx, cancel := context.WithCancel(context.Background())
		f = &feed{id: id, stale: newSignal(), outage: make(chan error, 1), close: cancel}
		f.latest.Store(&view{replaced: make(chan struct{})})
		fs.byID[id] = f
		f.stale.raise()
		go fs.maintain(ctx, f)
	}
	f.watchers++
	return f, func() {
		fs.mu.Lock()
		defer fs.mu.Unlock()
		if f.watchers--; f.watchers == 0 {
			f.close()
			if fs.byID[id] == f {
				delete(fs.byID, id)
			}
		}
	}
}

func (fs *feeds) maintain(ctx context.Context, f *feed) {
	for {
		old := f.latest.Load()
		var next *view
		var err error
		select {
		case <-ctx.Done():
			return
		case err = <-f.outage:
		case <-f.stale:
			next, err = fs.read(ctx, f.id, old)
			if store.IsUnavailable(err) || next == old {
				continue // the next poll tries again
			}
		}
		if err != nil {
			next = &view{run: old.run, events: old.events, head: old.head, err: err}
		}
		next.replaced = make(chan struct{})
		f.latest.Store(next)
		close(old.replaced)
		if err != nil {
			return
		}
	}
}

func (fs *feeds) read(ctx context.Context, id string, old *view) (*view, error) {
	run, err := fs.store.Get(ctx, id)
	if err != nil {
		return nil, err
	}
	if old.run != nil && run.Sequence == old.run.Sequence {
		return old, nil
	}
	if !run.Live() {
		claim := fs.memory.Claim(memory.Runs, run.Owner, run.Need)
		defer claim.Release()
		if err := claim.Wait(ctx); err != nil {
			return nil, err
		}
	}
	run, outcome, err := withOutcome(ctx, fs.store, run)
	if err != nil {
		return nil, err
	}
	next := &view{run: run, events: old.events}
	if run.Events > int64(len(old.events)) {
		var after int64
		if old.run != nil {
			after = old.run.Sequence
		}
		added, err := fs.store.EventNumbers(ctx, id, after, run.Sequence)
		if err != nil {
			return nil, err
		}
		next.events = append(next.events, added...)
	}
	if run.Kind != store.KindRun {
		if !run.Live() {
			next.err = callError(outcome)
		}
		return next, nil
	}
	head, err := headMessage(run, outcome)
	if err != nil {
		return nil, err
	}
	if run.Live() || len(head) <= memory.Piece {
		next.head = head
	} else {
		fs.messages.add(messageKey{id, run.Sequence}, head)
	}
	return next, nil
}

func (fs *feeds) changed(id string) {
	fs.mu.Lock()
	defer fs.mu.Unlock()
	if f := fs.byID[id]; f != nil {
		f.stale.raise()
	}
}

// poll looks for other replicas' changes, and gives waiting runs their heartbeat.
func (fs *feeds) poll(ctx context.Context) {
	fs.mu.Lock()
	watched := maps.Clone(fs.byID)
	fs.mu.Unlock()
	tick := time.Now().After(fs.nextTick)
	if tick {
		fs.nextTick = time.Now().Add(heartbeatInterval - pollInterval/2)
	}
	for ids := range slices.Chunk(slices.Collect(maps.Keys(watched)), idsPerQuery) {
		marks, err := fs.store.Marks(ctx, ids)
		if err != nil {
			return
		}
		var waiting []string
		for _, id := range ids {
			mark, seen := marks[id], watched[id].latest.Load().run
			if seen == nil || seen.Sequence != mark.Sequence {
				watched[id].stale.raise()
			} else if tick && mark.Waiting && seen.Kind == store.KindRun {
				waiting = append(waiting, id)
			}
		}
		if len(waiting) > 0 && fs.store.TickWaiting(ctx, waiting) == nil {
			for _, id := range waiting {
				watched[id].stale.raise()
			}
		}
	}
}

// interrupt ends every watch with an error. Later watchers start afresh.
func (fs *feeds) interrupt(cause error) {
	fs.mu.Lock()
	defer fs.mu.Unlock()
	for id, f := range fs.byID {
		f.outage <- cause
		delete(fs.byID, id)
	}
}
