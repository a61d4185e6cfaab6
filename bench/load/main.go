//go:build unix

// Command load measures a real "paysched serve" process on loopback, and prints the
// figures as a Markdown table. Run it from the top of the repository:
//
//	go run ./bench/load [-quick] [-database postgres://...] [-binary FILE]
//
// It exits with 1 if a run is lost. Times are only reported.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"syscall"
	"time"
)

type scale struct {
	runs, callers, watchers, rounds, samples int
	// searchTime is about how long each timed search lasts.
	searchTime time.Duration
}

var (
	full  = scale{runs: 1000, callers: 50, watchers: 1000, rounds: 5, samples: 10, searchTime: 4 * time.Second}
	quick = scale{runs: 100, callers: 10, watchers: 100, rounds: 1, samples: 3, searchTime: time.Second}
)

type bench struct {
	scale
	binary, database, folder string
}

func main() {
	b := bench{scale: full}
	short := flag.Bool("quick", false, "use a tenth of the load and one round")
	flag.StringVar(&b.binary, "binary", os.Getenv("PAYSCHED"), "the paysched `file` to measure (default: $PAYSCHED, or else build it)")
	flag.StringVar(&b.database, "database", "", "postgres:// `URL` of a scratch database (default: a temporary SQLite file)")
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
	if b.database == "" {
		b.database = filepath.Join(b.folder, "runs.db")
	}
	s, err := b.serve(ctx)
	if err != nil {
		return err
	}
	defer s.stop()

	fmt.Print("| Figure | Target | Measured | Outcome |\n|---|---|---|---|\n")
	for _, measure := range []func(context.Context, *server) error{b.manyRuns, b.searchCosts, b.steering} {
		if err := measure(ctx, s); err != nil {
			return err
		}
	}
	peak := s.stop() >> 20
	row("Peak memory of the server over all of this", "under 512 MiB", fmt.Sprintf("%d MiB", peak), peak < 512)
	return nil
}

func row(figure, target, measured string, met bool) {
	outcome := "**missed**"
	if met {
		outcome = "met"
	}
	fmt.Printf("| %s | %s | %s | %s |\n", figure, target, measured, outcome)
}

func median[T time.Duration | float64](values []T) T {
	return slices.Sorted(slices.Values(values))[len(values)/2]
}

func spread(times []time.Duration) string {
	return fmt.Sprintf("median %.0f ms, worst %.0f ms", median(times).Seconds()*1000, slices.Max(times).Seconds()*1000)
}
