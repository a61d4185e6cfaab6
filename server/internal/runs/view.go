package runs

import (
	"context"
	"errors"
	"time"

	"github.com/google/uuid"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"
	"google.golang.org/protobuf/types/known/timestamppb"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server/internal/memory"
	"github.com/paysched/paysched/server/internal/store"
)

// find is the only way from a caller's id to a run. Another owner's run looks
// exactly like a missing one.
func (r Runs) find(ctx context.Context, owner, id string) (*store.Run, error) {
	if id == "" {
		return nil, invalid("run_id", "a run's id is required")
	}
	if parsed, err := uuid.Parse(id); err != nil || parsed.String() != id {
		return nil, store.ErrNotFound
	}
	run, err := r.store.Get(ctx, id)
	if err == nil && (run.Owner != owner || run.Kind != store.KindRun) {
		return nil, store.ErrNotFound
	}
	return run, err
}

// Get returns a run with its best plan or its result.
func (r Runs) Get(ctx context.Context, owner, id string) (*pb.Run, error) {
	run, err := r.find(ctx, owner, id)
	if err != nil {
		return nil, err
	}
	if err := memory.Of(ctx).Hold(ctx, memory.Runs, run.Need); err != nil {
		return nil, err
	}
	run, stored, err := withOutcome(ctx, r.store, run)
	if err != nil {
		return nil, err
	}
	out := summary(run)
	if run.Live() {
		out.BestPlan, err = r.bestPlan(ctx, run)
		return out, err
	}
	ended, err := readOutcome(run, stored)
	out.Result, out.Proposal = ended.result, ended.proposal
	return out, err
}

// withOutcome returns the outcome of a run that has ended. If the run has been
// resumed meanwhile, it returns the run as it is now.
func withOutcome(ctx context.Context, db *store.Store, run *store.Run) (*store.Run, []byte, error) {
	for !run.Live() {
		outcome, err := db.Outcome(ctx, run)
		if !errors.Is(err, store.ErrNotFound) {
			return run, outcome, err
		}
		before := run.Sequence
		if run, err = db.Get(ctx, run.ID); err != nil {
			return nil, nil, err
		} else if run.Sequence == before {
			return nil, nil, errors.New("run " + run.ID + " has ended without an outcome")
		}
	}
	return run, nil, nil
}

// Instance returns what a run searches.
func (r Runs) Instance(ctx context.Context, owner, id string) (*pb.Instance, error) {
	if _, err := r.find(ctx, owner, id); err != nil {
		return nil, err
	}
	instance := &pb.Instance{}
	return instance, r.readInput(ctx, id, instance)
}

func (r *replica) readInput(ctx context.Context, id string, into proto.Message) error {
	content, err := r.store.Part(ctx, id, store.PartInput)
	if err != nil {
		return err
	}
	return proto.Unmarshal(content, into)
}

// List returns a page of runs without their plans, and the filter's Before for
// the next page, or 0 after the last.
func (r Runs) List(ctx context.Context, filter store.Filter) (page []*pb.Run, next int64, err error) {
	size := filter.Limit
	if err := memory.Of(ctx).Hold(ctx, memory.Runs, int64(size)*largestSummary); err != nil {
		return nil, 0, err
	}
	filter.Limit++
	found, err := r.store.List(ctx, filter)
	if len(found) > size {
		found, next = found[:size], found[size-1].Ordinal
	}
	for _, run := range found {
		page = append(page, summary(run))
	}
	return page, next, err
}

func (r *replica) bestPlan(ctx context.Context, run *store.Run) (*pb.Plan, error) {
	if run.Events == 0 {
		return nil, nil
	}
	improvement := &pb.Progress{}
	err := r.readLastEvent(ctx, run, improvement)
	return improvement.GetPlan(), err
}

func (r *replica) readLastEvent(ctx context.Context, run *store.Run, into proto.Message) error {
	content, err := r.store.Event(ctx, run.ID, run.Sequence)
	if err != nil {
		return err
	}
	return proto.Unmarshal(content, into)
}

func summary(run *store.Run) *pb.Run {
	return &pb.Run{
		Id:              run.ID,
		Name:            run.Description.GetName(),
		Subtitle:        run.Description.GetSubtitle(),
		Basis:           run.Description.GetBasis(),
		ProposalOptions: run.Description.GetProposalOptions(),
		State:           run.State,
		Options:         run.Options,
		Labels:          run.Description.GetLabels(),
		Progress:        progressOf(run),
		Result:          run.Progress.GetResult(),
		Error:           run.Progress.GetError(),
		CreateTime:      timestamp(run.CreatedAt),
		StartTime:       timestamp(run.StartedAt),
		EndTime:         timestamp(run.EndedAt),
	}
}

// progressOf returns a run's latest message, without its result.
func progressOf(run *store.Run) *pb.Progress {
	progress := &pb.Progress{Elapsed: durationpb.New(0)}
	proto.Merge(progress, run.Progress)
	progress.RunId, progress.Sequence, progress.State = run.ID, run.Sequence, run.State
	progress.Budget, progress.Result = run.Options.GetBudget(), nil
	return progress
}

func timestamp(millis int64) *timestamppb.Timestamp {
	if millis == 0 {
		return nil
	}
	return timestamppb.New(time.UnixMilli(millis))
}
