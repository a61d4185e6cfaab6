package plantable

import (
	"cmp"
	"slices"
	"strings"

	"github.com/paysched/paysched/formats/internal/idcell"
	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/internal/wording"
)

func (p *Plan) summary() Table {
	e, terms := p.Evaluation, p.Instance.GetTerms()
	var list entries
	list.add("Project", p.Instance.GetName())
	list.add("Status", e.GetVerdict().GetHeadline())
	list.addTexts("Verdict", strings.Join(p.Verdict().GetSentences(), " "))
	list.addTexts("Advice", e.GetVerdict().GetAdvice()...)
	list.add("Client NPV", Money(e.GetClientNpv()))
	list.addTexts("Caveat", p.ReturnCaveat())
	list.add("Contractor NPV", Money(e.GetContractorNpv()))
	list.add("Contractor's peak funding", Money(e.GetPeakFunding()))
	list.add("Client's exposure", Money(e.GetExposure()))
	list.add("Contract price", Money(e.GetContractPrice()))
	list.add("Contractor's cost", Money(e.GetTotalCost()))
	list.add("Client's return", Money(terms.GetClientReturn()))
	list.add("Retention", wording.Trimmed(100*(1-terms.GetPaymentRatio()), 4)+"%")
	if terms.TargetFinish != nil {
		list.add("Damages", Money(e.GetPlan().GetDamages()))
		list.add("Bonus", Money(e.GetPlan().GetBonus()))
	}
	list.add("Period", p.period())
	list.add("Periods planned", p.End())
	list.add("Deadline", terms.GetDeadline())
	list.add("Longest gap", e.GetPlan().GetLongestGap())
	if p.Dated() {
		list.add("First day", Date(p.Words.Dates().StartDate(0)))
		list.add("Last day", Date(e.GetPlan().GetFinishDate()))
	}
	list.addTexts("Currency", p.Instance.GetCurrency())
	list.addTexts("Broken rule", e.GetViolations()...)
	list.addTexts("Conclusion", p.Comparison.GetConclusion())
	list.addTexts("Note", p.Notes()...)
	return list.table("Summary")
}

func (p *Plan) terms() Table {
	var list entries
	for _, term := range p.Evaluation.GetTerms() {
		list.add(term.GetLabel(), term.GetValue())
	}
	return list.table("Terms")
}

func (p *Plan) payments() Table {
	// On the paper's basis, programs find the activity's own name in this column.
	names := make(map[string]string)
	for _, w := range p.Work {
		if w.GetStartEvent() == "" && !p.Basis.Fixed() {
			names[w.StartsAt()] = w.GetName()
			names[w.EndsAt()] = w.GetName()
		}
	}
	terms := p.Instance.GetTerms()
	twoRates := terms.ContractorDiscountRate != nil
	delayed := terms.GetPaymentDelay() > 0
	return tableOf("Payments", p.Lines, slices.Concat(
		[]column[Line]{
			columnOf("Payment", func(l Line) any { return numbered(l.Number) }),
			columnOf("Event", func(l Line) any { return idcell.Escape(l.Payment.GetEvent()) }),
			columnOf("Name", func(l Line) any { return cmp.Or(names[l.Payment.GetEvent()], l.GetName()) }),
			columnOf("Period", func(l Line) any { return l.GetTime() }),
			columnOf("Date", func(l Line) any { return Date(l.GetDate()) }).onlyIf(p.Dated()),
		},
		p.simulatedDates(),
		[]column[Line]{
			columnOf("Amount", func(l Line) any { return Money(l.Payment.GetAmount()) }),
			columnOf("Paid so far", func(l Line) any { return Money(l.Payment.GetPaidSoFar()) }),
			columnOf("Present value", func(l Line) any { return Money(l.Payment.GetClientPresentValue()) }),
			columnOf("Contractor's present value", func(l Line) any { return Money(l.Payment.GetContractorPresentValue()) }).onlyIf(twoRates),
			columnOf("Arrival period", func(l Line) any { return l.Payment.GetArrivalTime() }).onlyIf(delayed),
			columnOf("Arrival date", func(l Line) any { return Date(l.GetArrivalDate()) }).onlyIf(delayed && p.Dated()),
			columnOf("Paid ahead", func(l Line) any { return Money(l.Payment.GetPaidAhead()) }).onlyIf(p.Basis.Amount == basis.AsDrafted),
		},
	)...)
}

func (p *Plan) schedule() Table {
	return tableOf("Schedule", p.Work,
		columnOf("Activity", func(w Work) any { return idcell.Escape(w.GetId()) }),
		columnOf("Name", func(w Work) any { return w.GetName() }),
		columnOf("Mode", func(w Work) any { return w.Planned.GetMode() }),
		columnOf("Mode name", func(w Work) any { return w.Mode.GetName() }),
		columnOf("Duration", func(w Work) any { return w.Mode.GetDuration() }),
		columnOf("Start", func(w Work) any { return w.Planned.GetStart() }),
		columnOf("Finish", func(w Work) any { return w.Planned.GetFinish() }),
		columnOf("Start date", func(w Work) any { return Date(w.Planned.GetStartDate()) }).onlyIf(p.Dated()),
		columnOf("Finish date", func(w Work) any { return Date(w.Planned.GetFinishDate()) }).onlyIf(p.Dated()),
		columnOf("Cost", func(w Work) any { return Money(w.Mode.GetCost()) }),
		columnOf("Earned value", func(w Work) any { return Money(w.GetEarnedValue()) }),
		columnOf("Package", func(w Work) any { return p.packageNames[w.GetPackage()] }).onlyIf(len(p.packages) > 0),
	)
}
