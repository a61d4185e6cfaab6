package client_test

import (
	"context"
	"net"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/types/known/durationpb"

	"github.com/paysched/paysched/client"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/clitest"
)

var errRestarting = status.Error(codes.Unavailable, "restarting")

func busy(t *testing.T, wait time.Duration) error {
	s, err := status.New(codes.ResourceExhausted, "the queue is full").WithDetails(&errdetails.RetryInfo{RetryDelay: durationpb.New(wait)})
	require.NoError(t, err)
	return s.Err()
}

// failingCreate fails with each error in turn, and reports every call's key.
func failingCreate(failures ...error) (*scripted, chan string) {
	keys := make(chan string, 100)
	var calls atomic.Int32
	return &scripted{create: func(_ context.Context, request *pb.CreateRunRequest) (*pb.CreateRunResponse, error) {
		keys <- request.GetIdempotencyKey()
		if n := int(calls.Add(1)); n <= len(failures) {
			return nil, failures[n-1]
		}
		return &pb.CreateRunResponse{Run: &pb.Run{Id: "r1"}}, nil
	}}, keys
}

func TestSubmitRetriesUnderOneKeyOfItsOwn(t *testing.T) {
	server, keys := failingCreate(errRestarting, busy(t, time.Millisecond))
	c := dial(t, server.listen(t))

	run, err := c.Submit(t.Context(), &pb.Instance{}, nil)
	require.NoError(t, err)
	assert.Equal(t, "r1", run.ID())
	require.Len(t, keys, 3)
	first := <-keys
	assert.NotEmpty(t, first)
	assert.Equal(t, []string{first, first}, []string{<-keys, <-keys})

	_, err = c.Submit(t.Context(), &pb.Instance{}, nil)
	require.NoError(t, err)
	assert.NotEqual(t, first, <-keys, "a second Submit is a second run")
}

func TestSubmitRetriesUnderTheCallersKey(t *testing.T) {
	server, keys := failingCreate(errRestarting)
	_, err := dial(t, server.listen(t)).Submit(t.Context(), &pb.Instance{}, nil, client.WithIdempotencyKey("tender-7"))
	require.NoError(t, err)
	assert.Equal(t, []string{"tender-7", "tender-7"}, []string{<-keys, <-keys})
}

func TestSubmitDoesNotRetry(t *testing.T) {
	for name, test := range map[string]struct {
		failure  error
		retryFor time.Duration
	}{
		"a refusal":                   {status.Error(codes.AlreadyExists, "key in use"), time.Minute},
		"a server's own fault":        {status.Error(codes.Internal, "panic"), time.Minute},
		"when asked to wait too long": {busy(t, time.Hour), time.Minute},
		"with retries off":            {errRestarting, 0},
	} {
		t.Run(name, func(t *testing.T) {
			server, keys := failingCreate(test.failure)
			_, err := dial(t, server.listen(t), client.WithRetryFor(test.retryFor)).Submit(t.Context(), &pb.Instance{}, nil)
			assert.Equal(t, status.Code(test.failure), status.Code(err))
			assert.Len(t, keys, 1)
		})
	}
}

func TestRetriesEndWithTheirTimeOrTheirContext(t *testing.T) {
	address := failingGet(errRestarting).listen(t)
	_, err := dial(t, address, client.WithRetryFor(100*time.Millisecond)).Run("r1").Get(t.Context())
	assert.ErrorIs(t, err, client.ErrUnavailable)

	ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
	defer cancel()
	_, err = dial(t, address, client.WithRetryFor(time.Hour)).Run("r1").Get(ctx)
	assert.ErrorIs(t, err, context.DeadlineExceeded)
}

func TestAServerThatWasNeverReachedIsSoonGivenUp(t *testing.T) {
	t.Parallel()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	defer listener.Close()
	go func() {
		for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
			_ = conn.Close()
		}
	}()
	ctx, cancel := context.WithTimeout(t.Context(), clitest.Patience)
	defer cancel()
	_, err = dial(t, listener.Addr().String(), client.WithRetryFor(time.Hour)).Run("r1").Get(ctx)
	assert.ErrorIs(t, err, client.ErrUnavailable)
	assert.NoError(t, ctx.Err())
}
