// Package web serves the page and the HTTP/JSON API.
//
// The API is a gateway: every request becomes a gRPC call on a connection to
// the server, which decides who may do what, and how often. This package only
// keeps other sites' pages out, and bounds what bodies and slow callers cost.
package web

import (
	"context"
	"net/http"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/metadata"

	"github.com/paysched/paysched/server/internal/memory"
	"github.com/paysched/paysched/server/internal/rpc"
)

// Options say whom a handler answers, and what it tells the server about them.
type Options struct {
	// AnyHost serves requests whatever their Host header. Without it only
	// loopback names are served, which stops a site that points its own name at
	// this machine. Set it when keys or TLS do that job.
	AnyHost bool
	// Admit checks a request's key and rate, before its body is read. Required.
	Admit func(*http.Request) Caller
	// These are the server's own, as in rpc.Parts. Required.
	Memory   *memory.Budgets
	Relays   *rpc.Relays
	Patience time.Duration
}

// Caller is who sent a request.
type Caller struct {
	Owner string
	// Refused makes the request go on without its body, so that the server counts and
	// logs the refusal as it does any other.
	Refused bool
	// Metadata tells the server the same. Callers cannot set or add to its keys.
	Metadata metadata.MD

	// relay is nil if the request is refused.
	relay *rpc.Relay
}

type callerKey struct{}

func withCaller(ctx context.Context, caller Caller) context.Context {
	return context.WithValue(ctx, callerKey{}, caller)
}

func callerOf(ctx context.Context) Caller { return ctx.Value(callerKey{}).(Caller) }

// NewHandler returns the page at /, and under /v1/ the API, which calls conn.
func NewHandler(conn *grpc.ClientConn, options Options) (http.Handler, error) {
	api, err := newGateway(conn)
	if err != nil {
		return nil, err
	}
	files, err := loadFiles()
	if err != nil {
		return nil, err
	}
	mux := http.NewServeMux()
	mux.Handle("/v1/", sameOriginOnly(bodies{options, api}))
	mux.Handle("/", files)

	var handler http.Handler = mux
	if !options.AnyHost {
		handler = loopbackHostOnly(handler)
	}
	return withPacedWrites(options.Patience, withSecurityHeaders(handler)), nil
}
