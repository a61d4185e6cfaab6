package client

import (
	"context"
	"errors"
	"math/rand/v2"
	"strings"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

const (
	firstPause      = 50 * time.Millisecond
	longestPause    = 2 * time.Second
	firstContactFor = 2 * time.Second
)

// outage paces the attempts from one failure to the next success.
type outage struct {
	client *Client
	began  time.Time
	pause  time.Duration
}

// wait returns nil when it is time for another attempt after a typed error, and
// otherwise the error to give up with.
func (o *outage) wait(ctx context.Context, err error) error {
	failure, ok := errors.AsType[*Error](err)
	if !ok || !failure.passes() {
		return err
	}
	if o.began.IsZero() {
		o.began, o.pause = time.Now(), firstPause
	}
	patience := o.client.retryFor
	if !o.client.channel.reached.Load() {
		patience = min(patience, firstContactFor)
	}
	left := patience - time.Since(o.began)
	if left <= max(failure.RetryAfter, 0) {
		return err
	}
	// Jitter keeps the callers of a restarted server from returning all at once.
	pause := min(failure.RetryAfter+o.pause/2+rand.N(o.pause/2), left)
	o.pause = min(2*o.pause, longestPause)
	select {
	case <-time.After(pause):
		return nil
	case <-ctx.Done():
		return errors.Join(typed(status.FromContextError(ctx.Err()).Err()), err)
	}
}

// passes reports whether the same call may succeed later.
func (e *Error) passes() bool {
	switch e.Code {
	case codes.Unavailable:
		return true
	case codes.ResourceExhausted:
		return e.RetryAfter > 0
	case codes.Internal:
		// This is how gRPC reports a stream that a proxy has reset.
		return strings.Contains(e.Message, "RST_STREAM")
	}
	return false
}

// retry makes a unary call that is safe to repeat.
func retry[Request, Response any](ctx context.Context, c *Client, call func(context.Context, Request, ...grpc.CallOption) (Response, error), request Request) (Response, error) {
	for down := (outage{client: c}); ; {
		response, err := call(ctx, request)
		if err == nil {
			return response, nil
		}
		if err := down.wait(ctx, typed(err)); err != nil {
			return response, err
		}
	}
}
