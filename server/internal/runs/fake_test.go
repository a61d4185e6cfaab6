package runs

import (
	"bytes"
	"context"
	"log/slog"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/riverqueue/river"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.opentelemetry.io/otel/trace/noop"
	"go.uber.org/goleak"
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server/internal/memory"
	"github.com/paysched/paysched/server/internal/servertest"
	"github.com/paysched/paysched/server/internal/store"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// puppet is a search that does only what a test tells it, which lets the test pick
// the order of a race. Its checkpoint is its progress.
type puppet struct {
	steps  chan func(observe func(*pb.Progress)) *pb.Result
	ended  chan struct{}
	paused atomic.Bool
	pauses atomic.Int32

	mu       sync.Mutex
	progress *pb.Progress
}

func (p *puppet) run(ctx context.Context, observe func(*pb.Progress)) (outcome, error) {
	defer close(p.ended)
	for {
		select {
		case <-ctx.Done():
			return outcome{result: &pb.Result{StopReason: pb.StopReason_STOP_REASON_CANCELLED}}, nil
		case step := <-p.steps:
			if result := step(observe); result != nil {
				return outcome{result: result}, nil
			}
		}
	}
}

func (p *puppet) Progress() *pb.Progress {
	p.mu.Lock()
	defer p.mu.Unlock()
	return proto.CloneOf(p.progress)
}

func (p *puppet) Checkpoint() ([]byte, error)   { return proto.Marshal(p.Progress()) }
func (p *puppet) Options() *pb.SolveOptions     { return nil }
func (p *puppet) UpdateBudget(*pb.Budget) error { return nil }
func (p *puppet) Pause()                        { p.paused.Store(true); p.pauses.Add(1) }
func (p *puppet) Resume()                       { p.paused.Store(false) }

// improve announces a plan, which takes one iteration.
func (p *puppet) improve(plan *pb.Plan) {
	p.steps <- func(observe func(*pb.Progress)) *pb.Result {
		p.mu.Lock()
		p.progress.ClientNpv = new(plan.GetClientNpv())
		p.progress.Iteration++
		p.mu.Unlock()
		improvement := p.Progress()
		improvement.Plan = plan
		observe(improvement)
		return nil
	}
}

func (p *puppet) stop(reason pb.StopReason) {
	p.steps <- func(func(*pb.Progress)) *pb.Result { return &pb.Result{StopReason: reason} }
}

type rig struct {
	*Manager
	t *testing.T
	// puppets has every search that the manager has loaded, in order.
	puppets chan *puppet
	log     *lockedBuffer
}

func newRig(t *testing.T, turn time.Duration) rig {
	r := rig{t: t, puppets: make(chan *puppet, 100), log: &lockedBuffer{}}
	log := slog.New(slog.NewTextHandler(r.log, nil))
	db, err := store.Open(t.Context(), store.Memory, log)
	require.NoError(t, err)
	r.Manager = New(db, Config{
		Workers: 1, QueueLimit: 100, Turn: turn, Lease: 5 * time.Second,
		Log: log, Memory: memory.NewBudgets(), Tracer: noop.Tracer{}, Metrics: prometheus.NewRegistry(), OnHealth: func(bool) {},
	})
	r.holder.restore = func(_ *pb.Instance, _ *pb.SolveOptions, _ *pb.ProposalOptions, checkpoint []byte) (search, error) {
		p := &puppet{steps: make(chan func(func(*pb.Progress)) *pb.Result), ended: make(chan struct{}), progress: &pb.Progress{}}
		err := proto.Unmarshal(checkpoint, p.progress)
		r.puppets <- p
		return p, err
	}
	require.NoError(t, r.Start(t.Context()))
	t.Cleanup(func() {
		ctx, cancel := context.WithTimeout(context.Background(), servertest.Patience)
		defer cancel()
		assert.NoError(t, r.Stop(ctx))
		db.Close()
	})
	return r
}

// call returns the context of a call, whose account lasts until the test ends.
func (r rig) call() context.Context {
	account := r.Memory.Open("", 1)
	r.t.Cleanup(account.Close)
	return memory.With(r.t.Context(), account)
}

func (r rig) submit() string { return r.submitAs("") }

func (r rig) submitAs(owner string) string {
	run, err := r.Runs.Create(r.call(), owner, &pb.CreateRunRequest{Instance: servertest.Instance(r.t), Options: servertest.Tabu(1000)})
	require.NoError(r.t, err)
	return run.GetId()
}

func (r rig) nextPuppet() *puppet {
	select {
	case p := <-r.puppets:
		return p
	case <-time.After(servertest.Patience):
		require.FailNow(r.t, "no search was started")
		return nil
	}
}

func (r rig) until(id, what string, met func(*pb.Run) bool) (run *pb.Run) {
	servertest.Until(r.t, what, func() bool {
		var err error
		ctx := r.call()
		defer memory.Of(ctx).Close()
		run, err = r.Runs.Get(ctx, "", id)
		require.NoError(r.t, err)
		return met(run)
	})
	return run
}

func (r rig) outcome(id string) *pb.Run {
	return r.until(id, "the run ends", func(run *pb.Run) bool { return run.Result != nil })
}

func (r rig) row(id string) *store.Run {
	run, err := r.store.Get(r.t.Context(), id)
	require.NoError(r.t, err)
	return run
}

func (r rig) jobsOf(replica string) int {
	jobs, err := r.store.FetchedJobs(r.t.Context())
	require.NoError(r.t, err)
	return len(slices.DeleteFunc(jobs, func(job store.FetchedJob) bool { return job.Replica != replica }))
}

// loseJobs starts the replica "lost", which fetches some jobs and never ends them.
func (r rig) loseJobs(count int) (fetched <-chan struct{}) {
	require.NoError(r.t, r.store.Renew(r.t.Context(), "lost", 0, time.Hour))
	fetches := make(chan struct{}, 100)
	stop, err := r.store.Work(r.t.Context(), "lost", count, func(context.Context, *river.Job[store.Job]) error {
		fetches <- struct{}{}
		<-r.t.Context().Done()
		return nil
	})
	require.NoError(r.t, err)
	r.t.Cleanup(func() { assert.NoError(r.t, stop(context.Background())) })
	return fetches
}

// edit changes a run's row behind the manager's back, as another replica would.
func (r rig) edit(id string, change func(*store.Tx)) {
	_, err := r.store.Update(r.t.Context(), id, func(tx *store.Tx) error { change(tx); return nil })
	require.NoError(r.t, err)
}

type lockedBuffer struct {
	mu     sync.Mutex
	buffer bytes.Buffer
}

func (b *lockedBuffer) Write(data []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.buffer.Write(data)
}

func (b *lockedBuffer) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.buffer.String()
}
