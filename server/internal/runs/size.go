package runs

import (
	"slices"
	"strings"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server/internal/memory"
)

const (
	// largestAnswer is well within what every client and both databases take. A result
	// of the largest instance is under half of it.
	largestAnswer = 512 << 20
	// largestFrontier is lower, since a frontier can be thinned.
	largestFrontier = 64 << 20
	// largestProposal leaves room for an instance and a result beside it in an export's request.
	largestProposal = 64 << 20
	// largestSummary is about that of a listed run with the most labels.
	largestSummary = 16 << 10
	// proposalContracts counts the recommended contract and one for each row.
	proposalContracts = 6
)

// need estimates the memory that it takes to load a run or to answer with it.
func need(request *pb.CreateRunRequest) int64 {
	const entriesAnActivity = 8 // its modes and links, and its parts of two plans
	instance := request.GetInstance()
	one := memory.Need(proto.Size(instance), entriesAnActivity*len(instance.GetActivities()))
	if request.GetProposalOptions() != nil {
		return proposalContracts * one
	}
	return one
}

// Encode refuses an answer that is too large to be read, and says why.
func Encode(answer proto.Message) (Message, error) {
	if size := proto.Size(answer); size > largestAnswer {
		return nil, status.Errorf(codes.InvalidArgument, "the answer would take %d MiB, and %d MiB is the most; shorter ids make it smaller", size>>20, largestAnswer>>20)
	}
	return proto.MarshalOptions{UseCachedSize: true}.Marshal(answer)
}

// thin makes a frontier's plans fit a size, if two of them do. It keeps both ends and
// an even spread between them.
func thin(frontier *pb.Frontier, size int) {
	plans, largest := frontier.GetPlans(), 1
	for _, plan := range plans {
		largest = max(largest, proto.Size(plan))
	}
	count := max(2, size/largest)
	if len(plans) <= count {
		return
	}
	frontier.Plans = make([]*pb.Plan, count)
	for i := range count {
		frontier.Plans[i] = plans[i*(len(plans)-1)/(count-1)]
	}
	frontier.Thinned, frontier.Complete, frontier.Status = true, false, pb.Status_STATUS_FEASIBLE
}

// slim makes a proposal fit a size, if its recommended contract does. Rows keep their
// figures and lose their contracts, from the last on.
func slim(proposal *pb.Proposal, size int) {
	for _, row := range slices.Backward(proposal.GetRows()) {
		if proto.Size(proposal) <= size {
			return
		}
		if row.GetKind() == proposal.GetRecommended() {
			continue
		}
		row.Contract = nil
		row.Remark = strings.TrimPrefix(row.GetRemark()+"; its contract is left out for its size", "; ")
		if plan := row.GetResult().GetPlan(); plan != nil {
			plan.Activities, plan.Events = nil, nil
		}
		if simulation := row.GetSimulation(); simulation != nil {
			simulation.Plan, simulation.Targets = nil, nil
		}
	}
}
