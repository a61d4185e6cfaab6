package runs

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

func TestAFrontierThatIsTooLargeKeepsItsEndsAndClaimsNoProof(t *testing.T) {
	frontier := &pb.Frontier{Complete: true, Status: pb.Status_STATUS_OPTIMAL}
	for i := range 9 {
		frontier.Plans = append(frontier.Plans, &pb.Plan{ClientNpv: float64(i + 1), FinishDate: strings.Repeat("x", 980)})
	}
	thin(frontier, 9000)
	assert.True(t, frontier.GetComplete())

	thin(frontier, 3000)
	var kept []float64
	for _, plan := range frontier.GetPlans() {
		kept = append(kept, plan.GetClientNpv())
	}
	assert.Equal(t, []float64{1, 5, 9}, kept)
	assert.True(t, frontier.GetThinned())
	assert.False(t, frontier.GetComplete())
	assert.Equal(t, pb.Status_STATUS_FEASIBLE, frontier.GetStatus())
}

func TestAnAnswerThatCouldNotBeReadIsRefusedWithItsCause(t *testing.T) {
	event := &pb.EventTime{Id: strings.Repeat("x", 1<<20)}
	_, err := Encode(&pb.Plan{Events: slices.Repeat([]*pb.EventTime{event}, largestAnswer>>20)})
	assert.Equal(t, codes.InvalidArgument, status.Code(err))
	assert.ErrorContains(t, err, "shorter ids")
}

func TestAProposalThatIsTooLargeKeepsItsFiguresAndTheRecommendedContract(t *testing.T) {
	proposal := &pb.Proposal{Recommended: pb.ProposalKind_PROPOSAL_KIND_DRAFT}
	for kind := pb.ProposalKind_PROPOSAL_KIND_REFERENCE; kind <= pb.ProposalKind_PROPOSAL_KIND_STAGES; kind++ {
		proposal.Rows = append(proposal.Rows, &pb.ProposalRow{Kind: kind, Gain: 1, Contract: &pb.Instance{Name: strings.Repeat("x", 1000)}})
	}
	slim(proposal, 3500)
	var kept []bool
	for _, row := range proposal.GetRows() {
		kept = append(kept, row.GetContract() != nil)
		assert.Equal(t, row.GetContract() == nil, row.GetRemark() != "")
		assert.NotZero(t, row.GetGain())
	}
	assert.Equal(t, []bool{true, true, false, true, false}, kept)
}
