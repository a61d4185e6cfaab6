package main

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"net/url"
	"os"
	"time"

	"github.com/spf13/cobra"
	"go.opentelemetry.io/otel"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/exporters/otlp/otlptrace/otlptracegrpc"
	"go.opentelemetry.io/otel/sdk/resource"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"

	"github.com/paysched/paysched/server"
)

// telemetryFlags say where the log and the traces go.
type telemetryFlags struct{ level, format, endpoint string }

func (f *telemetryFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.level, "log-level", "info", "`level` of the log: debug (every call), info, warn or error")
	flags.StringVar(&f.format, "log-format", "text", "`format` of the log: text or json")
	flags.StringVar(&f.endpoint, "otlp-endpoint", "", "`URL` of an OTLP/gRPC collector for traces (default: OTEL_EXPORTER_OTLP_ENDPOINT, or none)")
}

// apply sets the logger and the tracer; flush sends the last spans.
func (f *telemetryFlags) apply(ctx context.Context, log io.Writer, config *server.Config) (flush func(), err error) {
	logger, err := f.logger(log)
	if err != nil {
		return nil, err
	}
	config.Logger = logger
	var options []otlptracegrpc.Option
	if f.endpoint != "" {
		if parsed, err := url.Parse(f.endpoint); err != nil || parsed.Host == "" || parsed.Scheme != "http" && parsed.Scheme != "https" {
			return nil, badInput("--otlp-endpoint", "it must be an http:// or https:// URL, not %q", f.endpoint)
		}
		options = append(options, otlptracegrpc.WithEndpointURL(f.endpoint))
	} else if os.Getenv("OTEL_EXPORTER_OTLP_ENDPOINT")+os.Getenv("OTEL_EXPORTER_OTLP_TRACES_ENDPOINT") == "" {
		return func() {}, nil
	}
	service, err := resource.New(ctx, resource.WithAttributes(attribute.String("service.name", "paysched")), resource.WithFromEnv())
	if err != nil {
		return nil, fmt.Errorf("tracing: %w", err)
	}
	exporter, err := otlptracegrpc.New(ctx, options...)
	if err != nil {
		return nil, fmt.Errorf("tracing: %w", err)
	}
	otel.SetErrorHandler(otel.ErrorHandlerFunc(func(err error) { logger.Warn("tracing failed", "error", err) }))
	provider := sdktrace.NewTracerProvider(sdktrace.WithBatcher(exporter), sdktrace.WithResource(service))
	config.TracerProvider = provider
	return func() {
		ctx, cancel := context.WithTimeout(context.Background(), 500*time.Millisecond)
		defer cancel()
		_ = provider.Shutdown(ctx) // a missing collector must not hold up the exit
	}, nil
}

func (f *telemetryFlags) logger(out io.Writer) (*slog.Logger, error) {
	var level slog.Level
	if level.UnmarshalText([]byte(f.level)) != nil {
		return nil, badInput("--log-level", "it must be debug, info, warn or error, not %q", f.level)
	}
	options := &slog.HandlerOptions{Level: level}
	switch f.format {
	case "text":
		return slog.New(slog.NewTextHandler(out, options)), nil
	case "json":
		return slog.New(slog.NewJSONHandler(out, options)), nil
	}
	return nil, badInput("--log-format", "it must be text or json, not %q", f.format)
}
