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

// Respond, Sweep and Frontier go through the queue as hidden runs, so that they
// share the runs' limits and work on a replica without workers. Their answers are
// those runs' events.

const defaultRespondTime = 60 * time.Second

// Respond sends one RespondResponse.
func (m *Manager) Respond(ctx context.Context, owner string, request *pb.RespondRequest, send func(Message) error) error {
	if _, err := solver.Respond(expired(), request); isInvalid(err) {
		return err
	}
	request.TimeLimit = m.capped(cmp.Or(request.GetTimeLimit(), durationpb.New(defaultRespondTime)))
	return m.relay(ctx, newRow(ctx, owner, store.KindRespond), request, send)
}

// Sweep sends a SweepResponse for each value.
func (m *Manager) Sweep(ctx context.Context, owner string, request *pb.SweepRequest, send func(Message) error) error {
	if err := solver.Sweep(expired(), request, func(*pb.SweepPoint) error { return context.Canceled }); isInvalid(err) {
		return err
	}
	return m.relay(ctx, newRow(ctx, owner, store.KindSweep), request, send)
}

// Frontier sends one FrontierResponse.
func (m *Manager) Frontier(ctx context.Context, owner string, request *pb.FrontierRequest, send func(Message) error) error {
	if _, err := solver.Frontier(expired(), request.GetInstance(), request.GetOptions()); isInvalid(err) {
		return err
	}
	prepared, err := solver.NewSearch(request.GetInstance(), request.GetOptions())
	if err != nil {
		return err
	}
	request.Options = prepared.Options()
	request.Options.Budget = m.revised(request.GetOptions().GetBudget(), nil)
	return m.relay(ctx, newRow(ctx, owner, store.KindFrontier), request, send)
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
func (m *Manager) relay(ctx context.Context, run *store.Run, request proto.Message, send func(Message) error) error {
	run.TiedTo = m.replica
	_, err := m.submit(ctx, run, "", request)
	if err == nil || store.IsUnavailable(err) { // it may have been stored all the same
		defer m.spawn(func() {
			_ = m.persist(func() error { return m.store.Delete(ctx, run.ID) })
			m.changed(run.ID)
		})
	}
	if err != nil {
		return err
	}
	err = m.untilDraining(ctx, func(ctx context.Context) error { return m.feeds.follow(ctx, run, 0, send) })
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
