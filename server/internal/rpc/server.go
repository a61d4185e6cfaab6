package rpc

import (
	"context"
	"fmt"
	"log/slog"
	"runtime/debug"
	"time"

	grpcprom "github.com/grpc-ecosystem/go-grpc-middleware/providers/prometheus"
	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors"
	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/auth"
	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/logging"
	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/recovery"
	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/selector"
	"go.opentelemetry.io/contrib/instrumentation/google.golang.org/grpc/otelgrpc"
	"go.opentelemetry.io/contrib/instrumentation/google.golang.org/grpc/otelgrpc/filters"
	"go.opentelemetry.io/otel/propagation"
	"go.opentelemetry.io/otel/trace"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials"
	_ "google.golang.org/grpc/encoding/gzip" // for callers that compress
	"google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/keepalive"
	"google.golang.org/grpc/reflection"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server/internal/memory"
	"github.com/paysched/paysched/server/internal/runs"
)

// Parts is what all of a replica's listeners share.
type Parts struct {
	Runs    runs.Runs
	Calls   runs.Calls
	Memory  *memory.Budgets
	Relays  *Relays
	Health  grpc_health_v1.HealthServer
	Log     *slog.Logger
	Metrics *grpcprom.ServerMetrics
	Tracing trace.TracerProvider
	// Patience is how long a caller may take over one piece of a request or an answer.
	Patience time.Duration
	// RevealFailures is as in runs.Config.
	RevealFailures bool
}

// NewServer returns a server whose calls pass, in this order, tracing, metrics,
// logging, the translation of errors, recovery, admit and intake. So refused and
// panicking calls are counted and logged with the status that their callers get, and
// a refused request is never read. Health checks alone are neither logged nor put to admit.
func NewServer(parts Parts, admit auth.AuthFunc, security credentials.TransportCredentials) *grpc.Server {
	logger := logging.LoggerFunc(func(ctx context.Context, level logging.Level, message string, fields ...any) {
		parts.Log.Log(ctx, slog.Level(level), message, fields...)
	})
	logOptions := []logging.Option{
		logging.WithLogOnEvents(logging.FinishCall), logging.WithLevels(levelOf), logging.WithFieldsFromContext(traceFields),
		logging.WithDisableLoggingFields(logging.SystemTag[0], logging.ComponentFieldKey, logging.MethodTypeFieldKey),
	}
	onPanic := recovery.WithRecoveryHandler(func(cause any) error {
		return fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
	})
	notHealth := selector.MatchFunc(func(_ context.Context, call interceptors.CallMeta) bool {
		return call.Service != grpc_health_v1.Health_ServiceDesc.ServiceName
	})
	solverOnly := selector.MatchFunc(func(_ context.Context, call interceptors.CallMeta) bool {
		return call.Service == pb.SolverService_ServiceDesc.ServiceName
	})
	translate := translator{parts.Log, parts.RevealFailures}
	intake := intake{parts.Memory, parts.Relays, parts.Patience}

	server := grpc.NewServer(
		grpc.Creds(linking{security}),
		grpc.StatsHandler(lostParcels{}),
		grpc.StatsHandler(otelgrpc.NewServerHandler(
			otelgrpc.WithTracerProvider(parts.Tracing), otelgrpc.WithFilter(filters.Not(filters.HealthCheck())),
			otelgrpc.WithPropagators(propagation.NewCompositeTextMapPropagator(propagation.TraceContext{}, propagation.Baggage{})),
		)),
		grpc.ChainUnaryInterceptor(
			parts.Metrics.UnaryServerInterceptor(),
			selector.UnaryServerInterceptor(logging.UnaryServerInterceptor(logger, logOptions...), notHealth),
			translate.unary,
			recovery.UnaryServerInterceptor(onPanic),
			selector.UnaryServerInterceptor(auth.UnaryServerInterceptor(admit), notHealth),
			selector.UnaryServerInterceptor(intake.unary, solverOnly),
		),
		grpc.ChainStreamInterceptor(
			parts.Metrics.StreamServerInterceptor(),
			selector.StreamServerInterceptor(logging.StreamServerInterceptor(logger, logOptions...), notHealth),
			translate.stream,
			recovery.StreamServerInterceptor(onPanic),
			selector.StreamServerInterceptor(auth.StreamServerInterceptor(admit), notHealth),
			selector.StreamServerInterceptor(intake.stream, solverOnly),
		),
		grpc.ForceServerCodecV2(newCodec()),
		// This is for health and reflection, since intake reads all other requests itself.
		grpc.MaxRecvMsgSize(memory.Piece),
		grpc.MaxHeaderListSize(2*memory.Piece),
		// A request that intake has not asked for yet stays with its sender. gRPC widens
		// the window to whatever is being read.
		grpc.StaticStreamWindowSize(64<<10),
		grpc.StaticConnWindowSize(16<<20),
		// Pings keep a quiet connection open through proxies and find a caller
		// that has vanished. A connection has no maximum age.
		grpc.KeepaliveParams(keepalive.ServerParameters{Time: 30 * time.Second, Timeout: 20 * time.Second}),
		grpc.KeepaliveEnforcementPolicy(keepalive.EnforcementPolicy{MinTime: 5 * time.Second, PermitWithoutStream: true}),
		grpc.ConnectionTimeout(20*time.Second),
	)
	server.RegisterService(withLateReading(pb.SolverService_ServiceDesc), service{runs: parts.Runs, calls: parts.Calls})
	grpc_health_v1.RegisterHealthServer(server, parts.Health)
	reflection.Register(server)
	return server
}

// levelOf keeps successful calls at debug level, since pages and programs poll.
func levelOf(code codes.Code) logging.Level {
	if code == codes.OK || code == codes.Canceled {
		return logging.LevelDebug
	}
	return logging.DefaultServerCodeToLevel(code)
}

func traceFields(ctx context.Context) logging.Fields {
	if span := trace.SpanContextFromContext(ctx); span.HasTraceID() {
		return logging.Fields{"trace_id", span.TraceID().String()}
	}
	return nil
}
