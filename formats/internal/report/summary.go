package report

import (
	"cmp"
	"slices"
	"strings"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/wording"
)

// figure is a named value, with a line beneath it.
type figure struct{ Label, Value, Note, Party string }

// Subtitle gives the project's size and dates.
func (p project) Subtitle() string {
	if p.ContractOnly {
		return "Contract price " + p.Words.ExactMoney(p.Evaluation.GetContractPrice())
	}
	parts := []string{wording.Count(len(p.Work), "activity"), wording.Count(len(p.Evaluation.GetPayments()), "payment")}
	if p.Dated() {
		parts = append(parts, wording.Day(p.Words.Dates().StartDate(0))+" to "+p.Words.Moment(p.End()))
	}
	return strings.Join(parts, " · ")
}

// Tone is a verdict's, as a class of the style sheet.
func (p project) Tone(verdict *pb.Verdict) string {
	return strings.ToLower(strings.TrimPrefix(verdict.GetTone().String(), "TONE_"))
}

// Figures are the headline.
func (p project) Figures() []figure {
	money := p.Words.Money
	funding := figure{Label: "Peak funding need", Value: money(p.Evaluation.GetPeakFunding()), Note: "The contractor is never out of pocket"}
	if peak := p.peak(); peak != nil {
		funding.Note = "Contractor, at " + p.Words.Moment(peak.GetTime())
	}
	return []figure{
		{"Client NPV", money(p.Evaluation.GetClientNpv()), "Return less payments", "client"},
		{"Contractor NPV", money(p.Evaluation.GetContractorNpv()), "Payments less costs", "contractor"},
		funding,
		{Label: "Duration", Value: p.Words.Periods(p.End()), Note: "Longest unpaid: " + wording.Count(p.Evaluation.GetPlan().GetLongestGap(), p.Words.Unit())},
	}
}

// peak is when the contractor is deepest out of pocket, or nil if it never is.
func (p project) peak() *pb.CashFlow {
	flows := p.Evaluation.GetCashFlow()
	if p.Evaluation.GetPeakFunding() == 0 || len(flows) == 0 {
		return nil
	}
	return slices.MinFunc(flows, func(a, b *pb.CashFlow) int { return cmp.Compare(a.GetContractorBalance(), b.GetContractorBalance()) })
}
