// Package server is the paysched service: gRPC and HTTP in front of durable runs.
//
// New and Serve run it as "paysched serve" does, and Embed runs it inside a
// program, without a port or a file.
package server

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"

	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"

	"github.com/paysched/paysched/server/internal/access"
)

// Server is one replica of the service.
type Server struct {
	config  Config
	tls     *tls.Config
	replica *replica
	// http and metrics are nil unless they were asked for.
	grpc, http, metrics net.Listener
	// loops each serve a listener until it is closed.
	loops []func() error
}

// New opens and migrates the database, binds the addresses and starts the workers.
// Call Serve next, which also releases all of these. A setting that is out of
// range gives a *solver.ValidationError.
func New(ctx context.Context, config Config) (_ *Server, err error) {
	if err := config.check(); err != nil {
		return nil, err
	}
	s := &Server{config: config.withDefaults()}
	if config.TLSCert != "" {
		if s.tls, err = access.LoadTLS(config.TLSCert, config.TLSKey, config.TLSClientCA); err != nil {
			return nil, err
		}
	}
	if s.replica, err = openReplica(ctx, s.config); err != nil {
		return nil, err
	}
	err = s.listen(ctx)
	if err == nil {
		err = s.replica.manager.Start(ctx)
	}
	if err != nil {
		for _, listener := range []net.Listener{s.grpc, s.http, s.metrics} {
			if listener != nil {
				_ = listener.Close()
			}
		}
		return nil, s.replica.abort(err)
	}
	return s, nil
}

func (s *Server) listen(ctx context.Context) error {
	keyed, err := s.replica.guard.Keyed(ctx)
	if err != nil {
		return err
	}
	authenticated := keyed || s.config.TLSClientCA != ""
	exposure := exposure{tls: s.tls != nil, authenticated: authenticated, insecure: s.config.Insecure}
	if s.grpc, err = exposure.listen(s.config.Listen); err != nil {
		return err
	}
	security := insecure.NewCredentials()
	if s.tls != nil {
		security = credentials.NewTLS(s.tls)
	}
	server := s.replica.newGRPC(s.replica.guard.Admit(access.PeerOwner), security)
	s.loops = append(s.loops, func() error { return server.Serve(s.grpc) })

	if s.config.HTTP != "" {
		if s.http, err = exposure.listen(loopbackByDefault(s.config.HTTP)); err != nil {
			return err
		}
		handler, err := s.pageHandler(authenticated || !isLoopback(s.http.Addr()))
		if err != nil {
			return err
		}
		s.serveHTTP(s.http, handler)
	}
	if s.config.Metrics != "" {
		if s.metrics, err = exposure.listen(loopbackByDefault(s.config.Metrics)); err != nil {
			return err
		}
		s.serveHTTP(s.metrics, s.monitoringHandler())
	}
	s.config.Logger.Info("started", "database", s.replica.store.Name(), "workers", s.config.Workers, "tls", s.tls != nil, "keys", keyed)
	return nil
}

// Addr returns the address that gRPC is bound to.
func (s *Server) Addr() string { return s.grpc.Addr().String() }

// HTTPURL returns the page's URL, or "" if it is not served.
func (s *Server) HTTPURL() string { return s.url(s.http, "") }

// MetricsURL returns the URL of the Prometheus metrics, or "" if they are not served.
func (s *Server) MetricsURL() string { return s.url(s.metrics, "/metrics") }

func (s *Server) url(listener net.Listener, path string) string {
	switch {
	case listener == nil:
		return ""
	case s.tls != nil:
		return "https://" + listener.Addr().String() + path
	}
	return "http://" + listener.Addr().String() + path
}

// Serve answers callers until ctx ends. It then ends their calls, checkpoints the
// runs in hand for the next start or another replica, and returns within 5 s. It
// may be called once.
func (s *Server) Serve(ctx context.Context) error {
	failed := make(chan error, len(s.loops))
	for _, loop := range s.loops {
		go func() { failed <- loop() }()
	}
	var err error
	select {
	case <-ctx.Done():
	case err = <-failed:
		err = fmt.Errorf("accepting connections: %w", err)
	}
	s.config.Logger.Info("stopping")
	return errors.Join(err, s.replica.close())
}
