package plantable

import (
	"cmp"
	"slices"
	"strings"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/wording"
)

type proposalRow = *pb.ProposalRow

// ProposalTables has a proposal's whole analysis, and nothing without one. The first
// table's preface is the recommendation.
func (p *Plan) ProposalTables() []Table {
	if p.Proposal == nil {
		return nil
	}
	ways := p.ProposedWays()
	verdict := p.Proposal.GetVerdict()
	ways.Preface = nonEmpty(slices.Concat(
		[]string{verdict.GetHeadline(), "A proposal for " + p.Title() + ".", paragraph(verdict.GetSentences()...)},
		verdict.GetAdvice(),
	)...)
	return []Table{ways, p.Gains(), p.Clauses()}
}

// ProposedWays has a row for each contract of the proposal.
func (p *Plan) ProposedWays() Table {
	t := tableOf("Proposal", p.Proposal.GetRows(),
		columnOf("Way to pay", func(r proposalRow) any { return r.GetName() }),
		columnOf("Standing", func(r proposalRow) any { return p.standing(r) }),
		ifPriced("Break-even price", func(r proposalRow) any { return Money(r.GetPrice()) }),
		ifPriced("Gain", func(r proposalRow) any { return Money(r.GetGain()) }),
		ifPriced("Gain of price", func(r proposalRow) any { return p.shareOfReference(r.GetGain()) }),
		ifPriced("Standard error", func(r proposalRow) any { return Money(r.GetGainStandardError()) }),
		ifPriced("P80 finish", func(r proposalRow) any { return p.TimeAt(p80, r.GetSimulation().GetFinish()) }),
		ifPriced("Contractor's peak funding", func(r proposalRow) any { return Money(r.GetSimulation().GetPeakFunding().GetMean()) }),
		ifPriced("Client's exposure", func(r proposalRow) any { return Money(r.GetSimulation().GetExposure().GetMean()) }),
	)
	t.Marked = func(i int) bool { return p.Proposal.GetRows()[i].GetKind() == p.Proposal.GetRecommended() }
	t.Preface = []string{"Ways to pay"}
	t.Remarks = []string{
		"At its break-even price, a contract leaves the contractor as well off as the reference does at " +
			p.Words.Money(p.Proposal.GetReferencePrice()) + ". The gain is what the client's NPV then rises by. " +
			"Sums are means over draws of uncertain durations, and nothing here is proven.",
		"Exposure is the most that the client has paid ahead of the work. The gain puts no cost on it, and no value on retention as security.",
		"The payment schedule in this document is that of “" + wording.Isolate(p.row.GetName()) + "”.",
	}
	return t
}

// ifPriced leaves the cell empty for a way to pay of which no contract was found.
func ifPriced(heading string, cell func(proposalRow) any) column[proposalRow] {
	return columnOf(heading, func(r proposalRow) any {
		if r.GetContract() == nil {
			return nil
		}
		return cell(r)
	})
}

func (p *Plan) shareOfReference(sum float64) any {
	if p.Proposal.GetReferencePrice() <= 0 {
		return nil
	}
	return Share(sum / p.Proposal.GetReferencePrice())
}

func (p *Plan) standing(row proposalRow) string {
	if row.GetKind() == p.Proposal.GetRecommended() {
		return "Recommended"
	}
	var words []string
	if row.GetKind() == pb.ProposalKind_PROPOSAL_KIND_REFERENCE {
		words = append(words, "The reference")
	}
	if row.GetTied() && row.GetRemark() == "" {
		words = append(words, "Tied")
	}
	return strings.Join(nonEmpty(append(words, row.GetRemark())...), ". ")
}

// Gains says where each gain comes from, and what it rests on. Its title is empty if
// the proposal has only the reference.
func (p *Plan) Gains() Table {
	rows := slices.DeleteFunc(slices.Clone(p.Proposal.GetRows()), func(r proposalRow) bool {
		return r.GetKind() == pb.ProposalKind_PROPOSAL_KIND_REFERENCE || r.GetContract() == nil
	})
	if len(rows) == 0 {
		return Table{}
	}
	ifKnown := func(sum *float64) any {
		if sum == nil {
			return nil
		}
		return Money(*sum)
	}
	hasSpreads := slices.ContainsFunc(rows, func(r proposalRow) bool { return r.GainAtLowSpread != nil || r.GainAtHighSpread != nil })
	t := tableOf("Gains", rows,
		columnOf("Way to pay", func(r proposalRow) any { return r.GetName() }),
		moneyColumn("Gain", proposalRow.GetGain),
		moneyColumn("From cheaper money", func(r proposalRow) float64 { return r.GetGainParts().GetCheaperMoney() }),
		moneyColumn("From work that moves", func(r proposalRow) float64 { return r.GetGainParts().GetMovedWork() }),
		moneyColumn("From the finish", func(r proposalRow) float64 { return r.GetGainParts().GetFinish() }),
		moneyColumn("Gain on the planner's dates", proposalRow.GetGainOnPlannedDates),
		columnOf("Gain at a low spread", func(r proposalRow) any { return ifKnown(r.GainAtLowSpread) }).onlyIf(hasSpreads),
		columnOf("Gain at a high spread", func(r proposalRow) any { return ifKnown(r.GainAtHighSpread) }).onlyIf(hasSpreads),
	)
	t.Preface = []string{"Where the gain comes from, and what it rests on"}
	t.Remarks = []string{
		"Three parts add up to the gain: paying sooner or later for the same schedule, since money costs the parties different rates; " +
			"work that the contractor does sooner or later; and an earlier or later finish.",
		"On the planner's dates, the contractor moves no work.",
	}
	if hasSpreads {
		t.Remarks = append(t.Remarks, "At a low or high spread (0.2 or 0.6), durations stray less or more from the plan.")
	}
	return t
}

// Clauses is the price list for a negotiation. Its title is empty if there is none.
func (p *Plan) Clauses() Table {
	clauses := p.Proposal.GetClauses()
	if len(clauses) == 0 {
		return Table{}
	}
	t := tableOf("Clauses", clauses,
		columnOf("Change", func(c *pb.ClausePrice) any { return c.GetChange() }),
		moneyColumn("Added to the price", (*pb.ClausePrice).GetPriceChange),
		moneyColumn("Added to the gain", (*pb.ClausePrice).GetGainChange),
		moneyColumn("Added to the exposure", (*pb.ClausePrice).GetExposureChange),
		columnOf("Rules missed", func(c *pb.ClausePrice) any { return ruleList(c.GetMissedRules()) }),
	)
	t.Preface = []string{"A price list of clauses"}
	t.Remarks = []string{"Each row changes one clause of the recommended contract, and finds its break-even price again."}
	return t
}

func ruleList(rules []pb.Rule) string {
	var names []string
	for _, rule := range rules {
		names = append(names, wording.Rule(rule))
	}
	return wording.Capital(cmp.Or(strings.Join(names, ", "), "none"))
}
