package server

import (
	"cmp"
	"fmt"
	"log/slog"
	"math"
	"time"

	"go.opentelemetry.io/otel/trace"
	"go.opentelemetry.io/otel/trace/noop"

	"github.com/paysched/paysched/server/internal/store"
	"github.com/paysched/paysched/solver"
)

// What the zero values of a Config stand for.
const (
	DefaultListen     = "127.0.0.1:7420"
	DefaultQueueLimit = 2000
	DefaultTurn       = time.Second
	DefaultLease      = 10 * time.Second
)

const (
	mostWorkers   = 10_000
	shortestLease = 500 * time.Millisecond
	// defaultPatience lets a link be as slow as about 1 KiB a second.
	defaultPatience = time.Minute
)

// Config sets up a Server.
type Config struct {
	// Listen is the address for gRPC; port 0 picks a free one.
	Listen string
	// HTTP is the address for the page and the JSON API, and Metrics the one for
	// /metrics and /healthz. Empty means none. Without a host they are on loopback.
	HTTP, Metrics string

	// Database is a SQLite file, a postgres:// URL that replicas share, or
	// ":memory:". Empty means ":memory:", where runs end with the process.
	Database string
	// Retain is how long a run is kept after it has ended. 0 means until deleted.
	Retain time.Duration

	// Workers is how many runs this replica searches at a time. With 0 it serves
	// the API only, and leaves searching to other replicas.
	Workers int
	// QueueLimit is the most searches, waiting or under way, on all replicas.
	QueueLimit int
	// MaxTime lowers every time limit above it. 0 means no maximum.
	MaxTime time.Duration
	// Turn is how long a run searches before it gives way to one that waits. A
	// shorter turn starts new runs sooner, and writes more checkpoints.
	Turn time.Duration
	// Lease is how long a silent replica keeps its runs. A shorter lease recovers
	// sooner from a crash, but may take a slow replica for a lost one.
	Lease time.Duration

	// TLSCert and TLSKey are PEM files that put every listener on TLS.
	TLSCert, TLSKey string
	// TLSClientCA is a PEM file of authorities, one of which must have signed each
	// caller's certificate.
	TLSClientCA string
	// RequireKey refuses callers without an API key even while the database has
	// no keys. Once it has any, they are required in any case.
	RequireKey bool
	// Insecure allows listening beyond loopback without TLS or authentication.
	Insecure bool
	// RateLimit is the calls a second that each owner may make on this replica.
	// 0 means no limit.
	RateLimit float64
	// RateBurst is how many calls may come at once. 0 means two seconds' worth.
	RateBurst int

	// Logger gets the log. Nil means none.
	Logger *slog.Logger
	// TracerProvider gets the spans. With nil, callers' traces are only passed on.
	TracerProvider trace.TracerProvider

	// embedded says that the only caller is this process, which has no log to read.
	embedded bool
	// patience is as in rpc.Parts.
	patience time.Duration
}

func (c Config) check() error {
	invalid := &solver.ValidationError{}
	require := func(met bool, format string, args ...any) {
		if !met {
			invalid.Violations = append(invalid.Violations, solver.Violation{Description: fmt.Sprintf(format, args...)})
		}
	}
	require(c.Workers >= 0 && c.Workers <= mostWorkers, "workers must be from 0 to %d, not %d", mostWorkers, c.Workers)
	require(c.QueueLimit >= 0, "the queue limit must not be negative, but is %d", c.QueueLimit)
	require(c.MaxTime >= 0, "the maximum time must not be negative, but is %v", c.MaxTime)
	require(c.Retain >= 0, "the time to retain runs must not be negative, but is %v", c.Retain)
	require(c.Turn >= 0, "the turn must not be negative, but is %v", c.Turn)
	require(c.Lease == 0 || c.Lease >= shortestLease, "the lease must be at least %v, not %v", shortestLease, c.Lease)
	require(c.RateLimit >= 0 && !math.IsInf(c.RateLimit, 0), "the rate limit must be 0 or more, not %v", c.RateLimit)
	require(c.RateBurst >= 0, "the rate burst must not be negative, but is %d", c.RateBurst)
	require((c.TLSCert == "") == (c.TLSKey == ""), "TLS needs both a certificate and its key")
	require(c.TLSClientCA == "" || c.TLSCert != "", "a client CA needs a TLS certificate and key for the server too")
	if len(invalid.Violations) > 0 {
		return invalid
	}
	return nil
}

func (c Config) withDefaults() Config {
	c.Listen = cmp.Or(c.Listen, DefaultListen)
	c.Database = cmp.Or(c.Database, store.Memory)
	c.QueueLimit = cmp.Or(c.QueueLimit, DefaultQueueLimit)
	c.Turn = cmp.Or(c.Turn, DefaultTurn)
	c.Lease = cmp.Or(c.Lease, DefaultLease)
	c.patience = cmp.Or(c.patience, defaultPatience)
	c.RateBurst = cmp.Or(c.RateBurst, int(min(math.Ceil(2*c.RateLimit), math.MaxInt32)))
	c.Logger = cmp.Or(c.Logger, slog.New(slog.DiscardHandler))
	if c.TracerProvider == nil {
		c.TracerProvider = noop.NewTracerProvider()
	}
	return c
}
