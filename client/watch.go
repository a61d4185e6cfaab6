package client

import (
	"context"
	"iter"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// Watch yields the run's progress from its start: every improvement, with its
// plan, and heartbeats while it is live. The last thing yielded is the message
// that holds the result, or an error. Leaving the loop leaves the run going.
//
// A broken stream is resumed after the last message yielded, so no improvement
// is missed or repeated.
func (r *Run) Watch(ctx context.Context) iter.Seq2[*pb.Progress, error] {
	return r.WatchAfter(ctx, 0)
}

// WatchAfter is [Run.Watch] for the messages after a sequence number. The
// message that holds the result is yielded in any case.
func (r *Run) WatchAfter(ctx context.Context, sequence int64) iter.Seq2[*pb.Progress, error] {
	return func(yield func(*pb.Progress, error) bool) {
		seen, down := sequence, outage{client: r.client}
		for {
			broken := endedEarly()
			for response, err := range receive(ctx, r.client, r.client.service.WatchRun, &pb.WatchRunRequest{RunId: r.id, AfterSequence: seen}) {
				if err != nil {
					broken = err
					break
				}
				progress := response.GetProgress()
				ended := progress.GetResult() != nil
				if progress.GetSequence() <= seen && !ended {
					continue
				}
				if !yield(progress, nil) || ended {
					return
				}
				seen, down = progress.GetSequence(), outage{client: r.client}
			}
			if err := down.wait(ctx, broken); err != nil {
				yield(nil, err)
				return
			}
		}
	}
}

// Wait returns the run's result once it has ended. Ending ctx leaves the run
// going. A failed run gives a [*RunError].
func (r *Run) Wait(ctx context.Context) (*pb.Result, error) {
	last, err := r.end(ctx)
	if err != nil {
		return nil, err
	}
	return last.GetResult(), failureOf(last)
}

// end waits for the run's last message.
func (r *Run) end(ctx context.Context) (*pb.Progress, error) {
	var last *pb.Progress
	for progress, err := range r.Watch(ctx) {
		if err != nil {
			return nil, err
		}
		last = progress
	}
	return last, nil
}
