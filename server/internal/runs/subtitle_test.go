package runs

import (
	"testing"

	"github.com/stretchr/testify/assert"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
)

func TestASubtitleSaysWhatWasAsked(t *testing.T) {
	paid := func(way basis.Basis, payments int32) *pb.Instance {
		return &pb.Instance{Activities: []*pb.Activity{{EarnedValue: 5e6}, {EarnedValue: 5e5}}, Terms: &pb.Terms{Basis: way.ID, Payments: payments}}
	}
	drafted := paid(basis.Milestones, 2)
	drafted.Currency, drafted.Terms.Milestones = "USD", []*pb.Milestone{{}}
	tabu := &pb.SolveOptions{Algorithm: pb.Algorithm_ALGORITHM_TABU}
	limited := &pb.ProposalOptions{Basis: basis.Deliverables.ID, MaxAdvance: new(0.07)}
	for want, request := range map[string]*pb.CreateRunRequest{
		"8 payments on deliverables at 5,500,000":                 {Instance: paid(basis.Deliverables, 8)},
		"5 payments on earned value at 5,500,000, algorithm tabu": {Instance: paid(basis.EarnedValue, 5), Options: tabu},
		"1 payment at 5,500,000":                                  {Instance: paid(basis.Stages, 1)},
		"Paid by measured work at 5,500,000":                      {Instance: paid(basis.MeasuredWork, 8)},
		"Proposal at USD 5,500,000, with a draft":                 {Instance: drafted, ProposalOptions: &pb.ProposalOptions{}},
		"Proposal on deliverables at 5,500,000, advance up to 7%": {Instance: paid(basis.Stages, 8), ProposalOptions: limited},
	} {
		assert.Equal(t, want, subtitle(request))
	}
}
