package server_test

import (
	"math/rand/v2"
	"os"
	"os/exec"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/grpc"
	"google.golang.org/grpc/backoff"
	"google.golang.org/grpc/codes"
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/clitest"
	"github.com/paysched/paysched/server/internal/servertest"
)

// process is the real binary, serving.
type process struct {
	*clitest.Process
	*servertest.Caller
	cmd *exec.Cmd
}

func launch(t *testing.T, database string, flags ...string) process {
	t.Helper()
	servertest.SkipIfShort(t)
	cmd := clitest.Command(t, append([]string{"serve", "--listen", "127.0.0.1:0", "--database", database, "--lease", "1s"}, flags...)...)
	started := clitest.Start(t, cmd)
	quickly := grpc.WithConnectParams(grpc.ConnectParams{Backoff: backoff.Config{BaseDelay: 50 * time.Millisecond, MaxDelay: time.Second, Multiplier: 2}, MinConnectTimeout: servertest.Patience})
	return process{started, servertest.Dial(t, started.Await(`grpc listening on (\S+)\n`)[1], quickly), cmd}
}

// witness remembers what one watcher has seen of a run across broken streams.
type witness struct {
	id   string
	seen []*pb.Progress
}

func (w *witness) attach(c *servertest.Caller) *servertest.Stream {
	if len(w.seen) == 0 {
		return c.Watch(w.id, 0)
	}
	return c.Watch(w.id, w.seen[len(w.seen)-1].GetSequence())
}

func (w *witness) keep(stream *servertest.Stream) { w.seen = append(w.seen, stream.Seen...) }

// verify watches to the end, and holds what was seen against the stored history.
func (w *witness) verify(t *testing.T, c *servertest.Caller) *pb.Result {
	t.Helper()
	rest, whole := w.attach(c), c.Watch(w.id, 0)
	result := rest.End().GetResult()
	w.keep(rest)
	whole.End()
	assert.Equal(t, servertest.Improvements(whole.Seen), servertest.Improvements(w.seen), "no plan is lost, missed or repeated")
	for _, progress := range w.seen {
		assert.LessOrEqual(t, progress.GetClientNpv(), result.GetPlan().GetClientNpv())
		if progress.Result != nil {
			assert.True(t, proto.Equal(result, progress.GetResult()), "a run finishes once")
		}
	}
	return result
}

func TestKillsAtRandomPointsLoseNothingThatWasAcknowledgedOrSeen(t *testing.T) {
	t.Parallel()
	database, random := servertest.SQLiteFile(t), rand.New(rand.NewPCG(4, 9))
	flags := []string{"--workers", "2", "--turn", "120ms", "--lease", "500ms"}
	p := launch(t, database, flags...)
	long := &witness{id: p.Submit(servertest.Endless)}
	var short []*witness
	var cancelled []string
	for round := range int32(4) {
		stream := long.attach(p.Caller)
		reached := p.Get(long.id).GetProgress().GetIteration()
		stream.Until(func(p *pb.Progress) bool { return p.GetIteration() > reached })
		p.SetIterations(long.id, servertest.Endless+round)
		cancelled = append(cancelled, p.Cancel(p.Submit(servertest.Endless)).GetId())
		newest := &witness{id: p.Submit(100)}
		short = append(short, &witness{id: p.Submit(1)}, newest)
		other := newest.attach(p.Caller)

		time.Sleep(time.Duration(random.ExpFloat64() * float64(60*time.Millisecond)))
		p.Stop(os.Kill)
		assertCode(t, codes.Unavailable, stream.Drain())
		_ = other.Drain() // it may have ended in time
		long.keep(stream)
		newest.keep(other)

		p = launch(t, database, flags...)
		assert.Equal(t, servertest.Endless+round, p.Get(long.id).GetOptions().GetBudget().GetIterations())
	}
	for _, w := range short {
		result := w.verify(t, p.Caller)
		assert.Equal(t, p.Get(w.id).GetOptions().GetBudget().GetIterations(), result.GetIterations())
	}
	for _, id := range cancelled {
		assert.Equal(t, pb.RunState_RUN_STATE_CANCELLED, p.Get(id).GetState())
	}
	p.Cancel(long.id)
	assert.NotNil(t, long.verify(t, p.Caller).GetPlan())
}

func TestARunThatKeepsLosingItsWorkerFailsWithTheReasonAndItsPlan(t *testing.T) {
	t.Parallel()
	database := servertest.SQLiteFile(t)
	p := launch(t, database, "--lease", "500ms")
	w := &witness{id: p.Submit(servertest.Endless)}
	tied := p.Start(servertest.Instance(t), servertest.Tabu(servertest.Endless)).Until(servertest.HasPlan).GetRunId()
	for range 5 {
		stream, reached := w.attach(p.Caller), p.Get(w.id).GetProgress().GetElapsed().AsDuration()
		stream.Until(func(p *pb.Progress) bool { return p.ClientNpv != nil && p.GetElapsed().AsDuration() > reached })
		p.Stop(os.Kill)
		w.keep(stream)
		p = launch(t, database, "--lease", "500ms")
	}
	result := w.verify(t, p.Caller)
	assert.Equal(t, pb.StopReason_STOP_REASON_FAILED, result.GetStopReason())
	assert.NotNil(t, result.GetPlan())
	assert.Contains(t, p.Get(w.id).GetError(), "lost 5 times in a row")
	assert.Equal(t, pb.RunState_RUN_STATE_CANCELLED, p.Watch(tied, 0).End().GetState(), "a Solve ends with its caller's server")
}

// The server dies whenever one run searches, as if that took too much memory.
func TestOnlyTheRunThatKeepsKillingTheServerFails(t *testing.T) {
	t.Parallel()
	database, flags := servertest.SQLiteFile(t), []string{"--workers", "2", "--turn", "120ms", "--lease", "500ms"}
	p := launch(t, database, flags...)
	innocent := []string{p.Submit(servertest.Endless), p.Submit(servertest.Endless), p.Submit(servertest.Endless)}
	guilty := p.Submit(servertest.Endless)
	kills := 0
	for ; ; kills++ {
		require.Less(t, kills, 8)
		reached := p.Get(guilty).GetProgress().GetElapsed().AsDuration()
		if p.Watch(guilty, 0).Until(func(p *pb.Progress) bool { return p.Result != nil || p.GetElapsed().AsDuration() > reached }).Result != nil {
			break
		}
		p.Stop(os.Kill)
		p = launch(t, database, flags...)
	}
	assert.Equal(t, pb.RunState_RUN_STATE_FAILED, p.Get(guilty).GetState())
	for _, id := range innocent {
		assert.Equal(t, pb.RunState_RUN_STATE_CANCELLED, p.Cancel(id).GetState())
	}
}

func TestSIGTERMHandsRunsOverWithoutWaitingForTheLease(t *testing.T) {
	t.Parallel()
	database := servertest.SQLiteFile(t)
	p := launch(t, database, "--lease", "1h")
	w := &witness{id: p.Submit(servertest.Endless)}
	stream := w.attach(p.Caller)
	stream.Until(servertest.HasPlan)
	outcome := p.Stop(syscall.SIGTERM)
	require.Zero(t, outcome.Code, outcome.Stderr)
	assertCode(t, codes.Unavailable, stream.Drain())
	w.keep(stream)

	p = launch(t, database, "--lease", "1h")
	target := p.Get(w.id).GetProgress().GetIteration() + 1
	p.Watch(w.id, 0).Until(func(p *pb.Progress) bool { return p.GetIteration() > target })
	p.Cancel(w.id)
	w.verify(t, p.Caller)
}
