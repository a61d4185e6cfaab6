package display

import (
	"cmp"
	"strings"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/internal/wording"
)

// Proposal shows the recommendation, the contracts beside it, the reasons, and what each clause costs.
func (s Screen) Proposal(proposal *pb.Proposal) string {
	verdict := proposal.GetVerdict()
	headline := s.title() + s.text(verdict.GetHeadline())
	reasons := s.text(strings.Join(verdict.GetSentences(), " ")) + s.bullets(verdict.GetAdvice())
	return sections(headline, s.fixedPayments(proposal), s.contracts(proposal), reasons, s.clauses(proposal))
}

// fixedPayments is empty where the recommended contract pays by valuations.
func (s Screen) fixedPayments(proposal *pb.Proposal) string {
	contract, plan := proposal.GetContract(), proposal.GetResult().GetPlan()
	if contract == nil || basis.Of(contract.GetTerms()).Valued() {
		return ""
	}
	own := NewScreen(contract, s.width)
	t := newTable(shortened("Payment"), s.moneyColumn("Amount"), right("Share"), right("Planned"), right("P80").optional(1))
	add := func(payment *pb.Payment, due *pb.Distribution) {
		if payment == nil {
			return
		}
		late := ""
		if due != nil {
			late = moment(due.GetDates().GetP80(), due.GetP80())
		}
		t.add(payment.GetName(), wording.Amount(payment.GetAmount()), own.share(payment.GetAmount()), moment(payment.GetDate(), float64(payment.GetTime())), late)
	}
	add(plan.GetAdvance(), nil)
	simulated := proposal.GetSimulation().GetPayments()
	for i, payment := range plan.GetPayments() {
		var due *pb.Distribution
		if i < len(simulated) {
			due = simulated[i].GetTime()
		}
		add(payment, due)
	}
	add(plan.GetLateRetention(), nil)
	return t.within(s.width)
}

func (s Screen) contracts(proposal *pb.Proposal) string {
	t := newTable(right("#"), left("Contract"), right("Break-even\nprice").optional(1), right("Gain"),
		right("Finish\nat P80"), right("Peak\nfunding"), right("Exposure"))
	price := proposal.GetReferencePrice()
	var remarks []string
	for i, row := range proposal.GetRows() {
		number, name, simulation := wording.Whole(i+1), row.GetName(), row.GetSimulation()
		switch {
		case row.GetKind() == proposal.GetRecommended():
			number = "*" + number
		case row.GetRemark() != "":
			remarks = append(remarks, "Row "+number+": "+strings.ToLower(row.GetRemark())+".")
		case row.GetTied():
			remarks = append(remarks, "Row "+number+": a tie, within sampling error.")
		}
		share := func(d *pb.Distribution) string { return wording.Number(100*d.GetMean()/price, 1) + "%" }
		t.add(number, name, rough(row.GetPrice(), price), signedShare(row.GetGain(), price),
			moment(simulation.GetFinish().GetDates().GetP80(), simulation.GetFinish().GetP80()), share(simulation.GetPeakFunding()), share(simulation.GetExposure()))
	}
	if len(t.rows) == 0 {
		return ""
	}
	return t.within(s.width) + s.text("Means, as shares of row 1's price. Exposure is what is paid ahead of the work.") + s.text(strings.Join(remarks, " "))
}

func (s Screen) clauses(proposal *pb.Proposal) string {
	t := newTable(wrapping("If one clause changes"), right("Price"), right("Gain"), right("Exposure"))
	price := proposal.GetReferencePrice()
	for _, clause := range proposal.GetClauses() {
		change := clause.GetChange()
		var missed []string
		for _, rule := range clause.GetMissedRules() {
			missed = append(missed, wording.Rule(rule))
		}
		if len(missed) > 0 {
			change += " (misses the " + wording.List(missed, len(missed)) + ")"
		}
		t.add(change, signedShare(clause.GetPriceChange(), price), signedShare(clause.GetGainChange(), price), signedShare(clause.GetExposureChange(), price))
	}
	return t.within(s.width)
}

// signedShare gives "+1.25%".
func signedShare(sum, price float64) string {
	digits := wording.Number(100*sum/price, 2)
	if strings.HasPrefix(digits, "-") || digits == "0.00" {
		return digits + "%"
	}
	return "+" + digits + "%"
}

// Leader shows the contract that leads in a proposal that has not ended.
func (s Screen) Leader(progress *pb.Progress) string {
	leader, facts := progress.GetLeader(), newFacts()
	facts.add("Leading", cmp.Or(leader.GetName(), "No contract yet"))
	if leader != nil {
		facts.add("Break-even price", s.words.ExactMoney(leader.GetPrice()))
		facts.add("Gain", s.words.Money(leader.GetGain()))
	}
	return sections(s.title(), facts.within(s.width))
}
