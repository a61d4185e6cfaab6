package server_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/sdk/trace/tracetest"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/reflection/grpc_reflection_v1"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server"
	"github.com/paysched/paysched/server/internal/servertest"
)

func TestMetricsCountCallsRunsIterationsAndTheQueue(t *testing.T) {
	servertest.OnBothDatabases(t, func(t *testing.T, database string) {
		key := newKey(t, database, "alice")
		shows := func(s running, lines ...string) {
			for _, line := range lines {
				servertest.Until(t, "the metrics show "+line, func() bool {
					return strings.Contains(get(t, nil, s.MetricsURL(), "Authorization", "Bearer "+key).body, line+"\n")
				})
			}
		}
		front := start(t, server.Config{Database: database, Metrics: ":0"})
		c := servertest.Dial(t, front.Addr())
		assert.Error(t, errorOf(c.ListRuns(c.Ctx, &pb.ListRunsRequest{})))
		c.WithKey(key).Submit(2)
		shows(front, "paysched_queue_depth 1",
			`grpc_server_handled_total{grpc_code="OK",grpc_method="CreateRun",grpc_service="paysched.v1.SolverService",grpc_type="unary"} 1`,
			`grpc_server_handled_total{grpc_code="Unauthenticated",grpc_method="ListRuns",grpc_service="paysched.v1.SolverService",grpc_type="unary"} 1`)
		assert.Equal(t, 401, get(t, nil, front.MetricsURL()).code)
		assert.Equal(t, 200, get(t, nil, strings.Replace(front.MetricsURL(), "metrics", "healthz", 1)).code)

		worker := start(t, server.Config{Database: database, Metrics: ":0", Workers: 1})
		shows(worker, `paysched_runs_ended_total{state="finished",status="feasible"} 1`, "paysched_iterations_total 2", "paysched_queue_depth 0")
	})
}

func TestTheCallersTraceReachesTheWorkerOnAnotherReplica(t *testing.T) {
	t.Parallel()
	const traceID = "4bf92f3577b34da6a3ce929d0e0e4736"
	spans := tracetest.NewSpanRecorder()
	config := server.Config{Database: servertest.SQLiteFile(t), TracerProvider: sdktrace.NewTracerProvider(sdktrace.WithSpanProcessor(spans))}
	c := serve(t, config)
	c.Ctx = metadata.AppendToOutgoingContext(c.Ctx, "traceparent", "00-"+traceID+"-00f067aa0ba902b7-01")
	c.Submit(1)
	config.Workers = 1
	start(t, config)

	servertest.Until(t, "both spans have ended", func() bool { return len(spans.Ended()) == 2 })
	ended := spans.Ended()
	slices.SortFunc(ended, func(a, b sdktrace.ReadOnlySpan) int { return a.StartTime().Compare(b.StartTime()) })
	call, turn := ended[0], ended[1]
	assert.Equal(t, "paysched.v1.SolverService/CreateRun", call.Name())
	assert.Equal(t, traceID, turn.SpanContext().TraceID().String())
	assert.Equal(t, call.SpanContext().SpanID(), turn.Parent().SpanID())
}

func TestReflectionListsTheService(t *testing.T) {
	t.Parallel()
	c := serve(t, server.Config{})
	stream, err := grpc_reflection_v1.NewServerReflectionClient(c.Conn).ServerReflectionInfo(c.Ctx)
	require.NoError(t, err)
	require.NoError(t, stream.Send(&grpc_reflection_v1.ServerReflectionRequest{MessageRequest: &grpc_reflection_v1.ServerReflectionRequest_ListServices{}}))
	response, err := stream.Recv()
	require.NoError(t, err)
	assert.Contains(t, response.String(), "paysched.v1.SolverService")
}
