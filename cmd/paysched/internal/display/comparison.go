package display

import (
	"slices"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/wording"
)

const (
	breakEvenNote = "At its break-even price, a plan leaves the contractor as well off as monthly valuations do."
	certaintyNote = "Certain durations flatter stages; 'paysched propose' lets the work run late."
)

// Comparison shows each way to pay at the contract price, and then at its
// break-even price. The conclusion comes last.
func (s Screen) Comparison(comparison *pb.Comparison) string {
	fixed := newTable(wrapping("Way to pay"), right("Client\nNPV"), right("Contractor\nNPV"), right("Finish"), right("Peak\nfunding"), right("Longest\ngap"))
	repriced := newTable(wrapping("Way to pay"), right("Break-even\nprice"), right("Client NPV at\nthat price"), left("Proven"), left("Rules\nmissed"))
	amount := func(x float64) string { return rough(x, comparison.GetContractPrice()) }
	var notes []string
	for _, row := range comparison.GetRows() {
		name, result := row.GetName(), row.GetResult()
		plan := result.GetPlan()
		if plan == nil {
			fixed.add(name, briefStatus(result.GetStatus()))
			notes = append(notes, name+" has no plan: "+s.whyNoPlan(result)+".")
			continue
		}
		fixed.add(name, amount(plan.GetClientNpv()), amount(plan.GetContractorNpv()), finish(plan), amount(plan.GetPeakFunding()), wording.Whole(plan.GetLongestGap()))
		price, client, missed := "", "", ""
		if misses := plan.GetRuleMisses(); len(misses) > 0 {
			notes = append(notes, name+": "+s.misses(misses)+".")
		}
		if even := plan.GetBreakEven(); even != nil {
			price, client, missed = amount(even.GetPrice()), amount(even.GetClientNpv()), "none"
		}
		if misses := plan.GetBreakEven().GetRuleMisses(); len(misses) > 0 {
			missed = wording.Whole(len(misses))
			notes = append(notes, s.missesWhenRepriced(name, plan)...)
		}
		repriced.add(name, price, client, wording.Proof(row), missed)
		if ahead := s.words.PaidAhead(plan); ahead != "" {
			notes = append(notes, ahead)
		}
	}
	atPrice := "At the contract price of " + s.words.ExactMoney(comparison.GetContractPrice()) + " (gaps in " + s.words.Period() + "s)"
	return sections(s.title(), s.terms("basis"), s.bullets(notes), s.text(atPrice)+fixed.within(s.width),
		titled("If the contractor prices each way into its bid", repriced.within(s.width)), s.text(breakEvenNote+" "+certaintyNote), s.text(comparison.GetConclusion()))
}

// missesWhenRepriced is empty where the same rules are missed at the contract price, and
// so have their note.
func (s Screen) missesWhenRepriced(name string, plan *pb.Plan) []string {
	misses := plan.GetBreakEven().GetRuleMisses()
	if slices.EqualFunc(misses, plan.GetRuleMisses(), func(a, b *pb.RuleMiss) bool { return a.GetRule() == b.GetRule() }) {
		return nil
	}
	return []string{name + ", at its break-even price: " + s.misses(misses) + "."}
}

func breakEven(plan *pb.Plan) (price, clientNPV string) {
	if even := plan.GetBreakEven(); even != nil {
		return wording.Amount(even.GetPrice()), wording.Amount(even.GetClientNpv())
	}
	return "", ""
}
