package runs

import (
	"cmp"
	"context"
	"errors"
	"time"

	statuspb "google.golang.org/genproto/googleapis/rpc/status"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server/internal/store"
	"github.com/paysched/paysched/solver"
)

// Calls are the searches that end with their call. They go through the queue as hidden
// runs, so that they share the runs' limits and work on a replica without workers.
// Their answers are those runs' events.
type Calls struct {
	*replica
	holder *holder
}

// The API's defaults, which the server's maximum time may lower.
const (
	defaultRespondTime  = 60 * time.Second
	defaultSimulateTime = 60 * time.Second
	defaultCompareTime  = 10 * time.Second
)

// Respond sends one RespondResponse.
func (c Calls) Respond(ctx context.Context, owner string, request *pb.RespondRequest, send func(Message) error) error {
	if _, err := solver.Respond(expired(), request); isInvalid(err) {
		return err
	}
	request.TimeLimit = c.capped(cmp.Or(request.GetTimeLimit(), durationpb.New(defaultRespondTime)))
	return c.relay(ctx, newRow(ctx, owner, store.KindRespond), request, send)
}

// Sweep sends a SweepResponse for each value.
func (c Calls) Sweep(ctx context.Context, owner string, request *pb.SweepRequest, send func(Message) error) error {
	if err := solver.Sweep(expired(), request, func(*pb.SweepPoint) error { return context.Canceled }); isInvalid(err) {
		return err
	}
	return c.relay(ctx, newRow(ctx, owner, store.KindSweep), request, send)
}

// Frontier sends one FrontierResponse.
func (c Calls) Frontier(ctx context.Context, owner string, request *pb.FrontierRequest, send func(Message) error) error {
	if _, err := solver.Frontier(expired(), request.GetInstance(), request.GetOptions()); isInvalid(err) {
		return err
	}
	prepared, err := solver.NewSearch(request.GetInstance(), request.GetOptions())
	if err != nil {
		return err
	}
	request.Options = prepared.Options()
	request.Options.Budget = c.revised(request.GetOptions().GetBudget(), nil)
	return c.relay(ctx, newRow(ctx, owner, store.KindFrontier), request, send)
}

// Compare sends one CompareResponse.
func (c Calls) Compare(ctx context.Context, owner string, request *pb.CompareRequest, send func(Message) error) error {
	if _, err := solver.Compare(expired(), request); isInvalid(err) {
		return err
	}
	request.Options = cmp.Or(request.GetOptions(), &pb.SolveOptions{})
	budget := cmp.Or(request.GetOptions().GetBudget(), &pb.Budget{})
	// With iterations alone it gets no time limit, since the solver would spend a share
	// of that on each response. The maximum time still ends it; see compare.
	if budget.TimeLimit != nil || budget.Iterations == nil {
		budget.TimeLimit = c.capped(cmp.Or(budget.TimeLimit, durationpb.New(defaultCompareTime)))
	}
	request.Options.Budget = budget
	return c.relay(ctx, newRow(ctx, owner, store.KindCompare), request, send)
}

// Simulate sends a SimulateResponse as the draws advance, and one with the simulation.
func (c Calls) Simulate(ctx context.Context, owner string, request *pb.SimulateRequest, send func(Message) error) error {
	if _, err := solver.Simulate(expired(), request, nil); isInvalid(err) {
		return err
	}
	request.TimeLimit = c.capped(cmp.Or(request.GetTimeLimit(), durationpb.New(defaultSimulateTime)))
	return c.relay(ctx, newRow(ctx, owner, store.KindSimulate), request, send)
}

// OnWorker does an import or an export on this replica, in turns with its searches.
func (c Calls) OnWorker(ctx context.Context, owner string, work func(context.Context) error) error {
	return c.holder.pool.Do(ctx, owner, work)
}

// expired makes the solver check a request without searching, so that bad input
// is refused before it waits in the queue.
func expired() context.Context {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	return ctx
}

func isInvalid(err error) bool {
	_, invalid := errors.AsType[*solver.ValidationError](err)
	return invalid
}

// relay queues a call and passes on its answers.
func (c Calls) relay(ctx context.Context, run *store.Run, request proto.Message, send func(Message) error) error {
	run.TiedTo = c.id
	_, err := c.submit(ctx, run, "", request)
	if err == nil || store.IsUnavailable(err) { // it may have been stored all the same
		defer c.spawn(func() {
			_ = c.persist(func() error { return c.store.Delete(ctx, run.ID) })
			c.holder.changed(run.ID)
		})
	}
	if err != nil {
		return err
	}
	err = c.untilDraining(ctx, func(ctx context.Context) error { return c.feeds.follow(ctx, run, 0, send) })
	if errors.Is(err, store.ErrNotFound) {
		return errCallDropped
	}
	return err
}

// callError turns a call's outcome into its error, if it has one.
func callError(outcome []byte) error {
	ended := &statuspb.Status{}
	if err := proto.Unmarshal(outcome, ended); err != nil {
		return err
	}
	return status.ErrorProto(ended)
}
