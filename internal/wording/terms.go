package wording

import (
	"cmp"
	"slices"
	"strings"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
	catalogue "github.com/paysched/paysched/internal/terms"
	"github.com/paysched/paysched/internal/workdays"
)

// OfThePrice follows a percentage that is a share of the contract price.
const OfThePrice = " of the price"

// Basis names what payments are based on.
func Basis(id pb.PaymentBasis) string {
	b, _ := basis.Find(id)
	return catalogue.WordsFor(b).Title
}

// Terms lists every term in force, as a planner gave it or would give it.
func Terms(instance *pb.Instance) (inForce []*pb.TermInForce) {
	t := instance.GetTerms()
	if t == nil {
		return nil
	}
	l := &termList{Project: For(instance), terms: t}
	for _, term := range catalogue.All {
		if term.Field == "pay_at" && basis.Of(t).Choice == basis.ChoosesStages {
			term.Sets = catalogue.PayableDeliverables
		}
		if term.Sets.Field != "" && l.isInForce(term) {
			inForce = append(inForce, &pb.TermInForce{Field: term.Sets.Field, Label: l.title(term), Value: cmp.Or(l.typed(term), l.value(term))})
		}
	}
	return inForce
}

type termList struct {
	Project
	terms *pb.Terms
}

func (l *termList) isInForce(term catalogue.Term) bool {
	t := l.terms
	if !term.AppliesOn(basis.Of(t)) {
		return false
	}
	switch term.Field {
	case "basis", "payments", "retention", "deadline", "annual_rate", "client_return":
		return true
	case "defects_share", "defects_period":
		return t.GetPaymentRatio() < 1 && t.GetDefectsShare() > 0
	case "damages_cap":
		return t.GetDamagesPerPeriod() > 0 && t.DamagesCap != nil
	case "cost_share_at_start":
		return !t.GetSpreadCosts()
	}
	return term.Sets.IsSet(t)
}

func (l *termList) title(term catalogue.Term) string {
	if term.Field == "annual_rate" && l.terms.ContractorDiscountRate == nil {
		return "Discount rate" // of both parties
	}
	return cmp.Or(term.Sets.Title, term.Label)
}

// typed is empty unless the instance has words for the term's present value. A share of
// the price is followed by the money that it comes to.
func (l *termList) typed(term catalogue.Term) string {
	value := term.Sets.Value(l.terms)
	at := slices.IndexFunc(l.instance.GetTypedTerms(), func(t *pb.TypedTerm) bool { return t.GetField() == term.Sets.Field && t.GetValue() == value })
	if at < 0 {
		return ""
	}
	words := Isolate(l.instance.GetTypedTerms()[at].GetText())
	switch {
	case strings.HasSuffix(words, OfThePrice):
		return words + " (" + l.unrounded(l.money(term)) + ")"
	case strings.HasSuffix(words, OfThePrice+" a working day"):
		return words + " (" + l.unrounded(value*workdays.PeriodsPerDay(l.instance.GetCalendar())) + ")"
	}
	return words
}

// money is what a sum comes to. Terms holds the advance as a share.
func (l *termList) money(term catalogue.Term) float64 {
	if term.Field == "advance" {
		return l.terms.GetAdvanceRatio() * l.price
	}
	return term.Sets.Value(l.terms)
}

// value words a term by its kind, unless it has a form of its own.
func (l *termList) value(term catalogue.Term) string {
	t, value := l.terms, term.Sets.Value(l.terms)
	switch term.Sets.Field {
	case "basis":
		return Basis(t.GetBasis())
	case "payable_events":
		var ids []string
		for _, id := range t.GetPayableEvents() {
			ids = append(ids, Isolate(id))
		}
		return List(ids, 6)
	case "payable_deliverables":
		return Capital(l.Deliverables(t.GetPayableDeliverables()))
	case "milestones":
		return Whole(len(t.GetMilestones())) + ", and the rest on completion"
	case "valuation_times":
		return l.valuations()
	case "payment_ratio":
		return Percent(1 - value)
	case "defects_share":
		return Percent(value) + " of the retention"
	case "spread_costs":
		return "Spread evenly over each activity"
	case "cost_share_at_start":
		if t.CostShareAtStart == nil {
			value = 0.5
		}
		return Percent(value) + " of each activity's cost"
	}
	switch term.Kind {
	case catalogue.Sum, catalogue.Amount:
		return l.Sum(l.money(term))
	case catalogue.DailySum:
		return l.daily(value)
	case catalogue.Length:
		return l.Length(int32(value))
	case catalogue.Date:
		return l.Time(int32(value))
	case catalogue.Rate:
		return l.Rate(value)
	case catalogue.Share:
		return Percent(value)
	}
	return Trimmed(value, 6)
}

// Deliverables counts what stages may name: "40 packages, 3 milestones and 12 single activities".
func (p Project) Deliverables(allowed *pb.Deliverables) string {
	isMilestone := make(map[string]bool)
	for _, a := range p.instance.GetActivities() {
		isMilestone[a.GetId()] = a.GetMilestone()
	}
	milestones := 0
	for _, id := range allowed.GetActivities() {
		if isMilestone[id] {
			milestones++
		}
	}
	var parts []string
	add := func(count int, noun string) {
		if count > 0 {
			parts = append(parts, Count(count, noun))
		}
	}
	add(len(allowed.GetPackages()), "package")
	add(milestones, "milestone")
	add(len(allowed.GetActivities())-milestones, "single activity")
	return List(parts, len(parts))
}

func (l *termList) valuations() string {
	times := l.terms.GetValuationTimes()
	if len(times) == 0 {
		return ""
	}
	if _, err := workdays.New(l.instance.GetCalendar()); err == nil &&
		slices.Equal(times, workdays.MonthEnds(l.instance.GetCalendar(), min(times[len(times)-1], 2*l.terms.GetDeadline()+1000))) {
		if l.dates == nil {
			return "Monthly"
		}
		return "Monthly, at month ends"
	}
	even := len(times) > 1
	for i, t := range times {
		even = even && int64(t) == int64(i+1)*int64(times[0])
	}
	if even {
		return "Every " + l.Length(times[0])
	}
	moments := make([]string, len(times))
	for i, t := range times {
		moments[i] = l.Moment(t)
	}
	return Capital(List(moments, 6))
}

// daily writes a sum per period by the working day, as planners give it.
func (l *termList) daily(perPeriod float64) string {
	calendar, unit := l.instance.GetCalendar(), "working day"
	if calendar == nil {
		unit = "period"
	}
	sum := perPeriod * workdays.PeriodsPerDay(calendar)
	return l.unrounded(sum) + " a " + unit + l.shareOfPrice(sum)
}
