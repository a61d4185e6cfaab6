package client

import (
	"cmp"
	"context"

	"google.golang.org/grpc/codes"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// Simulate values a plan under uncertain durations, or replays it on given ones.
// observe, if not nil, hears how many of the draws are done. Ending ctx stops the
// work and gives an error.
func (c *Client) Simulate(ctx context.Context, request *pb.SimulateRequest, observe func(done, draws int32)) (*pb.Simulation, error) {
	var simulation *pb.Simulation
	for response, err := range receive(ctx, c, c.service.Simulate, request) {
		switch {
		case simulation != nil:
			// Reading on to the stream's end spares the server a hang-up in its logs.
		case err != nil:
			return nil, err
		default:
			simulation = response.GetSimulation()
			if observe != nil {
				observe(response.GetDrawsDone(), response.GetDraws())
			}
		}
	}
	if simulation == nil {
		return nil, endedEarly()
	}
	return simulation, nil
}

// Propose seeks the contract that gains the project's client most under uncertain
// durations. It is a run, and is watched and stopped as [Client.Solve] is. Nil
// options of either kind mean the defaults.
func (c *Client) Propose(ctx context.Context, instance *pb.Instance, options *pb.SolveOptions, proposalOptions *pb.ProposalOptions, observe func(*pb.Progress), extras ...RunOption) (*pb.Proposal, error) {
	labels, err := labelsOfCall(extras)
	if err != nil {
		return nil, err
	}
	request := &pb.ProposeRequest{Instance: instance, Options: options, ProposalOptions: proposalOptions, Labels: labels}
	last, err := lastProgress(receive(ctx, c, c.service.Propose, request), observe)
	if err != nil {
		return nil, err
	}
	return last.GetProposal(), failureOf(last)
}

// SubmitProposal is [Client.Submit] for a proposal. [Run.WaitProposal] returns it.
func (c *Client) SubmitProposal(ctx context.Context, instance *pb.Instance, options *pb.SolveOptions, proposalOptions *pb.ProposalOptions, extras ...RunOption) (*Run, error) {
	request := &pb.CreateRunRequest{Instance: instance, Options: options, ProposalOptions: cmp.Or(proposalOptions, &pb.ProposalOptions{})}
	return c.submit(ctx, request, extras)
}

// WaitProposal is [Run.Wait] for the run of a proposal. For any other run it gives
// [ErrWrongState], once that has ended.
func (r *Run) WaitProposal(ctx context.Context) (*pb.Proposal, error) {
	last, err := r.end(ctx)
	if err != nil {
		return nil, err
	}
	if last.GetProposal() == nil {
		return nil, &Error{Code: codes.FailedPrecondition, Message: "run " + r.id + " is not a proposal"}
	}
	return last.GetProposal(), failureOf(last)
}
