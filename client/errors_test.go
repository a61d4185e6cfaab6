package client_test

import (
	"context"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/paysched/paysched/client"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

func errorFrom(t *testing.T, sent error) error {
	_, err := dial(t, failingGet(sent).listen(t), client.WithRetryFor(0)).Run("r1").Get(t.Context())
	return err
}

func TestErrorsKeepTheirKindCodeAndCause(t *testing.T) {
	for code, kind := range map[codes.Code]error{
		codes.NotFound:           client.ErrNotFound,
		codes.Unauthenticated:    client.ErrUnauthenticated,
		codes.AlreadyExists:      client.ErrKeyReused,
		codes.FailedPrecondition: client.ErrWrongState,
		codes.ResourceExhausted:  client.ErrBusy,
		codes.Unavailable:        client.ErrUnavailable,
		codes.Unimplemented:      client.ErrUnsupported,
		codes.Canceled:           context.Canceled,
	} {
		err := errorFrom(t, status.Error(code, "the cause"))
		assert.ErrorIs(t, err, kind)
		assert.ErrorContains(t, err, "the cause")
		assert.Equal(t, code, status.Code(err))
	}
}

func TestABusyServerSaysHowLongToWait(t *testing.T) {
	var failure *client.Error
	require.ErrorAs(t, errorFrom(t, busy(t, 5*time.Second)), &failure)
	assert.Equal(t, 5*time.Second, failure.RetryAfter)
}

func TestBadInputListsItsFields(t *testing.T) {
	sent := &client.ValidationError{Violations: []client.Violation{{Field: "a", Description: "one"}, {Field: "b", Description: "two"}}}
	assert.Equal(t, sent, errorFrom(t, sent))
	assert.Equal(t, &client.ValidationError{Violations: []client.Violation{{Description: "no details"}}},
		errorFrom(t, status.Error(codes.InvalidArgument, "no details")))
}

func TestRequestsTakeUpTo32MiBAndAnswersMore(t *testing.T) {
	skipIfShort(t)
	large, more := strings.Repeat("x", 32<<20-100), strings.Repeat("y", 1<<20)
	c := dial(t, (&scripted{
		create: func(_ context.Context, request *pb.CreateRunRequest) (*pb.CreateRunResponse, error) {
			return &pb.CreateRunResponse{Run: &pb.Run{Id: request.GetInstance().GetName() + more}}, nil
		},
		watch: func(_ int64, send func(*pb.Progress)) error {
			send(&pb.Progress{RunId: large + more, Result: &pb.Result{}})
			return nil
		},
	}).listen(t))

	run, err := c.Submit(t.Context(), &pb.Instance{Name: large}, nil)
	require.NoError(t, err)
	assert.Equal(t, len(large)+len(more), len(run.ID()))
	streamed := 0
	_, err = c.Solve(t.Context(), &pb.Instance{Name: large}, nil, func(p *pb.Progress) { streamed = len(p.GetRunId()) })
	require.NoError(t, err)
	assert.Equal(t, len(large)+len(more), streamed)

	tooLarge := &pb.Instance{Name: large, Currency: large[:200]}
	_, submitErr := c.Submit(t.Context(), tooLarge, nil)
	_, solveErr := c.Solve(t.Context(), tooLarge, nil, nil)
	for _, err := range []error{submitErr, solveErr} {
		assert.ErrorAs(t, err, new(*client.ValidationError))
		assert.ErrorContains(t, err, "at most 32 MiB")
	}
	_, err = c.Export(t.Context(), tooLarge, &pb.Result{}, 0)
	assert.ErrorContains(t, err, "method ExportPlan not implemented", "a request with a result reaches the server")
}

func TestAMessageOverALowerLimitIsNotCalledABusyServer(t *testing.T) {
	c := dial(t, (&scripted{}).listen(t, grpc.MaxRecvMsgSize(100)))
	_, err := c.Submit(t.Context(), &pb.Instance{Name: strings.Repeat("x", 200)}, nil)
	assert.ErrorAs(t, err, new(*client.ValidationError))
	assert.ErrorContains(t, err, "too large")
}
