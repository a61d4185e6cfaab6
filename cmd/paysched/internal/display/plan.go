package display

import (
	"cmp"
	"slices"
	"strings"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/wording"
)

// plan shows a plan, which may be nil, and the terms. The payments come last,
// where a long schedule cannot push them off the screen.
func (s Screen) plan(plan *pb.Plan, paymentsTitle string) string {
	schedule := ""
	if !s.hidesSchedule {
		schedule = s.schedule(plan)
	}
	return sections(s.title(), titled("Schedule", schedule), s.terms(), s.stages(plan), titled(paymentsTitle, s.payments(plan)))
}

// scheduleHint says where a hidden schedule is.
func (s Screen) scheduleHint(plan *pb.Plan) string {
	if !s.hidesSchedule || plan == nil {
		return ""
	}
	return s.text("--activities lists the dates of the " + wording.Count(len(plan.GetActivities()), "activity") + ".")
}

func (s Screen) payments(plan *pb.Plan) string {
	// Where there are dates, they say more than periods.
	period := right("Period")
	if s.words.Dates() != nil {
		period = period.optional(3)
	}
	t := newTable(right("#"), wrapping("Payment"), left("Event").optional(2), period, left("Due"), left("Arrives").optional(4),
		s.moneyColumn("Amount"), right("Share"), right("Paid so far").optional(1), right("Paid ahead\nof the work"))
	paid, delayed := 0.0, s.instance.GetTerms().GetPaymentDelay() > 0
	add := func(number, name string, payment *pb.Payment) {
		if payment == nil {
			return
		}
		arrival, ahead, share := "", "", ""
		if len(plan.GetStages()) > 0 {
			share = s.share(payment.GetAmount())
		}
		if delayed {
			arrival = cmp.Or(payment.GetArrivalDate(), wording.Whole(payment.GetArrivalTime()))
		}
		if shown := wording.Amount(payment.GetPaidAhead()); shown != wording.Amount(0) {
			ahead = shown
		}
		paid += payment.GetAmount()
		name, event := cmp.Or(payment.GetName(), name), ""
		if len(plan.GetStages()) == 0 {
			name, event = shorten(name, 2*comfortable), payment.GetEvent()
		}
		t.add(number, name, event, wording.Whole(payment.GetTime()), payment.GetDate(),
			arrival, wording.Amount(payment.GetAmount()), share, wording.Amount(paid), ahead)
	}
	add("", "Advance", plan.GetAdvance())
	for i, payment := range plan.GetPayments() {
		add(wording.Whole(i+1), "", payment)
	}
	add("", "Late retention", plan.GetLateRetention())
	if events := s.choice(plan); events != "" && len(plan.GetStages()) == 0 && !t.shows("Event", s.width) {
		return t.within(s.width) + paragraph("Events: "+events, "  ", s.width)
	}
	return t.within(s.width)
}

func (s Screen) schedule(plan *pb.Plan) string {
	start, finish := right("Start"), right("Finish")
	if s.words.Dates() != nil {
		start, finish = start.optional(1), finish.optional(1)
	}
	t := newTable(left("Activity"), shortened("Name"), shortened("Mode"), start, finish, left("First day"), left("Last day"), s.moneyColumn("Cost").optional(2))
	byStart := func(a, b *pb.ScheduledActivity) int { return cmp.Compare(a.GetStart(), b.GetStart()) }
	for _, scheduled := range slices.SortedStableFunc(slices.Values(plan.GetActivities()), byStart) {
		activity, number := s.activities[scheduled.GetId()], scheduled.GetMode()
		var mode *pb.Mode
		modes, chosen := activity.GetModes(), ""
		if number >= 1 && int(number) <= len(modes) {
			mode = modes[number-1]
		}
		if len(modes) > 1 {
			chosen = shorten(strings.TrimSpace(wording.Whole(number)+" "+mode.GetName()), 12)
		}
		t.add(scheduled.GetId(), activity.GetName(), chosen, wording.Whole(scheduled.GetStart()), wording.Whole(scheduled.GetFinish()),
			scheduled.GetStartDate(), scheduled.GetFinishDate(), wording.Amount(mode.GetCost()))
	}
	return t.within(s.width)
}

// share is a sum as a share of the price, with one decimal so that a column lines up.
func (s Screen) share(sum float64) string {
	if s.price <= 0 {
		return ""
	}
	return wording.Number(100*sum/s.price, 1) + "%"
}

// finish is a plan's last day or, without dates, its last period.
func finish(plan *pb.Plan) string { return cmp.Or(plan.GetFinishDate(), wording.Whole(duration(plan))) }

// duration also knows a plan that was stored before plans had a finish of their own.
func duration(plan *pb.Plan) int32 {
	if payments := plan.GetPayments(); plan.GetFinish() == 0 && len(payments) > 0 && payments[len(payments)-1].GetName() == "" {
		return payments[len(payments)-1].GetTime()
	}
	return plan.GetFinish()
}
