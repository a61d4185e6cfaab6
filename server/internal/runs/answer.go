package runs

import (
	"context"
	"fmt"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server/internal/store"
	"github.com/paysched/paysched/solver"
)

// call is the turn of a Respond, Sweep or Frontier. These cannot pause, so one that
// has outstayed its turn frees its worker and goes on beside the others.
func (t *turn) call() error {
	ctx, cancel := context.WithCancel(t.ctx)
	defer cancel()
	answers, done := make(chan proto.Message), make(chan error, 1)
	run := t.run
	t.searches.Go(func() {
		done <- recovering(func() error {
			return t.answer(ctx, run, func(answer proto.Message) error {
				select {
				case answers <- answer:
					return nil
				case <-ctx.Done():
					return ctx.Err()
				}
			})
		})
	})
	poll := time.NewTicker(pollInterval)
	defer poll.Stop()
	overtime := false
	defer func() {
		if overtime {
			<-t.overtime
		}
	}()
	for {
		var err error
		select {
		case answer := <-answers:
			err = t.saveAnswer(answer)
		case err := <-done:
			return t.endCall(err)
		case <-t.stopping.Done():
			return t.update(func(tx *store.Tx) error { tx.Enqueue(store.First); return nil })
		case <-t.steered:
			err = t.reread()
		case <-poll.C:
			if err = t.reread(); !overtime && t.outstayed(t.Turn) {
				select {
				case t.overtime <- struct{}{}:
					overtime = true
					t.freeWorker()
				default:
				}
			}
		}
		if err != nil && !store.IsUnavailable(err) {
			return err
		}
	}
}

func (t *turn) saveAnswer(answer proto.Message) error {
	packed, err := store.PackMessage(answer)
	if err != nil {
		return err
	}
	before := t.run.Events
	return t.persist(func() error {
		return t.update(func(tx *store.Tx) error { tx.Append(before, packed); return nil })
	})
}

func (t *turn) endCall(failure error) error {
	ended, forCaller := status.FromError(failure)
	if !forCaller {
		return failure
	}
	outcome, err := store.PackMessage(ended.Proto())
	if err != nil {
		return err
	}
	return t.persist(func() error {
		return t.update(func(tx *store.Tx) error { end(tx, pb.RunState_RUN_STATE_FINISHED, outcome); return nil })
	})
}

// answer computes the answers that an earlier holder has not stored.
func (m *Manager) answer(ctx context.Context, run *store.Run, emit func(proto.Message) error) error {
	read := func(request proto.Message) error {
		return m.persist(func() error { return m.readInput(ctx, run.ID, request) })
	}
	var only proto.Message
	var err error
	switch {
	case run.Kind == store.KindSweep:
		request := &pb.SweepRequest{}
		if err := read(request); err != nil {
			return err
		}
		request.Values = request.GetValues()[run.Events:]
		return m.sweep(ctx, request, emit)
	case run.Events > 0:
		return nil
	case run.Kind == store.KindRespond:
		request := &pb.RespondRequest{}
		if err = read(request); err == nil {
			only, err = solver.Respond(ctx, request)
		}
	case run.Kind == store.KindFrontier:
		request := &pb.FrontierRequest{}
		if err = read(request); err == nil {
			only, err = solver.Frontier(ctx, request.GetInstance(), request.GetOptions())
		}
	default:
		err = fmt.Errorf("unknown kind of run %q", run.Kind)
	}
	if err != nil {
		return err
	}
	return emit(only)
}

// sweep keeps all the points together within the server's maximum time.
func (m *Manager) sweep(ctx context.Context, request *pb.SweepRequest, emit func(proto.Message) error) error {
	left := len(request.GetValues())
	if left == 0 {
		return nil
	}
	tooLong := status.Errorf(codes.DeadlineExceeded, "the sweep reached the server's maximum time of %v", m.MaxTime)
	if m.MaxTime > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, m.MaxTime)
		defer cancel()
	}
	err := solver.Sweep(ctx, request, func(point *pb.SweepPoint) error {
		cutShort := point.GetResult().GetStopReason() == pb.StopReason_STOP_REASON_CANCELLED
		if cutShort {
			point.Result.StopReason = pb.StopReason_STOP_REASON_TIME_LIMIT
		}
		left--
		if err := emit(point); err != nil || !cutShort {
			return err
		}
		return tooLong
	})
	switch {
	case left == 0:
		return nil
	case ctx.Err() != nil:
		return tooLong
	}
	return err
}
