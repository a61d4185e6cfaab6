package runs

import (
	"context"
	"maps"
	runtimemetrics "runtime/metrics"
	"slices"

	"github.com/paysched/paysched/server/internal/store"
)

// These bound the memory of paused searches. A run that gives way beyond either
// takes its next turn from its checkpoint.
const (
	mostParked      = 32
	mostHeapForPark = 1 << 30
)

func liveHeapBytes() uint64 {
	sample := []runtimemetrics.Sample{{Name: "/gc/heap/live:bytes"}}
	runtimemetrics.Read(sample)
	return sample[0].Value.Uint64()
}

// parkedTask is a paused search that waits for its run's next turn.
type parkedTask struct {
	*task
	id string
	// turn is the one that parked it. It is stale once another has been taken.
	turn int64
	// left is closed when that turn no longer uses the task, and usable then says
	// whether it gave way.
	left   chan struct{}
	usable *bool
}

// park keeps a task if there is room. The turn calls letGo when it knows whether
// it has given way.
func (m *Manager) park(run *store.Run, k *task) (letGo func(gaveWay bool)) {
	entry := parkedTask{task: k, id: run.ID, turn: run.Turn, left: make(chan struct{}), usable: new(false)}
	m.mu.Lock()
	defer m.mu.Unlock()
	kept := len(m.parked) < mostParked && liveHeapBytes() < mostHeapForPark && m.stopping.Err() == nil
	if kept {
		m.parked = append(m.parked, entry)
	}
	return func(gaveWay bool) {
		if !gaveWay {
			m.removeParked(func(p parkedTask) bool { return p.task == k })
		}
		*entry.usable = gaveWay
		close(entry.left)
		if gaveWay && (!kept || m.stopping.Err() != nil) {
			k.discard()
		}
	}
}

// unpark returns the run's task if no other turn has come between, or else nil.
func (m *Manager) unpark(run *store.Run) (k *task) {
	for _, p := range m.removeParked(func(p parkedTask) bool { return p.id == run.ID }) {
		<-p.left
		if p.turn == run.Turn-1 && *p.usable && m.stopping.Err() == nil {
			k = p.task
		} else {
			p.discard()
		}
	}
	return k
}

func (m *Manager) removeParked(matches func(parkedTask) bool) (removed []parkedTask) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.parked = slices.DeleteFunc(m.parked, func(p parkedTask) bool {
		if !matches(p) {
			return false
		}
		removed = append(removed, p)
		return true
	})
	return removed
}

// dropParked ends the matching tasks, once their turns have really given way.
func (m *Manager) dropParked(matches func(parkedTask) bool) {
	for _, p := range m.removeParked(func(p parkedTask) bool { return isClosed(p.left) && matches(p) }) {
		p.discard()
	}
}

// dropStale ends the parked tasks whose runs have gone on elsewhere.
func (m *Manager) dropStale(ctx context.Context) error {
	m.mu.Lock()
	asked := map[string]bool{}
	for _, p := range m.parked {
		asked[p.id] = true
	}
	m.mu.Unlock()
	if len(asked) == 0 {
		return nil
	}
	marks, err := m.store.Marks(ctx, slices.Collect(maps.Keys(asked)))
	if err != nil {
		return err
	}
	m.dropParked(func(p parkedTask) bool {
		mark, exists := marks[p.id]
		// The next turn may be this replica's, and about to unpark the task.
		return asked[p.id] && (!exists || mark.Turn > p.turn && mark.Holder != m.replica)
	})
	return nil
}

func isClosed(channel chan struct{}) bool {
	select {
	case <-channel:
		return true
	default:
		return false
	}
}
