package runs

import (
	"context"
	"errors"
	"slices"

	"github.com/paysched/paysched/server/internal/memory"
	"github.com/paysched/paysched/server/internal/store"
)

// Watch sends a run's messages above a sequence number, and ends with the one that
// holds its result.
func (r Runs) Watch(ctx context.Context, owner, id string, after int64, send func(Message) error) error {
	if after < 0 {
		return invalid("after_sequence", "the sequence number must not be negative")
	}
	run, err := r.find(ctx, owner, id)
	if err != nil {
		return err
	}
	r.metrics.watchers.Inc()
	defer r.metrics.watchers.Dec()
	return r.untilDraining(ctx, func(ctx context.Context) error { return r.feeds.follow(ctx, run, after, send) })
}

// follow sends every event after the cursor, and the latest heartbeat whenever it
// has caught up. A watcher has no buffer, only its cursor: a slow one falls behind
// in the history, and misses nothing but heartbeats.
func (fs *feeds) follow(ctx context.Context, run *store.Run, cursor int64, send func(Message) error) error {
	return fs.visit(ctx, run, func(v *view) (bool, error) {
		first, _ := slices.BinarySearch(v.events, min(cursor, v.run.Sequence)+1)
		for _, sequence := range v.events[first:] {
			if ctx.Err() != nil {
				return false, context.Cause(ctx)
			}
			load := func() (Message, error) { return fs.event(ctx, run, sequence) }
			if err := sendWithinMemory(ctx, load, send); err != nil {
				return false, err
			}
			cursor = sequence
		}
		if !v.run.Live() {
			return fs.sendEnd(ctx, v, send)
		}
		if v.head != nil && v.run.Sequence > cursor {
			cursor = v.run.Sequence
			return false, send(v.head)
		}
		return false, nil
	})
}

func (fs *feeds) sendEnd(ctx context.Context, v *view, send func(Message) error) (done bool, err error) {
	switch {
	case v.run.Kind != store.KindRun:
		return true, v.err
	case v.head != nil:
		return true, send(v.head)
	}
	err = sendWithinMemory(ctx, func() (Message, error) { return fs.lastMessage(ctx, v.run) }, send)
	if errors.Is(err, store.ErrNotFound) {
		return false, nil // the next view tells what became of the run
	}
	return true, err
}

// sendWithinMemory loads a message again if it has to wait for room, so that watchers
// who wait hold nothing.
func sendWithinMemory(ctx context.Context, load func() (Message, error), send func(Message) error) error {
	message, err := load()
	if err != nil {
		return err
	}
	account := memory.Of(ctx)
	if account.AskForAnswer(len(message)) {
		return send(message)
	}
	if account.Wait(ctx) != nil {
		return context.Cause(ctx)
	}
	if message, err = load(); err != nil {
		account.Release()
		return err
	}
	return send(message)
}

// await returns once the run meets a condition.
func (fs *feeds) await(ctx context.Context, run *store.Run, met func(*store.Run) bool) error {
	return fs.visit(ctx, run, func(v *view) (bool, error) { return v.run.Sequence > run.Sequence && met(v.run) || !v.run.Live(), nil })
}

// visit passes views to a visitor until it is done. None is older than run.
func (fs *feeds) visit(ctx context.Context, run *store.Run, visitor func(*view) (done bool, err error)) error {
	f, leave := fs.join(run.ID)
	defer leave()
	for {
		v := f.latest.Load()
		if v.run == nil || v.run.Sequence < run.Sequence {
			f.stale.raise()
		} else if done, err := visitor(v); done || err != nil {
			return err
		}
		if v.err != nil {
			return v.err
		}
		select {
		case <-v.replaced:
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
}
