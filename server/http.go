package server

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"strings"
	"time"

	"github.com/prometheus/client_golang/prometheus/promhttp"
	statuspb "google.golang.org/genproto/googleapis/rpc/status"
	"google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/paysched/paysched/server/internal/access"
	"github.com/paysched/paysched/server/internal/memory"
	"github.com/paysched/paysched/server/internal/store"
	"github.com/paysched/paysched/server/internal/web"
)

// These carry what admitHTTP decided. Only the gateway's own connection is asked for them.
const (
	ownerKey   = "paysched-owner-bin"
	refusalKey = "paysched-refusal-bin"
)

// pageHandler turns requests into gRPC calls that pass the same guard as any other.
func (s *Server) pageHandler(anyHost bool) (http.Handler, error) {
	conn, err := s.replica.connect(asAdmittedOverHTTP)
	if err != nil {
		return nil, err
	}
	// With TLS, a page that points its own name at this machine fails the handshake.
	anyHost = anyHost || s.tls != nil
	parts := s.replica.parts
	return web.NewHandler(conn, web.Options{AnyHost: anyHost, Admit: s.admitHTTP, Memory: parts.Memory, Relays: parts.Relays, Patience: parts.Patience})
}

func (s *Server) admitHTTP(request *http.Request) web.Caller {
	admit := s.replica.guard.Admit(func(context.Context) string { return access.CertificateOwner(request.TLS) })
	ctx, err := admit(metadata.NewIncomingContext(request.Context(), metadata.MD{"authorization": request.Header.Values("Authorization")}))
	if err != nil {
		refusal, _ := proto.Marshal(s.replica.parts.Status(request.Context(), err).Proto()) // even an empty one refuses
		return web.Caller{Refused: true, Metadata: metadata.Pairs(refusalKey, string(refusal))}
	}
	return web.Caller{Owner: access.Owner(ctx), Metadata: metadata.Pairs(ownerKey, access.Owner(ctx))}
}

func asAdmittedOverHTTP(ctx context.Context) (context.Context, error) {
	if owner := metadata.ValueFromIncomingContext(ctx, ownerKey); len(owner) == 1 {
		return access.WithOwner(ctx, owner[0]), nil
	}
	refusal := &statuspb.Status{}
	err := proto.Unmarshal([]byte(strings.Join(metadata.ValueFromIncomingContext(ctx, refusalKey), "")), refusal)
	return nil, cmp.Or(err, status.ErrorProto(refusal), errors.New("an HTTP request was neither admitted nor refused"))
}

func (s *Server) monitoringHandler() http.Handler {
	routes, metrics := http.NewServeMux(), promhttp.HandlerFor(s.replica.registry, promhttp.HandlerOpts{})
	routes.HandleFunc("GET /metrics", func(w http.ResponseWriter, request *http.Request) {
		key, _ := strings.CutPrefix(request.Header.Get("Authorization"), "Bearer ")
		switch err := s.replica.guard.AllowScrape(request.Context(), key); {
		case store.IsUnavailable(err):
			http.Error(w, "the key cannot be checked while the database is unavailable", http.StatusServiceUnavailable)
		case err != nil:
			w.Header().Set("WWW-Authenticate", "Bearer")
			http.Error(w, "this server needs a valid API key", http.StatusUnauthorized)
		default:
			metrics.ServeHTTP(w, request)
		}
	})
	routes.HandleFunc("GET /healthz", func(w http.ResponseWriter, request *http.Request) {
		health, _ := s.replica.health.Check(request.Context(), &grpc_health_v1.HealthCheckRequest{})
		if health.GetStatus() != grpc_health_v1.HealthCheckResponse_SERVING {
			w.WriteHeader(http.StatusServiceUnavailable)
		}
		fmt.Fprintln(w, health.GetStatus())
	})
	return routes
}

func (s *Server) serveHTTP(listener net.Listener, handler http.Handler) {
	// Streams last for hours, so only the headers and idle connections have a limit here.
	server := &http.Server{
		Handler:           handler,
		ReadHeaderTimeout: 20 * time.Second,
		MaxHeaderBytes:    memory.Piece,
		IdleTimeout:       2 * time.Minute,
		TLSConfig:         s.tls.Clone(),
		ErrorLog:          slog.NewLogLogger(s.config.Logger.Handler(), slog.LevelDebug),
	}
	s.loops = append(s.loops, func() error {
		if s.tls != nil {
			return server.ServeTLS(listener, "", "")
		}
		return server.Serve(listener)
	})
	s.replica.closers = append(s.replica.closers, func(ctx context.Context) {
		if server.Shutdown(ctx) != nil {
			_ = server.Close()
		}
	})
}
