package client

import (
	"context"
	"iter"

	"google.golang.org/grpc/codes"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// Solve searches for the plan that is best for the project's client. Nil options
// mean the defaults. A deadline or floor that cannot be met is no error: the
// result's status says so.
//
// observe, if not nil, gets every progress message. Ending ctx hangs up, which
// stops the search and gives an error; to stop and keep the best plan, cancel
// the run whose id the messages carry.
func (c *Client) Solve(ctx context.Context, instance *pb.Instance, options *pb.SolveOptions, observe func(*pb.Progress), extras ...RunOption) (*pb.Result, error) {
	labels, err := labelsOfCall(extras)
	if err != nil {
		return nil, err
	}
	request := &pb.SolveRequest{Instance: instance, Options: options, Labels: labels}
	last, err := lastProgress(receive(ctx, c, c.service.Solve, request), observe)
	if err != nil {
		return nil, err
	}
	return last.GetResult(), failureOf(last)
}

// lastProgress reads a run's stream, and returns the message that holds its result.
func lastProgress[Response interface{ GetProgress() *pb.Progress }](responses iter.Seq2[Response, error], observe func(*pb.Progress)) (*pb.Progress, error) {
	var last *pb.Progress
	// Reading on to the stream's end spares the server a hang-up in its logs.
	for response, err := range responses {
		if err != nil && last.GetResult() == nil {
			return nil, err
		}
		if err == nil {
			last = response.GetProgress()
			if observe != nil {
				observe(last)
			}
		}
	}
	if last.GetResult() == nil {
		return nil, endedEarly()
	}
	return last, nil
}

// Respond finds the contractor's best response to given payment events or stages.
// The response is the result's plan.
func (c *Client) Respond(ctx context.Context, request *pb.RespondRequest) (*pb.Result, error) {
	response, err := c.service.Respond(ctx, request)
	return response.GetResult(), typed(err)
}

// Evaluate recomputes a plan's NPVs, payments and cash flow, and lists the rules
// that it breaks.
func (c *Client) Evaluate(ctx context.Context, instance *pb.Instance, plan *pb.Plan) (*pb.Evaluation, error) {
	response, err := retry(ctx, c, c.service.Evaluate, &pb.EvaluateRequest{Instance: instance, Plan: plan})
	return response.GetEvaluation(), err
}

// EvaluateResult is [Client.Evaluate] for a result's plan, with a verdict on
// whether the result's claims hold for this instance. For a result without a
// plan, it gives only the price, the terms and the verdict.
func (c *Client) EvaluateResult(ctx context.Context, instance *pb.Instance, result *pb.Result) (*pb.Evaluation, error) {
	response, err := retry(ctx, c, c.service.Evaluate, &pb.EvaluateRequest{Instance: instance, Result: result})
	return response.GetEvaluation(), err
}

// Sweep solves an instance at each of several values of one term, and yields the
// points in the order of the values. An error is the last thing yielded. Leaving
// the loop stops the search.
func (c *Client) Sweep(ctx context.Context, request *pb.SweepRequest) iter.Seq2[*pb.SweepPoint, error] {
	return func(yield func(*pb.SweepPoint, error) bool) {
		for response, err := range receive(ctx, c, c.service.Sweep, request) {
			if !yield(response.GetPoint(), err) {
				return
			}
		}
	}
}

// Frontier finds the plans that no other plan beats for both parties.
func (c *Client) Frontier(ctx context.Context, instance *pb.Instance, options *pb.SolveOptions) (*pb.Frontier, error) {
	response, err := c.service.Frontier(ctx, &pb.FrontierRequest{Instance: instance, Options: options})
	return response.GetFrontier(), typed(err)
}

// Compare sets the usual ways to pay, the instance's draft and the best plans
// side by side. A time limit in the options is for the whole call.
func (c *Client) Compare(ctx context.Context, instance *pb.Instance, options *pb.SolveOptions) (*pb.Comparison, error) {
	return c.CompareFrom(ctx, instance, options, nil)
}

// CompareFrom is [Client.Compare] whose searches start from a plan of the instance,
// such as a run's best. A nil plan means none.
func (c *Client) CompareFrom(ctx context.Context, instance *pb.Instance, options *pb.SolveOptions, start *pb.Plan) (*pb.Comparison, error) {
	response, err := c.service.Compare(ctx, &pb.CompareRequest{Instance: instance, Options: options, Start: start})
	return response.GetComparison(), typed(err)
}

// failureOf reads a stream's last message.
func failureOf(last *pb.Progress) error {
	if last.GetState() == pb.RunState_RUN_STATE_FAILED {
		return &RunError{RunID: last.GetRunId(), Reason: last.GetError()}
	}
	return nil
}

func endedEarly() error {
	return &Error{Code: codes.Unavailable, Message: "the stream ended without a result"}
}
