package client

import (
	"cmp"
	"context"
	"crypto/rand"
	"iter"

	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// A RunOption adds to the request of a call that starts a run.
type RunOption func(*runSettings)

type runSettings struct {
	labels         map[string]string
	idempotencyKey string
}

func runSettingsOf(options []RunOption) runSettings {
	var s runSettings
	for _, apply := range options {
		apply(&s)
	}
	return s
}

// labelsOfCall reads the options of a run that ends with its call.
func labelsOfCall(options []RunOption) (map[string]string, error) {
	s := runSettingsOf(options)
	if s.idempotencyKey != "" {
		return nil, invalid("idempotency_key", "only a submitted run takes an idempotency key")
	}
	return s.labels, nil
}

// WithLabels tags a run, so that [Client.Runs] can find it.
func WithLabels(labels map[string]string) RunOption {
	return func(s *runSettings) { s.labels = labels }
}

// WithIdempotencyKey makes [Client.Submit] safe to repeat, even from another
// process: the same request with the same key gives the first one's run, and a
// different request gives [ErrKeyReused].
func WithIdempotencyKey(key string) RunOption {
	return func(s *runSettings) { s.idempotencyKey = key }
}

// Submit queues a run on the server. Nil options mean the defaults. Its retries
// share one idempotency key, a random one unless given, so they create one run.
func (c *Client) Submit(ctx context.Context, instance *pb.Instance, options *pb.SolveOptions, extras ...RunOption) (*Run, error) {
	return c.submit(ctx, &pb.CreateRunRequest{Instance: instance, Options: options}, extras)
}

func (c *Client) submit(ctx context.Context, request *pb.CreateRunRequest, extras []RunOption) (*Run, error) {
	s := runSettingsOf(extras)
	request.Labels = s.labels
	request.IdempotencyKey = cmp.Or(s.idempotencyKey, rand.Text())
	response, err := retry(ctx, c, c.service.CreateRun, request)
	if err != nil {
		return nil, err
	}
	return c.Run(response.GetRun().GetId()), nil
}

// Runs yields the caller's runs, newest first and without their plans, fetching
// pages as it goes. A nil filter means all runs. An error is the last thing
// yielded.
func (c *Client) Runs(ctx context.Context, filter *pb.ListRunsRequest) iter.Seq2[*pb.Run, error] {
	return func(yield func(*pb.Run, error) bool) {
		request := proto.CloneOf(cmp.Or(filter, &pb.ListRunsRequest{}))
		for {
			page, err := retry(ctx, c, c.service.ListRuns, request)
			if err != nil {
				yield(nil, err)
				return
			}
			for _, run := range page.GetRuns() {
				if !yield(run, nil) {
					return
				}
			}
			request.PageToken = page.GetNextPageToken()
			if request.PageToken == "" {
				return
			}
		}
	}
}
