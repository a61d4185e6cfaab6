// Package client calls a paysched server from Go.
//
// [Client.Solve] searches for as long as the call lasts. [Client.Submit] queues
// a [Run] that outlives both the caller and a restart of the server, and that
// can be watched, given more budget or cancelled from anywhere.
//
// Instances, options and results are the generated types of
// github.com/paysched/paysched/gen/paysched/v1.
package client

import (
	"fmt"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/backoff"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/keepalive"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// DefaultAddress is where "paysched serve" listens unless told otherwise.
const DefaultAddress = "127.0.0.1:7420"

// Client is a connection to a server. It is safe for concurrent use.
type Client struct {
	service pb.SolverServiceClient
	channel *channel
	// owned is nil when the connection is the caller's.
	owned    *grpc.ClientConn
	retryFor time.Duration
}

// New prepares a client for the server at an address such as "host:7420". It
// connects on the first call, and again whenever the connection breaks.
func New(address string, options ...Option) (*Client, error) {
	s, err := settingsOf(options)
	if err != nil {
		return nil, err
	}
	if s.exposesKey(address) {
		return nil, invalid("address", fmt.Sprintf("the API key would travel to %q unencrypted: use TLS, or allow a plaintext key", address))
	}
	transport := insecure.NewCredentials()
	if s.tls != nil {
		transport = credentials.NewTLS(s.tls)
	}
	conn, err := grpc.NewClient(address, append([]grpc.DialOption{
		grpc.WithTransportCredentials(transport),
		// Pings reveal a server that vanished without closing the connection.
		grpc.WithKeepaliveParams(keepalive.ClientParameters{Time: 30 * time.Second, Timeout: 15 * time.Second}),
		// gRPC's own pause between attempts grows to two minutes, far longer than a
		// restart takes.
		grpc.WithConnectParams(grpc.ConnectParams{
			Backoff:           backoff.Config{BaseDelay: firstPause, Multiplier: 1.6, Jitter: 0.2, MaxDelay: longestPause},
			MinConnectTimeout: 10 * time.Second,
		}),
	}, s.dial...)...)
	if err != nil {
		return nil, invalid("address", err.Error())
	}
	c := newClient(conn, s)
	c.owned = conn
	return c, nil
}

// FromConn makes a client on a connection that the caller secures and closes.
// Of the options, only [WithAPIKey] and [WithRetryFor] apply.
func FromConn(conn grpc.ClientConnInterface, options ...Option) (*Client, error) {
	s, err := settingsOf(options)
	if err != nil {
		return nil, err
	}
	return newClient(conn, s), nil
}

func newClient(conn grpc.ClientConnInterface, s settings) *Client {
	ch := &channel{conn: conn, apiKey: s.apiKey}
	return &Client{service: pb.NewSolverServiceClient(ch), channel: ch, retryFor: s.retryFor}
}

// Close ends the calls in progress on a client made by [New]. Submitted runs go
// on.
func (c *Client) Close() error {
	if c.owned == nil {
		return nil
	}
	return c.owned.Close()
}
