//go:build unix

package main

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/generate"
)

func longProject() (*pb.Instance, error) {
	return generate.Project{Activities: 100, Seed: 1}.Instance()
}

// steering times a change from the start of the call to the arrival of the result.
func (b bench) steering(ctx context.Context, s *server) error {
	instance, err := longProject()
	if err != nil {
		return err
	}
	front, err := b.serve(ctx, b.database, "--workers", "0")
	if err != nil {
		return err
	}
	defer front.stop()
	for _, route := range []struct {
		name   string
		target time.Duration
		via    caller
	}{{"on its own replica", 100 * time.Millisecond, s.callers[0]}, {"through another replica", 500 * time.Millisecond, front.callers[0]}} {
		stops := []func(context.Context, string) error{route.via.cancel, route.via.cutBudget}
		var times []time.Duration
		for i := range 2 * b.samples {
			took, err := route.via.timeStop(ctx, instance, staggered(i), stops[i%2])
			if err != nil {
				return err
			}
			times = append(times, took)
		}
		row("Cancel or budget cut until the result, "+route.name, fmt.Sprintf("under %d ms", route.target.Milliseconds()), spread(times), slices.Max(times) < route.target)
	}
	return nil
}

func (c caller) cutBudget(ctx context.Context, id string) error {
	_, err := c.UpdateBudget(ctx, &pb.UpdateBudgetRequest{RunId: id, Budget: &pb.Budget{TimeLimit: durationpb.New(0)}})
	if err == nil {
		_, err = c.watch(ctx, id, ended)
	}
	return err
}

// staggered keeps samples out of step with the server's timers.
func staggered(sample int) time.Duration { return time.Duration(sample*37%200) * time.Millisecond }

// timeStop lets a search run for a while after its first plan, then stops it.
func (c caller) timeStop(ctx context.Context, instance *pb.Instance, after time.Duration, stop func(context.Context, string) error) (time.Duration, error) {
	id, err := c.submit(ctx, instance, &pb.SolveOptions{Budget: &pb.Budget{Iterations: new(int32(math.MaxInt32))}})
	if err != nil {
		return 0, err
	}
	if _, err := c.watch(ctx, id, hasPlan); err != nil {
		return 0, err
	}
	time.Sleep(after)
	began := time.Now()
	err = stop(ctx, id)
	return time.Since(began), err
}
