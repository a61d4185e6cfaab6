//go:build unix

// Command load measures a real "paysched serve" process on loopback, and prints the
// figures as a Markdown table. Run it from the top of the repository:
//
//	go run ./bench/load [-quick] [-v] [-database postgres://...] [-binary FILE] [PART...]
//
// The parts are ordinary, short, large, crowded, stalled, shapes and replicas. The last
// needs PostgreSQL's binaries, or else -database.
// It exits with 1 if a run is lost. Times are only reported.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"syscall"
	"time"

	"github.com/paysched/paysched/internal/testpostgres"
)

type scale struct {
	runs, callers, watchers, rounds, samples, largeRuns, slowActivities, stalledCallers int
	// searchTime is about how long each costed search lasts, and shapeTime each search of
	// an awkward shape.
	searchTime, shapeTime, stallTime time.Duration
}

var (
	full = scale{
		runs: 1000, callers: 50, watchers: 1000, rounds: 5, samples: 10, largeRuns: 40, slowActivities: 4000, stalledCallers: 40,
		searchTime: 3 * time.Second, shapeTime: time.Second, stallTime: 20 * time.Second,
	}
	quick = scale{
		runs: 100, callers: 10, watchers: 100, rounds: 2, samples: 3, largeRuns: 4, slowActivities: 1000, stalledCallers: 8,
		searchTime: time.Second, shapeTime: 200 * time.Millisecond, stallTime: 2 * time.Second,
	}
)

type bench struct {
	scale
	binary, database, folder string
	verbose                  bool
}

func main() {
	b := bench{scale: full}
	short := flag.Bool("quick", false, "use a tenth of the load and two rounds")
	flag.StringVar(&b.binary, "binary", os.Getenv("PAYSCHED"), "the paysched `file` to measure (default: $PAYSCHED, or else build it)")
	flag.StringVar(&b.database, "database", "", "postgres:// `URL` of a scratch database (default: a temporary SQLite file)")
	flag.BoolVar(&b.verbose, "v", false, "give further figures, such as each awkward shape's, on standard error")
	flag.Parse()
	if *short {
		b.scale = quick
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := b.run(ctx)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "load:", err)
		os.Exit(1)
	}
}

func (b bench) run(ctx context.Context) (err error) {
	if b.folder, err = os.MkdirTemp("", "paysched-load-"); err != nil {
		return err
	}
	defer os.RemoveAll(b.folder)
	if b.binary == "" {
		b.binary = filepath.Join(b.folder, "paysched")
		if output, err := exec.CommandContext(ctx, "go", "build", "-o", b.binary, "github.com/paysched/paysched/cmd/paysched").CombinedOutput(); err != nil {
			return fmt.Errorf("building paysched: %w\n%s", err, output)
		}
	}
	postgres := b.database
	if b.database == "" {
		b.database = filepath.Join(b.folder, "runs.db")
	}
	fmt.Print("| Figure | Measured |\n| --- | --- |\n")
	for _, part := range []struct {
		name    string
		measure func(context.Context) error
	}{
		{"ordinary", b.ordinaryLoad},
		{"short", b.shortRuns},
		{"large", b.manyLargeCalls},
		{"crowded", b.crowding},
		{"stalled", b.stalling},
		{"shapes", func(ctx context.Context) error { return b.awkwardShapes(ctx, "on one server", b.database, nil) }},
		{"replicas", func(ctx context.Context) error { return b.twoReplicas(ctx, postgres) }},
	} {
		if flag.NArg() == 0 || slices.Contains(flag.Args(), part.name) {
			if err := part.measure(ctx); err != nil {
				return err
			}
		}
	}
	return nil
}

func (b bench) ordinaryLoad(ctx context.Context) error {
	s, err := b.serve(ctx, b.database)
	if err != nil {
		return err
	}
	defer s.stop()
	for _, measure := range []func(context.Context, *server) error{b.manyRuns, b.searchCosts, b.steering} {
		if err := measure(ctx, s); err != nil {
			return err
		}
	}
	peak := s.stop() >> 20
	row("Peak memory of the server over all of the above", "under 512 MiB", fmt.Sprintf("%d MiB", peak), peak < 512)
	return nil
}

func (b bench) twoReplicas(ctx context.Context, database string) error {
	if database == "" {
		cluster, err := testpostgres.New()
		if errors.Is(err, testpostgres.ErrNotInstalled) {
			printRow("Two PostgreSQL replicas", "not measured: "+err.Error())
			return nil
		} else if err != nil {
			return err
		}
		defer cluster.Remove()
		if database, err = cluster.NewDatabase(); err != nil {
			return err
		}
	}
	if err := b.awkwardShapes(ctx, "through another PostgreSQL replica", database, []string{"--workers", "0"}, nil); err != nil {
		return err
	}
	return b.progress(ctx, database)
}

func (b bench) detail(format string, args ...any) {
	if b.verbose {
		fmt.Fprintf(os.Stderr, format+"\n", args...)
	}
}

// row gives the aim only beside a figure that misses it.
func row(figure, aim, measured string, met bool) {
	if !met {
		measured += "; **the aim is " + aim + "**"
	}
	printRow(figure, measured)
}

func printRow(figure, measured string) { fmt.Printf("| %s | %s |\n", figure, measured) }

func median[T time.Duration | float64](values []T) T {
	return slices.Sorted(slices.Values(values))[len(values)/2]
}

func spread(times []time.Duration) string {
	return fmt.Sprintf("median %.0f ms, worst %.0f ms", median(times).Seconds()*1000, slices.Max(times).Seconds()*1000)
}
