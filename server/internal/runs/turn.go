package runs

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"strings"
	"sync"
	"time"

	"github.com/riverqueue/river"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/codes"
	"go.opentelemetry.io/otel/propagation"
	"go.opentelemetry.io/otel/trace"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server/internal/store"
)

const (
	traceHeader = "traceparent"
	// A turn that lasts this long clears the run's count of crashes.
	steadyAfter = 10 * time.Second
	// A run with this many crashes is on probation.
	suspectCrashes = 2
	// fetchAllowance is how long a free worker may take to fetch a job.
	fetchAllowance = 250 * time.Millisecond
)

// turn is this replica's hold on a run.
type turn struct {
	*Manager
	// ctx carries the turn's span, and never ends.
	ctx context.Context
	// run is the row as last read.
	run   *store.Run
	began time.Time
	// steered is raised when a caller on this replica has changed the row.
	steered signal
	// freeWorker lets the job end, though the turn may go on.
	freeWorker func()
}

// work gives a run the turn that a job stands for.
func (m *Manager) work(ctx context.Context, job *river.Job[store.Job]) error {
	if job.Args.Crashes >= suspectCrashes {
		// One suspect at a time, so that the run that crashes the process does
		// not take its neighbours to the limit with it.
		select {
		case m.probation <- struct{}{}:
			defer func() { <-m.probation }()
		default:
			return river.JobSnooze(m.Turn)
		}
	}
	if m.draining.Err() != nil {
		return river.JobSnooze(retryInterval)
	}
	run, err := m.store.Update(ctx, job.Args.RunID, func(tx *store.Tx) error {
		if !tx.Live() || tx.JobID != job.ID || tx.Holder != "" {
			return errOvertaken
		}
		m.take(tx)
		return nil
	})
	switch {
	case errors.Is(err, errOvertaken), errors.Is(err, store.ErrNotFound):
		return nil
	case err != nil:
		return river.JobSnooze(retryInterval)
	}
	m.feeds.changed(run.ID)
	freed := make(chan struct{})
	m.begin(run, sync.OnceFunc(func() { close(freed) }))
	<-freed
	return nil
}

// take makes this replica the holder; begin must follow the commit.
func (m *Manager) take(tx *store.Tx) {
	tx.Holder = m.replica
	tx.Turn++
	if !mustEnd(tx.Run) && tx.State == pb.RunState_RUN_STATE_QUEUED {
		tx.State = pb.RunState_RUN_STATE_RUNNING
		tx.Sequence++
		if tx.StartedAt == 0 {
			tx.StartedAt = time.Now().UnixMilli()
		}
	}
}

func (m *Manager) begin(run *store.Run, freeWorker func()) {
	t := &turn{Manager: m, ctx: context.Background(), run: run, began: time.Now(), steered: newSignal(), freeWorker: freeWorker}
	if !m.spawn(t.hold) {
		_ = t.update(func(tx *store.Tx) error { tx.Enqueue(store.First); return nil }) // or else the lease does it
		freeWorker()
	}
}

func (t *turn) hold() {
	defer t.freeWorker()
	id := t.run.ID
	t.mu.Lock()
	t.turns[id] = t
	t.mu.Unlock()
	defer func() {
		t.mu.Lock()
		defer t.mu.Unlock()
		if t.turns[id] == t {
			delete(t.turns, id)
		}
	}()

	var span trace.Span
	t.ctx, span = t.Tracer.Start(propagation.TraceContext{}.Extract(t.ctx, propagation.MapCarrier{traceHeader: t.run.Trace}), "paysched.turn",
		trace.WithAttributes(attribute.String("paysched.run_id", id), attribute.String("paysched.kind", string(t.run.Kind)), attribute.Int64("paysched.turn", t.run.Turn)))
	defer span.End()

	work := t.call
	if t.run.Kind == store.KindRun {
		work = t.search
	}
	switch err := recovering(work); {
	case err == nil, errors.Is(err, store.ErrNotFound), store.IsUnavailable(err):
	case errors.Is(err, errOvertaken):
		t.Log.Warn("gave up a run that is no longer held here", "run", id)
	default:
		t.Log.Error("run failed", "run", id, "error", err)
		span.SetStatus(codes.Error, internalFailure)
		reason := internalFailure
		if t.RevealFailures {
			reason = strings.ToValidUTF8(err.Error(), "?")
		}
		_ = t.persist(func() error { return t.fail(t.ctx, t.run, reason) })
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

// update changes the run if this turn still holds it, and gives errOvertaken if not.
func (t *turn) update(change func(*store.Tx) error) error {
	run, err := t.store.Update(t.ctx, t.run.ID, func(tx *store.Tx) error {
		if !sameTurn(tx.Run, t.run) {
			return errOvertaken
		}
		if time.Since(t.began) > steadyAfter {
			tx.Crashes = 0
		}
		return change(tx)
	})
	if err == nil {
		t.run = run
		t.feeds.changed(run.ID)
	}
	return err
}

// reread is update without a change.
func (t *turn) reread() error {
	run, err := t.store.Get(t.ctx, t.run.ID)
	if err != nil {
		return err
	} else if !sameTurn(run, t.run) {
		return errOvertaken
	}
	t.run = run
	return nil
}

// outstayed reports whether the turn has had its length while another run waits.
func (t *turn) outstayed(length time.Duration) bool {
	if time.Since(t.began) < length {
		return false
	}
	waiting, _ := t.store.AnyWaiting(t.ctx, time.Now().Add(-fetchAllowance))
	return waiting
}
