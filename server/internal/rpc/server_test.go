package rpc

import (
	"bytes"
	"context"
	"log/slog"
	"net"
	"testing"

	grpcprom "github.com/grpc-ecosystem/go-grpc-middleware/providers/prometheus"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.opentelemetry.io/otel/trace/noop"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/health"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server/internal/servertest"
)

func TestAPanicInTheInnermostInterceptorIsHiddenFromTheCallerAndLoggedWithItsTrace(t *testing.T) {
	var log bytes.Buffer
	parts := Parts{Health: health.NewServer(), Log: slog.New(slog.NewTextHandler(&log, nil)), Metrics: grpcprom.NewServerMetrics(), Tracing: noop.NewTracerProvider()}
	server := NewServer(parts, func(context.Context) (context.Context, error) { panic("a secret cause") }, insecure.NewCredentials())
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	go func() { _ = server.Serve(listener) }()

	const traceID = "4bf92f3577b34da6a3ce929d0e0e4736"
	c := servertest.Dial(t, listener.Addr().String())
	c.Ctx = metadata.AppendToOutgoingContext(c.Ctx, "traceparent", "00-"+traceID+"-00f067aa0ba902b7-01")
	_, unary := c.ListRuns(c.Ctx, &pb.ListRunsRequest{})
	for _, err := range []error{unary, c.Watch("any", 0).Drain()} {
		assert.True(t, proto.Equal(status.Convert(errInternal).Proto(), status.Convert(err).Proto()), "%v", err)
	}
	assert.True(t, c.Healthy())

	server.GracefulStop()
	assert.Regexp(t, "a secret cause.*goroutine", log.String())
	assert.Regexp(t, "finished call.*trace_id="+traceID+".*grpc.code=Internal", log.String())
}
