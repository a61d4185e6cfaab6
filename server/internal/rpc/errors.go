package rpc

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/types/known/durationpb"

	"github.com/paysched/paysched/server/internal/access"
	"github.com/paysched/paysched/server/internal/memory"
	"github.com/paysched/paysched/server/internal/store"
)

var errInternal = status.Error(codes.Internal, "internal error; the server's log has the cause")

// translator gives every error its status. Causes inside the server go to the log,
// and to the caller only with reveal.
type translator struct {
	log    *slog.Logger
	reveal bool
}

// Status returns what a caller is told of an error.
func (p Parts) Status(ctx context.Context, err error) *status.Status {
	return status.Convert(translator{p.Log, p.RevealFailures}.status(ctx, err))
}

func (t translator) status(ctx context.Context, err error) error {
	if _, isStatus := status.FromError(err); isStatus {
		return err
	}
	tooOften, limited := errors.AsType[*access.RateError](err)
	switch {
	case limited:
		return retryable(codes.ResourceExhausted, tooOften.Error(), tooOften.Wait)
	case errors.Is(err, store.ErrFull):
		return retryable(codes.ResourceExhausted, "the server's queue is full; try again shortly", time.Second)
	case errors.Is(err, memory.ErrTooManyCalls), errors.Is(err, memory.ErrNoRoom):
		return retryable(codes.ResourceExhausted, err.Error(), time.Second)
	case errors.Is(err, store.ErrNotFound):
		return status.Error(codes.NotFound, "there is no run with this id")
	case store.IsUnavailable(err) && !t.reveal:
		t.log.WarnContext(ctx, "a call found the database unavailable", "error", err)
		return retryable(codes.Unavailable, "the server's database is unavailable; try again shortly", time.Second)
	case errors.Is(err, context.Canceled), errors.Is(err, context.DeadlineExceeded):
		return status.FromContextError(err).Err()
	}
	t.log.ErrorContext(ctx, "a call failed", "error", err)
	if t.reveal {
		return status.Error(codes.Internal, err.Error())
	}
	return errInternal
}

func retryable(code codes.Code, message string, after time.Duration) error {
	plain := status.New(code, message)
	if detailed, err := plain.WithDetails(&errdetails.RetryInfo{RetryDelay: durationpb.New(after)}); err == nil {
		return detailed.Err()
	}
	return plain.Err()
}

func (t translator) unary(ctx context.Context, request any, _ *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	response, err := handler(ctx, request)
	return response, t.status(ctx, err)
}

func (t translator) stream(service any, stream grpc.ServerStream, _ *grpc.StreamServerInfo, handler grpc.StreamHandler) error {
	return t.status(stream.Context(), handler(service, stream))
}
