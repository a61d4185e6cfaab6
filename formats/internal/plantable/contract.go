package plantable

import (
	"slices"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/internal/wording"
)

// Nothing that this file words may tell one party what only the other should know.

// Warning keeps a schedule that breaks the terms from being signed unread. It is
// empty for a valid plan.
func (p *Plan) Warning() string {
	switch verdict := p.Evaluation.GetVerdict(); {
	case verdict.GetTone() != pb.Tone_TONE_BAD:
		return ""
	case p.ContractOnly:
		return "Not valid, and not for signature: this schedule breaks terms that were set for it. The full report says which."
	default:
		return verdict.GetHeadline() + ". Read the verdict before using it."
	}
}

// Signed reports whether the document has lines for both parties to sign on.
func (p *Plan) Signed() bool { return p.ContractOnly && p.Warning() == "" }

// Each of the Signatories has these SignatureBlanks under the payment schedule.
var (
	Signatories     = []string{"For the client", "For the contractor"}
	SignatureBlanks = []string{"Name", "Signature", "Date"}
)

// term is a term in force as it was typed, by its field in Terms. It is empty for any
// other.
func (p *Plan) term(field string) string {
	for _, term := range p.Evaluation.GetTerms() {
		if term.GetField() == field {
			return term.GetValue()
		}
	}
	return ""
}

// Provisions are the small print of the payment schedule, a paragraph each.
func (p *Plan) Provisions() []string {
	return nonEmpty(
		paragraph(p.aboutAmounts(), p.aboutLaterValuations(), p.aboutDelay(), p.aboutPeriods()),
		paragraph(p.aboutRetention(), p.aboutAdvance(), p.aboutColumns()),
		p.aboutFinish(),
	)
}

func (p *Plan) aboutAmounts() string {
	switch {
	case p.Basis.Fixed():
		text := "Amounts are fixed. Each falls due when its condition is met, so its date is a forecast. The annex lists each payment's work."
		if slices.ContainsFunc(p.Lines, func(l Line) bool { return l.GetTypedCondition() != "" }) {
			text += " Where a condition is also described in other words, the named work decides."
		}
		return text
	case p.Basis.Amount == basis.ByMeasuredWork:
		return "Each valuation pays for the work done by its date, at the values in the annex, so the amounts are forecasts. " +
			"An activity under way counts in proportion to its progress in time."
	case p.Basis.Valued():
		return "Each valuation pays for the activities complete by its date, at the values in the annex, so the amounts are forecasts."
	}
	return "Each payment is for the work complete when its condition is met, so dates and amounts are forecasts."
}

func (p *Plan) aboutLaterValuations() string {
	const mostDates = 12
	if !p.Basis.Valued() {
		return ""
	}
	payments := p.Evaluation.GetPayments()
	var dates []string
	for _, time := range p.Instance.GetTerms().GetValuationTimes() {
		if time > payments[len(payments)-1].GetTime() {
			dates = append(dates, p.Words.Moment(time))
		}
	}
	if dates == nil {
		return "If the work takes longer, valuations go on at the same interval."
	}
	return "If the work takes longer, valuations go on at " + wording.List(dates, mostDates) + ", and then at the same interval."
}

func (p *Plan) aboutDelay() string {
	delay := p.term("payment_delay")
	switch {
	case delay == "":
		return ""
	case p.HasAdvance():
		return "Payment is made " + delay + " after it falls due, and the advance at once."
	}
	return "Payment is made " + delay + " after it falls due."
}

func (p *Plan) aboutPeriods() string {
	if p.Dated() {
		return ""
	}
	// Only terms in days or months tie the periods of such a project to any length.
	if p.Instance.GetCalendar() == nil && len(p.Instance.GetTypedTerms()) == 0 {
		return "Times are counted in periods from the start."
	}
	return "Times are counted from the start, in periods of one " + p.period() + "."
}

// period is the length that the terms take a period to have.
func (p *Plan) period() string {
	if p.Instance.GetCalendar() == nil {
		return "working day"
	}
	return p.Words.Period()
}

func (p *Plan) aboutRetention() string {
	terms := p.Instance.GetTerms()
	if terms.GetPaymentRatio() == 1 {
		return "No retention is held."
	}
	held := "Retention of " + p.term("payment_ratio") + " is held from each gross amount."
	switch share := terms.GetDefectsShare(); {
	case share == 0 || terms.GetDefectsPeriod() == 0:
		return held + " It is released with the final payment."
	case share == 1:
		return held + " It falls due " + p.term("defects_period") + " after the final payment."
	default:
		return held + " Of the retention, " + wording.Percent(1-share) + " is released with the final payment, and the rest falls due " +
			p.term("defects_period") + " later."
	}
}

func (p *Plan) aboutAdvance() string {
	if !p.HasAdvance() {
		return ""
	}
	return "The advance is recovered at " + wording.Percent(p.Instance.GetTerms().GetAdvanceRatio()) + " of each gross amount."
}

func (p *Plan) aboutColumns() string {
	if p.Instance.GetTerms().GetPaymentRatio() == 1 && !p.HasAdvance() {
		return ""
	}
	return "The amount is the gross amount less what is held back; a negative deduction is money paid out."
}

func (p *Plan) aboutFinish() string {
	var sentences []string
	target := p.term("target_finish")
	if damages := p.term("damages_per_period"); damages != "" {
		sentences = append(sentences, "For completion after "+target+", the contractor pays delay damages of "+damages+".")
	}
	if limit := p.term("damages_cap"); limit != "" {
		sentences = append(sentences, "They are capped at "+limit+".")
	}
	if bonus := p.term("bonus_per_period"); bonus != "" {
		sentences = append(sentences, "For completion before "+target+", the client pays a bonus of "+bonus+".")
	}
	if sentences == nil {
		return ""
	}
	return paragraph(sentences...) + " Such sums are not in this schedule, and are settled with the final payment."
}

// bindingTerms are the fields of Terms that bind both parties. Any other, and so any
// new one, stays out of the other party's document.
var bindingTerms = []string{
	"valuation_times", "payment_delay", "advance_ratio", "payment_ratio", "defects_share", "defects_period",
	"deadline", "target_finish", "damages_per_period", "damages_cap", "bonus_per_period",
}

// AgreedTerms lists the terms that bind both parties.
func (p *Plan) AgreedTerms() []*pb.TermInForce {
	terms := []*pb.TermInForce{{Label: "Contract price", Value: p.Words.ExactMoney(p.Evaluation.GetContractPrice())}}
	if p.Dated() {
		terms = append(terms, &pb.TermInForce{Label: "Start", Value: wording.Day(p.Words.Dates().StartDate(0))})
	}
	for _, term := range p.Evaluation.GetTerms() {
		// A deadline that nobody gave only bounds the search.
		unagreed := term.GetField() == "deadline" && p.isDefault("deadline")
		if slices.Contains(bindingTerms, term.GetField()) && !unagreed {
			terms = append(terms, term)
		}
	}
	return terms
}

func (p *Plan) agreedTerms() Table {
	var list entries
	list.add("Project", p.Title())
	list.addTexts("Warning", p.Warning())
	for _, term := range p.AgreedTerms() {
		list.add(term.GetLabel(), term.GetValue())
	}
	t := list.table("Terms")
	t.Preface = []string{"Terms of payment: " + p.Title()}
	return t
}
