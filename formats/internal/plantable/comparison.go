package plantable

import (
	"cmp"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/wording"
)

const comparisonMeaning = "The comparison assumes certain durations: each activity takes exactly its planned time. " +
	"The break-even price is the contract price at which the contractor is as well off as when it is paid monthly. " +
	"A contractor prices late payment into its bid, so the client's NPV at that price is the fair comparison."

// way is a row of the comparison.
type way struct {
	Name string
	// Plan is the closest one where none passes, and nil where there is none at all.
	Plan           *pb.Plan
	Missed, Proven string
}

func (p *Plan) ways() (ways []way) {
	for _, row := range p.Comparison.GetRows() {
		result := row.GetResult()
		w := way{Name: row.GetName(), Plan: cmp.Or(result.GetPlan(), result.GetClosestPlan())}
		if w.Plan != nil {
			w.Missed = missList(w.Plan.GetRuleMisses())
		}
		w.Proven = wording.Proof(row)
		ways = append(ways, w)
	}
	return ways
}

func missList(misses []*pb.RuleMiss) string {
	var rules []pb.Rule
	for _, miss := range misses {
		rules = append(rules, miss.GetRule())
	}
	return ruleList(rules)
}

// ComparedWays has an empty title without a comparison.
func (p *Plan) ComparedWays() Table {
	if p.Comparison == nil {
		return Table{}
	}
	ofPlan := func(heading string, cell func(*pb.Plan) any) column[way] {
		return columnOf(heading, func(w way) any {
			if w.Plan == nil {
				return nil
			}
			return cell(w.Plan)
		})
	}
	atBreakEven := func(heading string, sum func(*pb.BreakEven) float64) column[way] {
		return columnOf(heading, func(w way) any {
			if w.Plan.GetBreakEven() == nil {
				return nil
			}
			return Money(sum(w.Plan.GetBreakEven()))
		})
	}
	t := tableOf("Comparison", p.ways(),
		columnOf("Way to pay", func(w way) any { return w.Name }),
		ofPlan("Client NPV", func(plan *pb.Plan) any { return Money(plan.GetClientNpv()) }),
		ofPlan("Contractor NPV", func(plan *pb.Plan) any { return Money(plan.GetContractorNpv()) }),
		ofPlan("Finish", func(plan *pb.Plan) any { return plan.GetFinish() }),
		ofPlan("Finish date", func(plan *pb.Plan) any { return Date(plan.GetFinishDate()) }).onlyIf(p.Dated()),
		ofPlan("Peak funding", func(plan *pb.Plan) any { return Money(plan.GetPeakFunding()) }),
		ofPlan("Longest gap", func(plan *pb.Plan) any { return plan.GetLongestGap() }),
		columnOf("Rules missed", func(w way) any { return w.Missed }),
		columnOf("Proven", func(w way) any { return w.Proven }),
		atBreakEven("Break-even price", (*pb.BreakEven).GetPrice),
		atBreakEven("Client NPV at break-even", (*pb.BreakEven).GetClientNpv),
		columnOf("Rules missed at break-even", func(w way) any {
			if w.Plan.GetBreakEven() == nil {
				return nil
			}
			return missList(w.Plan.GetBreakEven().GetRuleMisses())
		}),
	)
	t.Preface = nonEmpty("Ways to pay, compared", p.Comparison.GetConclusion(), p.ReturnCaveat())
	t.Marked = func(i int) bool { return p.Comparison.GetRows()[i].GetKind() == p.Comparison.GetWinner() }
	t.Remarks = []string{
		"Up to Proven, the columns are at a contract price of " + p.Words.Money(p.Comparison.GetContractPrice()) + ". " + comparisonMeaning,
	}
	return t
}
