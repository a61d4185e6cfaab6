package runs

import (
	"testing"

	"github.com/stretchr/testify/assert"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
)

func TestASubtitleSaysWhatWasAsked(t *testing.T) {
	paid := func(way basis.Basis, payments int32) *pb.Instance {
		return &pb.Instance{Terms: &pb.Terms{Basis: way.ID, Payments: payments}}
	}
	tabu := &pb.SolveOptions{Algorithm: pb.Algorithm_ALGORITHM_TABU}
	limited := &pb.ProposalOptions{Basis: basis.Deliverables.ID, MaxAdvance: new(0.07)}
	for want, request := range map[string]*pb.CreateRunRequest{
		"8 payments on deliverables":                 {Instance: paid(basis.Deliverables, 8)},
		"5 payments on earned value, algorithm tabu": {Instance: paid(basis.EarnedValue, 5), Options: tabu},
		"1 payment":             {Instance: paid(basis.Stages, 1)},
		"Paid by measured work": {Instance: paid(basis.MeasuredWork, 8)},
		"Proposal":              {Instance: paid(basis.Stages, 8), ProposalOptions: &pb.ProposalOptions{}},
		"Proposal on deliverables, advance up to 7%": {ProposalOptions: limited},
	} {
		assert.Equal(t, want, subtitle(request))
	}
}
