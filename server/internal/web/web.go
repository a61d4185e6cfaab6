// Package web serves the page and the HTTP/JSON API.
//
// The API is a gateway: every request becomes a gRPC call on a connection to
// the server, so the server's interceptors decide who may do what, and how
// often. This package only keeps other sites' pages out.
package web

import (
	"net/http"

	"google.golang.org/grpc"
	"google.golang.org/grpc/metadata"
)

// Options say whom a handler answers, and what it tells the server about them.
type Options struct {
	// AnyHost serves requests whatever their Host header. Without it only
	// loopback names are served, which stops a site that points its own name at
	// this machine. Set it when keys or TLS do that job.
	AnyHost bool
	// Metadata returns what the server should know about a request, such as the
	// owner of its verified certificate. Callers cannot set or add to these keys.
	// It may be nil.
	Metadata func(*http.Request) metadata.MD
}

// NewHandler returns the page at /, and under /v1/ the API, which calls conn.
func NewHandler(conn *grpc.ClientConn, options Options) (http.Handler, error) {
	api, err := newGateway(conn, options.Metadata)
	if err != nil {
		return nil, err
	}
	files, err := loadFiles()
	if err != nil {
		return nil, err
	}
	mux := http.NewServeMux()
	mux.Handle("/v1/", sameOriginOnly(limitBody(api)))
	mux.Handle("/", files)

	var handler http.Handler = mux
	if !options.AnyHost {
		handler = loopbackHostOnly(handler)
	}
	return withSecurityHeaders(handler), nil
}
