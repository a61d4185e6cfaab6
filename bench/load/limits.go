//go:build unix

package main

import (
	"context"
	"fmt"
	"time"

	"golang.org/x/sync/errgroup"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/shapes"
)

const (
	mostMemory  = 1 << 30
	mostOverrun = 300 * time.Millisecond
)

var (
	longIDs     = shapes.Shape{Name: "20,000 activities with 280-byte ids", Activities: 20_000, Reach: 1, IDBytes: 280, Payments: 12}
	wide        = shapes.Shape{Name: "20,000 unlinked activities, 500 payments", Activities: 20_000, Payments: 500, Deadline: 1000}
	heavyShapes = []shapes.Shape{
		wide,
		{Name: "a chain of 2,000 without slack", Activities: 2000, Reach: 1},
		longIDs,
		{Name: "200,000 links, 32 modes, a deadline of 100,000", Activities: 2000, Reach: 110, Modes: 32, Deadline: 100_000, Payments: 12},
		{Name: "20,000 activities, 500 stages, all terms", Activities: 20_000, Reach: 2, Modes: 2, Payments: 500, Deadline: 100_000, Basis: pb.PaymentBasis_PAYMENT_BASIS_STAGES, AllTerms: true},
		{Name: "20,000 unlinked activities, 5,000 valuations of measured work", Activities: 20_000, Payments: 5000, Deadline: 5000, Basis: pb.PaymentBasis_PAYMENT_BASIS_MEASURED_WORK, AllTerms: true},
	}
)

// awkwardShapes gives each shape fresh servers, so that their peak memory is its own.
// With two replicas, calls go to the one that does not search.
func (b bench) awkwardShapes(ctx context.Context, setting, database string, replicas ...[]string) error {
	var peak int64
	var overrun, cancel time.Duration
	for seed, shape := range heavyShapes {
		servers, err := b.serveAll(ctx, database, replicas...)
		if err != nil {
			return err
		}
		late, stopped, err := b.searchShape(ctx, servers[0].callers[0], shape.Instance(uint64(seed)))
		memory := stopAll(servers)
		if err != nil {
			return fmt.Errorf("%s: %w", shape.Name, err)
		}
		b.detail("%s, %s: %d MiB, limit %v late, cancel %v", setting, shape.Name, memory>>20, late, stopped)
		peak, overrun, cancel = max(peak, memory), max(overrun, late), max(cancel, stopped)
	}
	row(fmt.Sprintf("Worst of %d awkward shapes, %s", len(heavyShapes), setting), "under 1 GiB and 300 ms",
		fmt.Sprintf("%d MiB; %d ms beyond the time limit; %d ms to cancel", peak>>20, overrun.Milliseconds(), cancel.Milliseconds()),
		peak < mostMemory && max(overrun, cancel) < mostOverrun)
	return nil
}

// searchShape makes a run that reaches its time limit, one that is cancelled, and a frontier.
func (b bench) searchShape(ctx context.Context, c caller, instance *pb.Instance) (overrun, cancel time.Duration, err error) {
	limited := &pb.SolveOptions{Budget: &pb.Budget{TimeLimit: durationpb.New(b.shapeTime)}}
	id, err := c.submit(ctx, instance, limited)
	if err != nil {
		return 0, 0, err
	}
	last, err := c.watch(ctx, id, ended)
	if err != nil {
		return 0, 0, err
	} else if last.GetState() != pb.RunState_RUN_STATE_FINISHED {
		return 0, 0, fmt.Errorf("run %s ended as %v", id, last.GetState())
	}
	overrun = max(0, last.GetResult().GetElapsed().AsDuration()-b.shapeTime)

	if id, err = c.submit(ctx, instance, nil); err != nil {
		return 0, 0, err
	}
	time.Sleep(b.shapeTime)
	began := time.Now()
	if _, err = c.CancelRun(ctx, &pb.CancelRunRequest{RunId: id}); err != nil {
		return 0, 0, err
	}
	cancel = time.Since(began)
	_, err = c.Frontier(ctx, &pb.FrontierRequest{Instance: instance, Options: limited})
	return overrun, cancel, err
}

// manyLargeCalls creates large runs all at once, and cancels them all at once.
func (b bench) manyLargeCalls(ctx context.Context) error {
	s, err := b.serve(ctx, b.database, "--workers", "0")
	if err != nil {
		return err
	}
	defer s.stop()
	instance, ids := wide.Instance(0), make([]string, b.largeRuns)
	for _, call := range []func(c caller, id *string) error{
		func(c caller, id *string) (err error) { *id, err = c.submit(ctx, instance, nil); return err },
		func(c caller, id *string) error {
			_, err := c.CancelRun(ctx, &pb.CancelRunRequest{RunId: *id})
			return err
		},
	} {
		var calls errgroup.Group
		for i := range ids {
			calls.Go(func() error { return call(s.callers[i%len(s.callers)], &ids[i]) })
		}
		if err := calls.Wait(); err != nil {
			return err
		}
	}
	peak := s.stop()
	row(fmt.Sprintf("Peak memory of creating and then cancelling %d runs of 20,000 activities at once", len(ids)), "under 512 MiB", fmt.Sprintf("%d MiB", peak>>20), peak < 512<<20)
	return nil
}
