package runs

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"strings"
	"time"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/codes"
	"go.opentelemetry.io/otel/propagation"
	"go.opentelemetry.io/otel/trace"

	"github.com/paysched/paysched/server/internal/store"
	"github.com/paysched/paysched/server/internal/workers"
)

const traceHeader = "traceparent"

// hold is this replica's hold on a run. One goroutine uses it, but for steered.
type hold struct {
	*replica
	holder *holder
	// ctx carries the hold's span, and never ends.
	ctx context.Context
	// run is the row as last read.
	run *store.Run
	// steered is raised when the row may have been changed by another.
	steered signal
	// place is nil if the hold is only to end the run, which needs no worker.
	place  *workers.Place
	paused bool
	// steadyAfter is how long the search must work to clear the run's crashes.
	steadyAfter time.Duration
}

func newHold(h *holder, run *store.Run, place *workers.Place) *hold {
	return &hold{replica: h.replica, holder: h, ctx: context.Background(), run: run, steered: newSignal(), place: place, steadyAfter: steadyAfter(run, h.Turn)}
}

func (h *hold) carryOut() {
	id := h.run.ID
	var span trace.Span
	h.ctx, span = h.Tracer.Start(propagation.TraceContext{}.Extract(h.ctx, propagation.MapCarrier{traceHeader: h.run.Trace}), "paysched.turn",
		trace.WithAttributes(attribute.String("paysched.run_id", id), attribute.String("paysched.kind", string(h.run.Kind)), attribute.Int64("paysched.turn", h.run.Turn)))
	defer span.End()

	work := h.call
	if h.run.Kind == store.KindRun {
		work = h.search
	}
	switch err := recovering(work); {
	case err == nil, errors.Is(err, store.ErrNotFound), store.IsUnavailable(err):
	case errors.Is(err, errOvertaken):
		h.Log.Warn("gave up a run that is no longer held here", "run", id)
	default:
		h.Log.Error("run failed", "run", id, "error", err)
		span.SetStatus(codes.Error, internalFailure)
		reason := internalFailure
		if h.RevealFailures {
			reason = strings.ToValidUTF8(err.Error(), "?")
		}
		_ = h.persist(func() error { return h.fail(h.ctx, h.run, reason) })
	}
}

// recovering makes a panic fail one run only.
func recovering(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	return work()
}

// sameTurn is the fence.
func sameTurn(now, before *store.Run) bool {
	return now.Turn == before.Turn && now.Holder == before.Holder && now.Live()
}

// update changes the run if it is still held, and gives errOvertaken if not.
func (h *hold) update(change func(*store.Tx) error) error {
	run, err := h.store.Update(h.ctx, h.run.ID, func(tx *store.Tx) error {
		if !sameTurn(tx.Run, h.run) {
			return errOvertaken
		}
		tx.Paused = h.paused
		if h.place != nil {
			h.noteUptime(tx)
		}
		return change(tx)
	})
	if err == nil {
		h.run = run
		h.feeds.changed(run.ID)
		if run.Crashes == 0 && h.place != nil {
			h.place.Acquit()
		}
	}
	return err
}

func noChange(*store.Tx) error { return nil }

// requeue gives the run up with what is stored of it.
func (h *hold) requeue(priority store.Priority) error {
	return h.update(func(tx *store.Tx) error { tx.Enqueue(priority); return nil })
}

// reread is update without a write.
func (h *hold) reread() error {
	run, err := h.store.Get(h.ctx, h.run.ID)
	if err != nil {
		time.AfterFunc(retryInterval, h.steered.raise)
		return err
	} else if !sameTurn(run, h.run) {
		return errOvertaken
	}
	h.run = run
	return nil
}

// pausable is a search that takes turns.
type pausable interface {
	Pause()
	Resume()
}

// demand is what other searches want of this one.
func (h *hold) demand() workers.Demand {
	if h.place == nil {
		return workers.Demand{}
	}
	return h.place.Demand()
}

// granted delivers the next turn.
func (h *hold) granted() <-chan struct{} {
	if !h.paused {
		return nil
	}
	return h.place.Granted()
}

func (h *hold) giveWay(s pausable) {
	s.Pause()
	h.paused = true
	h.place.GiveWay()
}

func (h *hold) carryOn(s pausable) {
	h.paused = false
	s.Resume()
}
