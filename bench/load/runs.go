//go:build unix

package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/paysched/paysched/examples"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/generate"
)

// manyRuns submits every run before it looks at any, so that the queue is deep.
func (b bench) manyRuns(ctx context.Context, s *server) error {
	var proven atomic.Int64
	callers, ctx := errgroup.WithContext(ctx)
	began := time.Now()
	for i, c := range s.callers {
		callers.Go(func() error {
			var ids []string
			for n := i; n < b.runs; n += len(s.callers) {
				instance, err := generate.Table1{Activities: 10, Seed: int64(n), DeadlineFactor: 0.6, FloorFactor: 0.8}.Instance()
				if err != nil {
					return err
				}
				id, err := c.submit(ctx, instance, nil)
				if err != nil {
					return err
				}
				ids = append(ids, id)
			}
			for _, id := range ids {
				last, err := c.watch(ctx, id, ended)
				if err != nil {
					return err
				}
				if last.GetResult().GetStopReason() == pb.StopReason_STOP_REASON_PROVEN {
					proven.Add(1)
				}
			}
			return nil
		})
	}
	if err := callers.Wait(); err != nil {
		return err
	}
	took, lost := time.Since(began).Seconds(), int64(b.runs)-proven.Load()
	b.row(fmt.Sprintf("%d runs of 10 activities from %d callers", b.runs, b.callers),
		fmt.Sprintf("%d lost; %.1f s, or %.0f runs a second", lost, took, float64(b.runs)/took), "none lost")
	if lost > 0 {
		return fmt.Errorf("%d runs did not end with a proof", lost)
	}
	return nil
}

// embedded times the whole process, with every folder that it could write to empty.
func (b bench) embedded(ctx context.Context, _ *server) error {
	file, home := filepath.Join(b.folder, "paper.json"), filepath.Join(b.folder, "home")
	paper, err := examples.Files.ReadFile("paper.json")
	if err != nil {
		return err
	}
	if err := errors.Join(os.WriteFile(file, paper, 0o600), os.Mkdir(home, 0o700)); err != nil {
		return err
	}
	var times []time.Duration
	for range b.samples {
		cmd := exec.CommandContext(ctx, b.binary, "solve", file)
		cmd.Dir, cmd.Env = home, []string{"HOME=" + home, "TMPDIR=" + home}
		began := time.Now()
		if output, err := cmd.CombinedOutput(); err != nil {
			return fmt.Errorf("paysched solve: %w\n%s", err, output)
		}
		times = append(times, time.Since(began))
	}
	left, err := os.ReadDir(home)
	b.row("`paysched solve examples/paper.json` as a whole process", fmt.Sprintf("%s; %d files left", spread(times), len(left)), "under 300 ms; no file")
	if len(left) > 0 {
		return fmt.Errorf("paysched solve left %s behind", left[0].Name())
	}
	return err
}
