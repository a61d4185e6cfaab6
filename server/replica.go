package server

import (
	"context"
	"errors"
	"sync"
	"time"

	grpcprom "github.com/grpc-ecosystem/go-grpc-middleware/providers/prometheus"
	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/auth"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/health"
	"google.golang.org/grpc/health/grpc_health_v1"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server/internal/access"
	"github.com/paysched/paysched/server/internal/memory"
	"github.com/paysched/paysched/server/internal/rpc"
	"github.com/paysched/paysched/server/internal/runs"
	"github.com/paysched/paysched/server/internal/store"
)

// Together these keep a shutdown under 5 s.
const (
	drainTime      = 1500 * time.Millisecond
	checkpointTime = 2500 * time.Millisecond
)

// replica is a server without its listeners.
type replica struct {
	store    *store.Store
	guard    *access.Guard
	health   *health.Server
	registry *prometheus.Registry
	manager  *runs.Manager
	parts    rpc.Parts
	// closers end the listeners' calls, gently until their context ends.
	closers []func(context.Context)
	// inner is the connection made by connect, if any.
	inner *grpc.ClientConn
}

func openReplica(ctx context.Context, config Config) (*replica, error) {
	db, err := store.Open(ctx, config.Database, config.Logger)
	if err != nil {
		return nil, err
	}
	r := &replica{
		store:    db,
		guard:    access.NewGuard(db, config.RequireKey, config.RateLimit, config.RateBurst),
		health:   health.NewServer(),
		registry: prometheus.NewRegistry(),
	}
	calls := grpcprom.NewServerMetrics(grpcprom.WithServerHandlingTimeHistogram())
	r.registry.MustRegister(calls, collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	budgets := memory.NewBudgets()
	r.manager = runs.New(db, runs.Config{
		Workers: config.Workers, QueueLimit: config.QueueLimit,
		MaxTime: config.MaxTime, Retain: config.Retain, Turn: config.Turn, Lease: config.Lease,
		Log: config.Logger, Tracer: config.TracerProvider.Tracer("github.com/paysched/paysched/server"),
		Metrics: r.registry, Memory: budgets, OnHealth: r.setHealth, RevealFailures: config.embedded,
	})
	r.parts = rpc.Parts{
		Runs: r.manager.Runs, Calls: r.manager.Calls, Memory: budgets, Relays: &rpc.Relays{}, Patience: config.patience,
		Health: r.health, Log: config.Logger, Metrics: calls, Tracing: config.TracerProvider, RevealFailures: config.embedded,
	}
	return r, nil
}

func (r *replica) setHealth(healthy bool) {
	status := grpc_health_v1.HealthCheckResponse_NOT_SERVING
	if healthy {
		status = grpc_health_v1.HealthCheckResponse_SERVING
	}
	r.health.SetServingStatus("", status)
	r.health.SetServingStatus(pb.SolverService_ServiceDesc.ServiceName, status)
}

func (r *replica) newGRPC(admit auth.AuthFunc, security credentials.TransportCredentials) *grpc.Server {
	server := rpc.NewServer(r.parts, admit, security)
	r.closers = append(r.closers, func(ctx context.Context) {
		done := make(chan struct{})
		go func() {
			defer close(done)
			server.GracefulStop()
		}()
		select {
		case <-done:
		case <-ctx.Done():
			// Stop waits for handshakes and handlers, which must not delay the
			// checkpoints.
			go server.Stop()
		}
	})
	return server
}

// close ends the calls, then checkpoints the runs.
func (r *replica) close() error {
	r.health.Shutdown()
	r.manager.Drain()
	draining, cancel := context.WithTimeout(context.Background(), drainTime)
	defer cancel()
	var listeners sync.WaitGroup
	for _, closer := range r.closers {
		listeners.Go(func() { closer(draining) })
	}
	listeners.Wait()
	if r.inner != nil {
		_ = r.inner.Close()
	}

	stopping, cancel := context.WithTimeout(context.Background(), checkpointTime)
	defer cancel()
	err := r.manager.Stop(stopping)
	closed := make(chan struct{})
	go func() {
		defer close(closed)
		r.store.Close()
	}()
	select {
	case <-closed:
	case <-stopping.Done(): // a hung database must not hold up the exit
	}
	return err
}

func (r *replica) abort(cause error) error { return errors.Join(cause, r.close()) }
