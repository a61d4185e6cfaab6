//go:build unix

package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/generate"
	"github.com/paysched/paysched/solver"
)

func longProject() (*pb.Instance, error) {
	return generate.Project{Activities: 100, Seed: 1}.Instance()
}

// searchCosts times one and the same search in three settings. With one thread a
// core is free for the server's own work; with all of them it is not, and the
// watchers, who live in this process, compete for the cores too.
func (b bench) searchCosts(ctx context.Context, s *server) error {
	instance, err := longProject()
	if err != nil {
		return err
	}
	for _, threads := range slices.Compact([]int{1, runtime.GOMAXPROCS(0)}) {
		options := &pb.SolveOptions{Threads: int32(threads), Budget: &pb.Budget{TimeLimit: durationpb.New(b.searchTime)}}
		trial, err := solver.Solve(ctx, instance, options)
		if err != nil {
			return err
		}
		options.Budget = &pb.Budget{Iterations: new(trial.GetIterations())}
		var library, oneWatcher, allWatchers []float64
		for range b.rounds {
			alone, err := solver.Solve(ctx, instance, options)
			if err != nil {
				return err
			}
			stored, err := s.timeSearch(ctx, instance, options, 1)
			if err != nil {
				return err
			}
			watched, err := s.timeSearch(ctx, instance, options, b.watchers)
			if err != nil {
				return err
			}
			library = append(library, alone.GetElapsed().AsDuration().Seconds())
			oneWatcher, allWatchers = append(oneWatcher, stored), append(allWatchers, watched)
		}
		search := fmt.Sprintf("100 activities, %d of %d cores", threads, runtime.GOMAXPROCS(0))
		extraTime("Storing progress, against the library alone ("+search+")", oneWatcher, library, 5)
		extraTime(fmt.Sprintf("%d watchers, against one (%s)", b.watchers, search), allWatchers, oneWatcher, 10)
	}
	return nil
}

// extraTime compares the fastest of each setting's times. The work is the same every
// time, so whatever else disturbs the machine can only add to them.
func extraTime(figure string, with, without []float64, target float64) {
	extra := 100 * (slices.Min(with)/slices.Min(without) - 1)
	measured := fmt.Sprintf("%+.1f%% search time (%.2f to %.2f s, against %.2f to %.2f s)", extra, slices.Min(with), slices.Max(with), slices.Min(without), slices.Max(without))
	row(figure, fmt.Sprintf("under %g%%", target), measured, extra < target)
}

// timeSearch returns the seconds that a run searched, once every watcher has its result.
func (s *server) timeSearch(ctx context.Context, instance *pb.Instance, options *pb.SolveOptions, watchers int) (float64, error) {
	id, err := s.callers[0].submit(ctx, instance, options)
	if err != nil {
		return 0, err
	}
	var group errgroup.Group
	for i := range watchers - 1 {
		group.Go(func() error { return s.callers[i%len(s.callers)].listen(ctx, id) })
	}
	last, err := s.callers[0].watch(ctx, id, ended)
	if err == nil && last.GetState() != pb.RunState_RUN_STATE_FINISHED {
		err = fmt.Errorf("run %s ended as %v", id, last.GetState())
	}
	return last.GetElapsed().AsDuration().Seconds(), errors.Join(err, group.Wait())
}

// steering times a change from the start of the call to the arrival of the result.
func (b bench) steering(ctx context.Context, s *server) error {
	front, err := b.serve(ctx, "--workers", "0")
	if err != nil {
		return err
	}
	defer front.stop()
	for _, route := range []struct {
		name   string
		target time.Duration
		via    caller
	}{{"on its own replica", 100 * time.Millisecond, s.callers[0]}, {"through another replica", 500 * time.Millisecond, front.callers[0]}} {
		cancel := func(id string) error {
			_, err := route.via.CancelRun(ctx, &pb.CancelRunRequest{RunId: id})
			return err
		}
		cut := func(id string) error {
			_, err := route.via.UpdateBudget(ctx, &pb.UpdateBudgetRequest{RunId: id, Budget: &pb.Budget{TimeLimit: durationpb.New(0)}})
			if err == nil {
				_, err = route.via.watch(ctx, id, ended)
			}
			return err
		}
		var times []time.Duration
		for i := range 2 * b.samples {
			took, err := route.via.timeStop(ctx, time.Duration(i*37%200)*time.Millisecond, []func(string) error{cancel, cut}[i%2])
			if err != nil {
				return err
			}
			times = append(times, took)
		}
		row("Cancel or budget cut until the result, "+route.name, fmt.Sprintf("under %d ms", route.target.Milliseconds()), spread(times), slices.Max(times) < route.target)
	}
	return nil
}

// timeStop lets a search run for a while after its first plan, then stops it.
func (c caller) timeStop(ctx context.Context, after time.Duration, stop func(id string) error) (time.Duration, error) {
	instance, err := longProject()
	if err != nil {
		return 0, err
	}
	id, err := c.submit(ctx, instance, &pb.SolveOptions{Budget: &pb.Budget{Iterations: new(int32(math.MaxInt32))}})
	if err != nil {
		return 0, err
	}
	if _, err := c.watch(ctx, id, func(p *pb.Progress) bool { return p.GetPlan() != nil }); err != nil {
		return 0, err
	}
	time.Sleep(after)
	began := time.Now()
	err = stop(id)
	return time.Since(began), err
}
