// Package runs is the life of a run: queued, searched in turns, steered, watched,
// and recovered when its replica is lost.
//
// The database is the only truth. A caller's change is a transaction on the run's
// row, and watchers see only what is committed, so every replica can serve every
// call and nothing that was acknowledged or seen can be lost. Replicas poll for
// each other's changes; within one replica a writer also wakes the readers.
//
// A River job brings a run to a replica, which holds it from then on: the search
// stays in memory and takes turns there. Taking a run raises its turn number, and
// every write of the holder checks that number first, which fences a holder that
// has been given up for lost.
//
// Runs and Calls serve callers, holder takes runs and hold searches one, feeds serve
// watchers, and upkeep recovers what others have left.
package runs

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"go.opentelemetry.io/otel/trace"

	"github.com/paysched/paysched/server/internal/memory"
	"github.com/paysched/paysched/server/internal/store"
)

// Config sets up a Manager. See server.Config for the limits.
type Config struct {
	Workers, QueueLimit          int
	MaxTime, Retain, Turn, Lease time.Duration
	Log                          *slog.Logger
	Tracer                       trace.Tracer
	Metrics                      prometheus.Registerer
	// Memory is shared with the calls in flight.
	Memory *memory.Budgets
	// RevealFailures gives callers the causes that otherwise go only to the log.
	RevealFailures bool
	// OnHealth hears whether the database takes writes, every time it is tried.
	OnHealth func(healthy bool)
}

// Manager starts and stops one replica's part in the runs.
type Manager struct {
	Runs  Runs
	Calls Calls

	*replica
	holder   *holder
	stopJobs func(context.Context) error
}

// New returns a Manager that does nothing before Start.
func New(db *store.Store, config Config) *Manager {
	r := newReplica(db, config)
	h := newHolder(r)
	return &Manager{Runs: Runs{r, h}, Calls: Calls{r, h}, replica: r, holder: h, stopJobs: func(context.Context) error { return nil }}
}

// Start takes out the replica's lease and starts its workers.
func (m *Manager) Start(ctx context.Context) error {
	if err := m.store.Renew(ctx, m.id, m.Workers, m.Lease); err != nil {
		return err
	}
	if m.Workers > 0 {
		stop, err := m.store.Work(ctx, m.id, m.Workers, m.holder.work)
		if err != nil {
			return err
		}
		m.stopJobs = stop
	}
	m.OnHealth(true)
	lease := &lease{replica: m.replica}
	upkeep := &upkeep{replica: m.replica, holder: m.holder, lease: lease}
	interval := min(m.Lease/5, time.Second)
	m.every(interval, lease.renew)
	m.every(interval, upkeep.tidy)
	m.every(interval, upkeep.expire)
	m.every(pollInterval, m.feeds.poll)
	m.every(pollInterval, m.holder.poll)
	return nil
}

// Drain ends the calls that wait on runs: a Solve is cancelled and gets its
// result, and the others get ErrShutdown.
func (m *Manager) Drain() { m.drain() }

// ErrNotCheckpointed says that Stop ran out of time.
var ErrNotCheckpointed = errors.New("not every run could be checkpointed in time; they will go on from their last checkpoints")

// Stop checkpoints the runs in hand and queues them for the next worker. What is
// not done when ctx ends is left to the lease.
func (m *Manager) Stop(ctx context.Context) error {
	defer m.abandon()
	m.beginStop()
	stored, quiet := make(chan error, 1), make(chan struct{})
	go func() {
		defer close(quiet)
		err := m.stopJobs(ctx)
		m.background.Wait()
		stored <- errors.Join(err, m.store.Retire(ctx, m.id))
		m.holder.searches.Wait()
	}()
	select {
	case <-quiet:
	case <-ctx.Done():
	}
	select {
	case err := <-stored:
		return err
	default:
		return ErrNotCheckpointed
	}
}
