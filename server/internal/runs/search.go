package runs

import (
	"context"

	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server/internal/store"
	"github.com/paysched/paysched/solver"
)

// search is what a run needs of the solver.
type search interface {
	pausable
	run(context.Context, func(*pb.Progress)) (outcome, error)
	Options() *pb.SolveOptions
	Progress() *pb.Progress
	UpdateBudget(*pb.Budget) error
	Checkpoint() ([]byte, error)
}

// outcome is what a run ends with.
type outcome struct {
	result *pb.Result
	// proposal is nil unless the run is one. It holds the same result.
	proposal *pb.Proposal
}

func isProposal(run *store.Run) bool { return run.Description.GetProposalOptions() != nil }

// stored is the message that the database keeps.
func (o outcome) stored() proto.Message {
	if o.proposal != nil {
		return o.proposal
	}
	return o.result
}

func readOutcome(run *store.Run, stored []byte) (outcome, error) {
	if isProposal(run) {
		proposal := &pb.Proposal{}
		err := proto.Unmarshal(stored, proposal)
		return outcome{proposal.GetResult(), proposal}, err
	}
	result := &pb.Result{}
	return outcome{result: result}, proto.Unmarshal(stored, result)
}

// restoreSearch seeks a proposal if it has options for one. Without a checkpoint it
// starts afresh.
func restoreSearch(instance *pb.Instance, options *pb.SolveOptions, proposal *pb.ProposalOptions, checkpoint []byte) (search, error) {
	if proposal != nil {
		s, err := solver.RestoreProposalSearch(instance, options, proposal, checkpoint)
		return proposalSearch{s}, err
	}
	s, err := solver.RestoreSearch(instance, options, checkpoint)
	return planSearch{s}, err
}

// Check returns the solver's faults with a request.
func Check(request *pb.CreateRunRequest) error {
	_, err := restoreSearch(request.GetInstance(), request.GetOptions(), request.GetProposalOptions(), nil)
	return err
}

type planSearch struct{ *solver.Search }

func (s planSearch) run(ctx context.Context, observe func(*pb.Progress)) (outcome, error) {
	result, err := s.Run(ctx, observe)
	return outcome{result: result}, err
}

type proposalSearch struct{ *solver.ProposalSearch }

func (s proposalSearch) run(ctx context.Context, observe func(*pb.Progress)) (outcome, error) {
	proposal, err := s.Run(ctx, observe)
	slim(proposal, largestProposal)
	return outcome{proposal.GetResult(), proposal}, err
}
