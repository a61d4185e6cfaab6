package display

import (
	"cmp"
	"slices"
	"strings"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// project looks up what the tables show of an instance.
type project struct {
	*pb.Instance
	activities map[string]*pb.Activity
}

func newProject(instance *pb.Instance) project {
	p := project{instance, make(map[string]*pb.Activity, len(instance.GetActivities()))}
	for _, a := range instance.GetActivities() {
		p.activities[a.GetId()] = a
	}
	return p
}

func (p project) title() string {
	if p.GetName() == "" {
		return ""
	}
	return Clean(p.GetName()) + "\n"
}

// money adds the currency, if there is one.
func (p project) money(amount float64) string {
	return strings.TrimSpace(Money(amount) + " " + Clean(p.GetCurrency()))
}

// moneyColumn has the currency in its title.
func (p project) moneyColumn(title string) column {
	if p.GetCurrency() != "" {
		title += " (" + p.GetCurrency() + ")"
	}
	return right(title)
}

// occasion says what an event means, where names allow it.
func (p project) occasion(event string) string {
	if len(p.GetActivities()) > 0 && p.GetActivities()[0].GetEndEvent() != "" {
		var ending []string
		for _, a := range p.GetActivities() {
			if a.GetEndEvent() == event && a.GetName() != "" {
				ending = append(ending, a.GetName())
			}
		}
		return strings.Join(ending, ", ")
	}
	if id, ok := strings.CutSuffix(event, ".finish"); ok {
		return p.activities[id].GetName()
	}
	if id, ok := strings.CutSuffix(event, ".start"); ok && p.activities[id].GetName() != "" {
		return "Start of " + p.activities[id].GetName()
	}
	return map[string]string{"start": "Project start", "end": "Project completion"}[event]
}

func (p project) payments(payments []*pb.Payment) string {
	if len(payments) == 0 {
		return ""
	}
	t := newTable(right("#"), left("Event"), left("Paid on"), right("Period"), left("Date"), p.moneyColumn("Amount"), right("Paid so far"))
	paid := 0.0
	for i, payment := range payments {
		paid += payment.GetAmount()
		t.add(number(i+1), payment.GetEvent(), shorten(p.occasion(payment.GetEvent()), nameColumns),
			number(payment.GetTime()), payment.GetDate(), Money(payment.GetAmount()), Money(paid))
	}
	return "Payments\n" + t.String()
}

func (p project) schedule(plan *pb.Plan) string {
	if plan == nil {
		return ""
	}
	t := newTable(left("Activity"), left("Name"), left("Mode"), right("Start"), right("Finish"), left("First day"), left("Last day"), p.moneyColumn("Cost"))
	byStart := func(a, b *pb.ScheduledActivity) int { return cmp.Compare(a.GetStart(), b.GetStart()) }
	for _, s := range slices.SortedStableFunc(slices.Values(plan.GetActivities()), byStart) {
		activity := p.activities[s.GetId()]
		var mode *pb.Mode
		if modes := activity.GetModes(); s.GetMode() >= 1 && int(s.GetMode()) <= len(modes) {
			mode = modes[s.GetMode()-1]
		}
		t.add(s.GetId(), shorten(activity.GetName(), nameColumns), shorten(strings.TrimSpace(number(s.GetMode())+" "+mode.GetName()), nameColumns/2),
			number(s.GetStart()), number(s.GetFinish()), s.GetStartDate(), s.GetFinishDate(), Money(mode.GetCost()))
	}
	return "Schedule\n" + t.String()
}

// lastPayment falls at the project's end. It is nil without a plan.
func lastPayment(plan *pb.Plan) *pb.Payment {
	if payments := plan.GetPayments(); len(payments) > 0 {
		return payments[len(payments)-1]
	}
	return nil
}

// paymentEvents lists a plan's payment set as "paysched respond --pay" takes it.
func paymentEvents(plan *pb.Plan) string {
	var events []string
	for _, payment := range plan.GetPayments() {
		events = append(events, payment.GetEvent())
	}
	return strings.Join(events, ",")
}
