package runs

import (
	"context"
	"time"

	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/pause"
	"github.com/paysched/paysched/server/internal/store"
)

// call is the hold on one of the Calls. It takes turns as a run does,
// but has no checkpoint, so only a guest leaves before it is done.
func (h *hold) call() error {
	var searches pause.Switch
	ctx, cancel := context.WithCancel(pause.With(h.ctx, &searches))
	defer cancel()
	answers, done := make(chan proto.Message), make(chan error, 1)
	run := h.run
	h.holder.searches.Go(func() {
		done <- recovering(func() error {
			return h.answer(ctx, run, func(answer proto.Message) error {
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
	for {
		var err error
		select {
		case answer := <-answers:
			encoded, tooLarge := Encode(answer)
			if tooLarge != nil {
				return h.endCall(tooLarge)
			}
			err = h.saveAnswer(store.Pack(encoded))
		case err := <-done:
			return h.endCall(err)
		case <-h.stopping.Done():
			return h.requeue(store.First)
		case <-h.steered:
			err = h.reread()
		case <-h.granted():
			h.carryOn(&searches)
		case <-poll.C:
			if demand := h.demand(); demand.Eviction {
				return h.persist(func() error { return h.requeue(store.Later) })
			} else if demand.Worker {
				h.giveWay(&searches)
			}
			if h.run.Paused != h.paused || h.place.Worked() > h.run.Uptime+time.Second {
				err = h.update(noChange)
			}
		}
		if err != nil && !store.IsUnavailable(err) {
			return err
		}
	}
}

func (h *hold) saveAnswer(answer store.Blob) error {
	before := h.run.Events
	return h.persist(func() error {
		return h.update(func(tx *store.Tx) error { tx.Append(before, answer); return nil })
	})
}

func (h *hold) endCall(failure error) error {
	ended, forCaller := status.FromError(failure)
	if !forCaller {
		return failure
	}
	outcome, err := store.PackMessage(ended.Proto())
	if err != nil {
		return err
	}
	return h.persist(func() error {
		return h.update(func(tx *store.Tx) error { end(tx, pb.RunState_RUN_STATE_FINISHED, outcome); return nil })
	})
}
