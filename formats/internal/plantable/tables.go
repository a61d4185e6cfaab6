package plantable

import (
	"fmt"
	"math"
	"slices"
	"strings"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/workdays"
)

// Table has one cell in each row for each heading. A cell is a string, int32,
// Money or Date.
type Table struct {
	Title    string
	Headings []string
	Rows     [][]any
}

// Money is an amount.
type Money float64

// Date is a day as YYYY-MM-DD, or empty.
type Date string

// Tables returns the summary, payments, schedule and cash flow.
func (p *Plan) Tables() []Table {
	tables := []Table{p.summary(), p.payments(), p.schedule(), p.cashFlow()}
	if p.Instance.GetCalendar().GetStartDate() == "" {
		for i := range tables {
			tables[i].dropDates()
		}
	}
	return tables
}

func (t *Table) dropDates() {
	for column := len(t.Headings) - 1; column >= 0; column-- {
		if strings.HasSuffix(strings.ToLower(t.Headings[column]), "date") {
			t.Headings = slices.Delete(t.Headings, column, column+1)
			for i, row := range t.Rows {
				t.Rows[i] = slices.Delete(row, column, column+1)
			}
		}
	}
}

func (p *Plan) dates() *workdays.Calendar {
	dates, _ := workdays.New(p.Instance.GetCalendar()) // checked by New
	return dates
}

func (p *Plan) summary() Table {
	price, cost, terms := 0.0, 0.0, p.Instance.GetTerms()
	for _, w := range p.Work {
		price, cost = price+w.GetEarnedValue(), cost+w.Mode.GetCost()
	}
	period := "working day"
	if p.Instance.GetCalendar().GetPeriod() == pb.PeriodUnit_PERIOD_UNIT_HOUR {
		period = "working hour"
	}
	t := Table{Title: "Summary", Headings: []string{"Name", "Value"}, Rows: [][]any{
		{"Project", p.Instance.GetName()},
		{"Status", p.status()},
		{"Client NPV", Money(p.Evaluation.GetClientNpv())},
		{"Contractor NPV", Money(p.Evaluation.GetContractorNpv())},
		{"Contractor's peak funding", Money(p.Evaluation.GetPeakFunding())},
		{"Contract price", Money(price)},
		{"Contractor's cost", Money(cost)},
		{"Client's return", Money(terms.GetClientReturn())},
		{"Retention", fmt.Sprintf("%.6g%%", 100*(1-terms.GetPaymentRatio()))},
		{"Period", period},
		{"Periods planned", p.End()},
		{"Deadline", terms.GetDeadline()},
	}}
	if dates := p.dates(); dates != nil {
		t.Rows = append(t.Rows, []any{"First day", Date(dates.StartDate(0))}, []any{"Last day", Date(dates.FinishDate(p.End()))})
	}
	if currency := p.Instance.GetCurrency(); currency != "" {
		t.Rows = append(t.Rows, []any{"Currency", currency})
	}
	for _, violation := range p.Evaluation.GetViolations() {
		t.Rows = append(t.Rows, []any{"Broken rule", violation})
	}
	return t
}

func (p *Plan) status() string {
	switch {
	case len(p.Evaluation.GetViolations()) > 0:
		return "Not valid: it breaks the rules below"
	case p.Result.GetStatus() == pb.Status_STATUS_OPTIMAL:
		return "Proven best for the client"
	case p.Result.GetPlan().GetResponseProven():
		return "Valid, with the contractor's proven best response; other payments may suit the client better"
	}
	return "Valid; the contractor may have a better response, and the client better payments"
}

func (p *Plan) payments() Table {
	names := make(map[string]string)
	for _, w := range p.Work {
		if w.GetStartEvent() == "" {
			names[w.StartsAt()], names[w.EndsAt()] = w.GetName(), w.GetName()
		}
	}
	t := Table{Title: "Payments", Headings: []string{"Payment", "Event", "Name", "Period", "Date", "Amount", "Paid so far", "Present value"}}
	paid := 0.0
	for i, payment := range p.Evaluation.GetPayments() {
		paid += payment.GetAmount()
		discount := math.Exp(-p.Instance.GetTerms().GetDiscountRate() * float64(payment.GetTime()))
		t.Rows = append(t.Rows, []any{int32(i + 1), payment.GetEvent(), names[payment.GetEvent()], payment.GetTime(), Date(payment.GetDate()),
			Money(payment.GetAmount()), Money(paid), Money(discount * payment.GetAmount())})
	}
	return t
}

func (p *Plan) schedule() Table {
	t := Table{Title: "Schedule", Headings: []string{
		"Activity", "Name", "Mode", "Mode name", "Duration", "Start", "Finish", "Start date", "Finish date", "Cost", "Earned value"}}
	dates := p.dates()
	for _, w := range p.Work {
		first, last := dates.StartDate(w.Start), dates.FinishDate(w.Finish)
		if w.Start == w.Finish {
			first = last
		}
		t.Rows = append(t.Rows, []any{w.GetId(), w.GetName(), w.ModeNumber, w.Mode.GetName(), w.Mode.GetDuration(), w.Start, w.Finish,
			Date(first), Date(last), Money(w.Mode.GetCost()), Money(w.GetEarnedValue())})
	}
	return t
}

func (p *Plan) cashFlow() Table {
	t := Table{Title: "Cash flow", Headings: []string{
		"Period", "Date", "Contractor spends", "Client pays", "Client gains", "Contractor balance", "Client balance"}}
	for _, flow := range p.Evaluation.GetCashFlow() {
		t.Rows = append(t.Rows, []any{flow.GetTime(), Date(flow.GetDate()), Money(flow.GetCost()), Money(flow.GetPayment()),
			Money(flow.GetClientReturn()), Money(flow.GetContractorBalance()), Money(flow.GetClientBalance())})
	}
	return t
}
