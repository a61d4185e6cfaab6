package servertest

import (
	"cmp"
	"context"
	"errors"
	"io"
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/metadata"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// Caller is the plain stub, with shorthands that fail the test on any error. It
// retries nothing, so tests see what the server really does.
type Caller struct {
	pb.SolverServiceClient
	Conn *grpc.ClientConn
	// Ctx ends before the test times out.
	Ctx context.Context
	t   testing.TB
}

// Dial connects to a server, in plain text unless the options say otherwise.
func Dial(t testing.TB, address string, options ...grpc.DialOption) *Caller {
	conn, err := grpc.NewClient(address, append([]grpc.DialOption{grpc.WithTransportCredentials(insecure.NewCredentials()), grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(math.MaxInt32))}, options...)...)
	require.NoError(t, err)
	t.Cleanup(func() { _ = conn.Close() })
	return NewCaller(t, conn)
}

// NewCaller wraps a connection.
func NewCaller(t testing.TB, conn *grpc.ClientConn) *Caller {
	ctx, cancel := context.WithTimeout(t.Context(), 3*Patience)
	t.Cleanup(cancel)
	return &Caller{SolverServiceClient: pb.NewSolverServiceClient(conn), Conn: conn, Ctx: ctx, t: t}
}

// WithKey returns a caller that sends an API key.
func (c Caller) WithKey(key string) *Caller {
	c.Ctx = metadata.AppendToOutgoingContext(c.Ctx, "authorization", "Bearer "+key)
	return &c
}

// Submit creates a tabu run of Instance and returns its id.
func (c *Caller) Submit(iterations int32) string {
	c.t.Helper()
	created, err := c.CreateRun(c.Ctx, &pb.CreateRunRequest{Instance: Instance(c.t), Options: Tabu(iterations)})
	require.NoError(c.t, err)
	return created.GetRun().GetId()
}

// Get returns a run.
func (c *Caller) Get(id string) *pb.Run {
	c.t.Helper()
	response, err := c.GetRun(c.Ctx, &pb.GetRunRequest{RunId: id})
	require.NoError(c.t, err)
	return response.GetRun()
}

// Cancel returns the stopped run.
func (c *Caller) Cancel(id string) *pb.Run {
	c.t.Helper()
	response, err := c.CancelRun(c.Ctx, &pb.CancelRunRequest{RunId: id})
	require.NoError(c.t, err)
	return response.GetRun()
}

// SetIterations changes a live run's iteration budget.
func (c *Caller) SetIterations(id string, iterations int32) *pb.Run {
	c.t.Helper()
	response, err := c.UpdateBudget(c.Ctx, &pb.UpdateBudgetRequest{RunId: id, Budget: &pb.Budget{Iterations: &iterations}})
	require.NoError(c.t, err)
	return response.GetRun()
}

// Healthy reports whether the server says that it is serving.
func (c *Caller) Healthy() bool {
	response, _ := grpc_health_v1.NewHealthClient(c.Conn).Check(c.Ctx, &grpc_health_v1.HealthCheckRequest{})
	return response.GetStatus() == grpc_health_v1.HealthCheckResponse_SERVING
}

// Stream is a Solve, Propose or WatchRun call. It checks the rules of every stream.
type Stream struct {
	// Seen is what has been received so far.
	Seen []*pb.Progress
	// HangUp ends the call.
	HangUp func()

	t       testing.TB
	after   int64
	receive func() (*pb.Progress, error)
}

// Watch opens a WatchRun stream.
func (c *Caller) Watch(id string, after int64) *Stream {
	ctx, cancel := context.WithCancel(c.Ctx)
	call, err := c.WatchRun(ctx, &pb.WatchRunRequest{RunId: id, AfterSequence: after})
	s := newStream(c.t, call, err, cancel)
	s.after = after
	return s
}

// Start opens a Solve stream.
func (c *Caller) Start(instance *pb.Instance, options *pb.SolveOptions) *Stream {
	ctx, cancel := context.WithCancel(c.Ctx)
	call, err := c.Solve(ctx, &pb.SolveRequest{Instance: instance, Options: options})
	return newStream(c.t, call, err, cancel)
}

// StartProposal opens a Propose stream.
func (c *Caller) StartProposal(request *pb.ProposeRequest) *Stream {
	ctx, cancel := context.WithCancel(c.Ctx)
	call, err := c.Propose(ctx, request)
	return newStream(c.t, call, err, cancel)
}

func newStream[M interface{ GetProgress() *pb.Progress }](t testing.TB, call interface{ Recv() (M, error) }, failure error, hangUp func()) *Stream {
	return &Stream{t: t, HangUp: hangUp, receive: func() (*pb.Progress, error) {
		if failure != nil {
			return nil, failure
		}
		message, err := call.Recv()
		return message.GetProgress(), err
	}}
}

// Next returns the next message.
func (s *Stream) Next() (*pb.Progress, error) {
	s.t.Helper()
	progress, err := s.receive()
	if err != nil {
		return nil, err
	}
	require.NotEmpty(s.t, progress.GetRunId())
	if len(s.Seen) > 0 || progress.GetResult() == nil {
		require.Greater(s.t, progress.GetSequence(), s.Cursor(), "sequence numbers rise")
	}
	require.Nil(s.t, s.last().GetResult(), "only the last message holds a result")
	s.Seen = append(s.Seen, progress)
	return progress, nil
}

func (s *Stream) last() *pb.Progress {
	if len(s.Seen) == 0 {
		return nil
	}
	return s.Seen[len(s.Seen)-1]
}

// Cursor is the sequence number to reattach after.
func (s *Stream) Cursor() int64 { return cmp.Or(s.last().GetSequence(), s.after) }

// Until returns the first message that meets a condition.
func (s *Stream) Until(met func(*pb.Progress) bool) *pb.Progress {
	s.t.Helper()
	for {
		progress, err := s.Next()
		require.NoError(s.t, err, "after %v", s.last())
		if met(progress) {
			return progress
		}
	}
}

// Drain reads to the end and returns the call's error, which is nil if it ended well.
func (s *Stream) Drain() error {
	s.t.Helper()
	for {
		if _, err := s.Next(); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

// End reads to the end and returns the message with the result.
func (s *Stream) End() *pb.Progress {
	s.t.Helper()
	require.NoError(s.t, s.Drain())
	require.NotNil(s.t, s.last().GetResult())
	return s.last()
}

// HasPlan is a condition for Until.
func HasPlan(progress *pb.Progress) bool { return progress.GetPlan() != nil }

// Improvement is what identifies a message with a plan.
type Improvement struct {
	Sequence  int64
	ClientNPV float64
}

// Improvements lists the messages with plans.
func Improvements(messages []*pb.Progress) (found []Improvement) {
	for _, progress := range messages {
		if HasPlan(progress) {
			found = append(found, Improvement{progress.GetSequence(), progress.GetPlan().GetClientNpv()})
		}
	}
	return found
}
