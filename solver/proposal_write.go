package solver

import (
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/wording"
)

// proposal writes out an analysis. ended has no plan, and says how the search ended.
func (b *brief) proposal(found *analysis, ended *pb.Result) *pb.Proposal {
	proposal := &pb.Proposal{Result: ended, Clauses: found.clauses, ReferencePrice: b.reference.net.Price, Verdict: b.verdict(found, ended)}
	winner := b.winner(found.standings)
	for _, candidate := range found.standings.bids() {
		row := proto.CloneOf(candidate.row)
		row.GainAtLowSpread = found.atSpread[0].of(row.Kind)
		row.GainAtHighSpread = found.atSpread[1].of(row.Kind)
		row.Tied = winner != nil && isTied(winner, candidate)
		row.Remark = b.remark(candidate)
		proposal.Rows = append(proposal.Rows, row)
		if candidate == winner {
			recommend(proposal, row)
		}
	}
	if winner == nil {
		proposal.Result.Verdict = proto.CloneOf(proposal.Verdict)
	}
	return proposal
}

func recommend(proposal *pb.Proposal, row *pb.ProposalRow) {
	ended := proposal.Result
	proposal.Recommended = row.Kind
	proposal.Contract = proto.CloneOf(row.Contract)
	proposal.Simulation = proto.CloneOf(row.Simulation)
	proposal.Result = proto.CloneOf(row.Result)
	proposal.Result.StopReason = ended.StopReason
	proposal.Result.Iterations = ended.Iterations
	proposal.Result.Elapsed = ended.Elapsed
}

// of is nil where the gains were not worked out.
func (g gains) of(kind pb.ProposalKind) *float64 {
	if gain, known := g[kind]; known {
		return &gain
	}
	return nil
}

// remark says why a bid may not be recommended, whatever its gain.
func (b *brief) remark(candidate *bid) string {
	if misses := candidate.row.Result.Plan.RuleMisses; len(misses) > 0 {
		return "Misses the " + wording.Rule(misses[0].Rule)
	}
	if !b.allows(candidate.kind) {
		return "Not the basis asked for"
	}
	return ""
}
