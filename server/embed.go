package server

import (
	"context"
	"errors"
	"math"
	"net"
	"sync"
	"time"

	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/auth"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/test/bufconn"

	"github.com/paysched/paysched/internal/cores"
	"github.com/paysched/paysched/server/internal/memory"
	"github.com/paysched/paysched/server/internal/runs"
)

// Embed starts a server inside this process and connects to it. It opens no port,
// writes no file or log, and has no maximum time. ctx governs the start only: the
// server lasts until stop, which closes the connection too.
func Embed(ctx context.Context) (conn *grpc.ClientConn, stop func() error, err error) {
	const never = 365 * 24 * time.Hour
	// No other replica could take over, and there is no other caller to hold up. So a
	// process that was suspended keeps its runs and its calls.
	r, err := openReplica(ctx, Config{Workers: cores.Count(), Lease: never, patience: never, embedded: true}.withDefaults())
	if err != nil {
		return nil, nil, err
	}
	conn, err = r.connect(r.guard.Admit(func(context.Context) string { return "" }))
	if err == nil {
		err = r.manager.Start(ctx)
	}
	if err != nil {
		return nil, nil, r.abort(err)
	}
	return conn, sync.OnceValue(func() error {
		_ = conn.Close()                                                // first, so that no open stream delays the rest
		if err := r.close(); !errors.Is(err, runs.ErrNotCheckpointed) { // its runs end with it anyway
			return err
		}
		return nil
	}), nil
}

// connect serves the API on a connection that never leaves the process.
func (r *replica) connect(admit auth.AuthFunc) (*grpc.ClientConn, error) {
	listener := bufconn.Listen(256 << 10)
	conn, err := grpc.NewClient("passthrough:///paysched",
		grpc.WithContextDialer(func(ctx context.Context, _ string) (net.Conn, error) { return listener.DialContext(ctx) }),
		grpc.WithTransportCredentials(insecure.NewCredentials()),
		// An answer that is not being read stays with the server, which counts it.
		grpc.WithStaticStreamWindowSize(memory.Piece), grpc.WithStaticConnWindowSize(16<<20),
		grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(math.MaxInt32)))
	if err != nil {
		return nil, errors.Join(err, listener.Close())
	}
	server := r.newGRPC(admit, insecure.NewCredentials())
	go func() { _ = server.Serve(listener) }() // it fails only once it is closed
	r.inner = conn
	return conn, nil
}
