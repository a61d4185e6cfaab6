package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/paysched/paysched/internal/cores"
	"github.com/paysched/paysched/server"
)

func init() { subcommands = append(subcommands, newServeCommand) }

func newServeCommand() *cobra.Command {
	var config server.Config
	var telemetry telemetryFlags
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Run the solving service",
		Long: `Run the solving service until SIGINT or SIGTERM.

Runs are kept in the database and go on after a restart. Each address is printed
on standard output once it is ready, and the log goes to standard error.

Every flag can also be set as a variable: --queue-limit is PAYSCHED_QUEUE_LIMIT.`,
		Example: `  paysched serve
  paysched serve --http 127.0.0.1:7421
  paysched serve --listen 0.0.0.0:7420 --database postgres://db/paysched \
    --tls-cert server.pem --tls-key server.key --require-key`,
		Args:    cobra.NoArgs,
		PreRunE: serverFlagsFromEnvironment,
		RunE:    func(cmd *cobra.Command, _ []string) error { return serve(cmd, config, telemetry) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&config.Listen, "listen", server.DefaultListen, "`address` for gRPC; port 0 picks a free one")
	flags.StringVar(&config.HTTP, "http", "", "`address` for the web page and the JSON API, such as :7421 (on loopback unless it names a host)")
	flags.StringVar(&config.Metrics, "metrics", "", "`address` for /metrics and /healthz (on loopback unless it names a host)")
	flags.StringVar(&config.Database, "database", "", databaseUsage)
	flags.DurationVar(&config.Retain, "retain", 0, "delete runs this long after they end, such as 720h (default: keep them)")
	flags.IntVar(&config.Workers, "workers", max(2, cores.Count()/2), "runs to search at a time; 0 serves the API only")
	flags.IntVar(&config.QueueLimit, "queue-limit", server.DefaultQueueLimit, "most searches waiting or under way, on all replicas")
	flags.DurationVar(&config.MaxTime, "max-time", 24*time.Hour, "longest time that one search may take; 0 means no maximum")
	flags.DurationVar(&config.Turn, "turn", server.DefaultTurn, "how long a run searches before it gives way to one that waits")
	flags.DurationVar(&config.Lease, "lease", server.DefaultLease, "how long a silent replica keeps its runs")
	flags.StringVar(&config.TLSCert, "tls-cert", "", "PEM `file` with the server's certificate chain")
	flags.StringVar(&config.TLSKey, "tls-key", "", "PEM `file` with the certificate's private key")
	flags.StringVar(&config.TLSClientCA, "tls-client-ca", "", "PEM `file` of authorities that must have signed each caller's certificate")
	flags.BoolVar(&config.RequireKey, "require-key", false, "require an API key even before the database has any")
	flags.BoolVar(&config.Insecure, "insecure", false, "allow listening beyond loopback without TLS or authentication")
	flags.Float64Var(&config.RateLimit, "rate-limit", 0, "`calls` a second for each owner (default: no limit)")
	flags.IntVar(&config.RateBurst, "rate-burst", 0, "`calls` that an owner may make at once (default: two seconds' worth)")
	telemetry.register(cmd)
	return cmd
}

func serve(cmd *cobra.Command, config server.Config, telemetry telemetryFlags) (err error) {
	// In a Config these zeros would mean the defaults.
	if config.QueueLimit == 0 || config.Turn == 0 || config.Lease == 0 {
		return badInput("", "--queue-limit, --turn and --lease must be above 0")
	}
	ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second signal kills at once
	flush, err := telemetry.apply(ctx, cmd.ErrOrStderr(), &config)
	if err != nil {
		return err
	}
	defer flush()
	if config.Database, err = databaseOrDefault(config.Database); err != nil {
		return err
	}
	s, err := server.New(ctx, config)
	if err != nil {
		return err
	}
	for _, listener := range [][2]string{{"grpc", s.Addr()}, {"http", s.HTTPURL()}, {"metrics", s.MetricsURL()}} {
		if listener[1] != "" {
			fmt.Fprintln(cmd.OutOrStdout(), listener[0], "listening on", listener[1])
		}
	}
	// Imports and exports keep a thread busy on each worker, and small calls need one more.
	cores.AddSpare(min(config.Workers, cores.Count()) + 1)
	return s.Serve(ctx)
}
