// Package runs is the life of a run: queued, searched in turns, steered, watched,
// and recovered when its replica is lost.
//
// The database is the only truth. A caller's change is a transaction on the run's
// row, and watchers see only what is committed, so every replica can serve every
// call and nothing that was acknowledged or seen can be lost. Replicas poll for
// each other's changes; within one replica a writer also wakes the readers.
//
// A River job gives a run one turn. Taking the run raises its turn number, and
// every write of the holder checks that number first, which fences a holder that
// has been given up for lost. When others wait, the holder pauses the search,
// keeps it in memory, and queues the run again.
package runs

import (
	"context"
	"errors"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"github.com/google/uuid"
	"github.com/prometheus/client_golang/prometheus"
	"go.opentelemetry.io/otel/trace"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server/internal/store"
	"github.com/paysched/paysched/solver"
)

const (
	heartbeatInterval = 300 * time.Millisecond
	// pollInterval bounds how long another replica's change goes unnoticed.
	pollInterval = 100 * time.Millisecond
	// retryInterval is the pause after the database has failed.
	retryInterval = 100 * time.Millisecond
)

// Config sets up a Manager. See server.Config for the limits.
type Config struct {
	Workers, QueueLimit          int
	MaxTime, Retain, Turn, Lease time.Duration
	Log                          *slog.Logger
	Tracer                       trace.Tracer
	Metrics                      prometheus.Registerer
	// RevealFailures gives callers the causes that otherwise go only to the log.
	RevealFailures bool
	// OnHealth hears whether the database takes writes, every time it is tried.
	OnHealth func(healthy bool)
}

// search is what a run needs of a *solver.Search.
type search interface {
	Run(context.Context, func(*pb.Progress)) (*pb.Result, error)
	Progress() *pb.Progress
	UpdateBudget(*pb.Budget) error
	Checkpoint() ([]byte, error)
	Pause()
	Resume()
}

// Manager is one replica's part in the runs.
type Manager struct {
	Config
	store   *store.Store
	replica string
	feeds   *feeds
	metrics *metrics
	restore func(*pb.Instance, *pb.SolveOptions, []byte) (search, error)

	// draining ends first at shutdown, and with it the calls. stopping then ends
	// the turns, and stopped ends all waiting for the database.
	draining, stopping, stopped context.Context
	drain, stop, abandon        context.CancelFunc
	stopWorkers                 func(context.Context) error
	// background counts what Stop must wait for. searches counts the solver's
	// goroutines, which have nothing left to store by then.
	background, searches sync.WaitGroup

	// setback is the latest error that persist is retrying, until renew takes it.
	// On a nearly full disk a lease may still fit where a plan does not.
	setback atomic.Pointer[error]
	// overtime has a place for each call that goes on without a worker.
	overtime chan struct{}
	// probation has one place; see work.
	probation chan struct{}

	mu     sync.Mutex
	turns  map[string]*turn
	parked []parkedTask
}

// New returns a Manager that does nothing before Start.
func New(db *store.Store, config Config) *Manager {
	m := &Manager{
		Config:  config,
		store:   db,
		replica: uuid.NewString(),
		feeds:   newFeeds(db),
		metrics: newMetrics(config.Metrics, db),
		restore: func(instance *pb.Instance, options *pb.SolveOptions, checkpoint []byte) (search, error) {
			return solver.RestoreSearch(instance, options, checkpoint)
		},
		stopWorkers: func(context.Context) error { return nil },
		overtime:    make(chan struct{}, config.Workers),
		probation:   make(chan struct{}, 1),
		turns:       map[string]*turn{},
	}
	m.stopped, m.abandon = context.WithCancel(context.Background())
	m.stopping, m.stop = context.WithCancel(m.stopped)
	m.draining, m.drain = context.WithCancel(m.stopping)
	return m
}

// Start takes out the replica's lease and starts its workers.
func (m *Manager) Start(ctx context.Context) error {
	if err := m.store.Renew(ctx, m.replica, m.Lease); err != nil {
		return err
	}
	if m.Workers > 0 {
		stop, err := m.store.Work(ctx, m.replica, m.Workers, m.work)
		if err != nil {
			return err
		}
		m.stopWorkers = stop
	}
	m.OnHealth(true)
	upkeep := &upkeep{Manager: m}
	m.every(m.upkeepInterval(), upkeep.renew)
	m.every(m.upkeepInterval(), upkeep.tidy)
	m.every(pollInterval, m.feeds.poll)
	return nil
}

// Drain ends the calls that wait on runs: a Solve is cancelled and gets its
// result, and the others get ErrShutdown.
func (m *Manager) Drain() { m.drain() }

// Stop checkpoints the runs in hand and queues them for the next worker. What is
// not done when ctx ends is left to the lease.
func (m *Manager) Stop(ctx context.Context) error {
	defer m.abandon()
	m.mu.Lock()
	m.stop()
	m.mu.Unlock()
	stored, quiet := make(chan error, 1), make(chan struct{})
	go func() {
		defer close(quiet)
		err := m.stopWorkers(ctx)
		m.dropParked(func(parkedTask) bool { return true })
		m.background.Wait()
		stored <- errors.Join(err, m.store.Retire(ctx, m.replica))
		m.searches.Wait()
	}()
	select {
	case <-quiet:
	case <-ctx.Done():
	}
	select {
	case err := <-stored:
		return err
	default:
		return errors.New("not every run could be checkpointed in time; they will go on from their last checkpoints")
	}
}

// spawn runs work that Stop waits for. It reports false once Stop has begun.
func (m *Manager) spawn(work func()) bool {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.stopping.Err() != nil {
		return false
	}
	m.background.Go(work)
	return true
}

func (m *Manager) every(interval time.Duration, work func(context.Context)) {
	m.spawn(func() {
		for sleep(m.stopping, interval) {
			work(m.stopping)
		}
	})
}

// persist repeats an operation for as long as the database is unavailable.
func (m *Manager) persist(operation func() error) error {
	for {
		err := operation()
		if !store.IsUnavailable(err) {
			return err
		}
		m.setback.Store(&err)
		if !sleep(m.stopped, retryInterval) {
			return err
		}
	}
}

// changed wakes this replica's holder and watchers of a run.
func (m *Manager) changed(id string) {
	m.mu.Lock()
	if t := m.turns[id]; t != nil {
		t.steered.raise()
	}
	m.mu.Unlock()
	m.feeds.changed(id)
}

// sleep reports false if ctx ends first.
func sleep(ctx context.Context, duration time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(duration):
		return true
	}
}

// signal wakes one goroutine, however often it is raised meanwhile.
type signal chan struct{}

func newSignal() signal { return make(signal, 1) }

func (s signal) raise() {
	select {
	case s <- struct{}{}:
	default:
	}
}
