package solver

import (
	"cmp"
	"fmt"
	"sort"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/internal/wording"
	"github.com/paysched/paysched/internal/workdays"
	"github.com/paysched/paysched/solver/internal/network"
)

// plan gives a plan, if any, its ids, dates and the ledger's figures.
func (p project) plan(plan *network.Plan) *pb.Plan {
	if plan == nil {
		return nil
	}
	return p.planOf(plan, p.net.LedgerOf(plan))
}

func (p project) planOf(plan *network.Plan, ledger *network.Ledger) *pb.Plan {
	net, schedule, words := p.net, plan.Schedule, wording.For(p.instance)
	dates, judgement := words.Dates(), ledger.Judge()
	out := &pb.Plan{
		ClientNpv: ledger.Client, ContractorNpv: ledger.Contractor, ResponseProven: plan.Proven,
		Finish: schedule.Finish(), FinishDate: dates.FinishDate(schedule.Finish()),
		Damages: ledger.Damages, Bonus: ledger.Bonus, PeakFunding: ledger.PeakFunding, LongestGap: judgement.LongestGap,
		Events: make([]*pb.EventTime, len(net.Events)), Activities: p.activities(schedule, dates),
	}
	if plan.Bounded {
		out.ContractorBound = new(max(plan.Bound, ledger.Contractor))
	}
	for event, id := range net.Events {
		out.Events[event] = &pb.EventTime{Id: id, Time: schedule.Times[event]}
	}
	for k, ahead := range ledger.PaidAhead() {
		payment := ledger.Payments[k]
		out.Payments = append(out.Payments, p.payment(payment, p.paymentName(k, payment, k == len(ledger.Payments)-1), net.Arrival(payment), dates))
		out.Payments[k].PaidAhead = ahead
	}
	if ledger.Advance.Amount > 0 {
		out.Advance = p.payment(ledger.Advance, "Advance", 0, dates)
	}
	if late := ledger.LateRetention; late.Amount > 0 {
		out.LateRetention = p.payment(late, "Retention after the defects period", net.Arrival(late), dates)
	}
	for _, m := range judgement.Misses {
		miss := &pb.RuleMiss{Rule: m.Rule, Limit: m.Limit, Actual: m.Actual, Payments: m.Payments}
		miss.Description = words.Miss(miss)
		out.RuleMisses = append(out.RuleMisses, miss)
	}
	return out
}

func (p project) activities(schedule network.Schedule, dates *workdays.Calendar) []*pb.ScheduledActivity {
	out := make([]*pb.ScheduledActivity, len(p.net.Activities))
	for i, a := range p.net.Activities {
		mode := schedule.Modes[i]
		start := schedule.Times[a.Tail]
		finish := start + a.Modes[mode].Duration
		scheduled := &pb.ScheduledActivity{Id: a.ID, Mode: int32(mode) + 1, Start: start, Finish: finish, FinishDate: dates.FinishDate(finish)}
		if scheduled.StartDate = scheduled.FinishDate; finish > start {
			scheduled.StartDate = dates.StartDate(start)
		}
		out[i] = scheduled
	}
	return out
}

func (p project) payment(payment network.Payment, name string, arrival int64, dates *workdays.Calendar) *pb.Payment {
	out := &pb.Payment{
		Name: name, Amount: payment.Amount, Time: payment.Time, Date: dates.FinishDate(payment.Time),
		ArrivalTime: saturate(arrival), ArrivalDate: dates.FinishDate(saturate(arrival)),
		ClientPresentValue:     payment.Amount * p.net.Client.DiscountAt(arrival),
		ContractorPresentValue: payment.Amount * p.net.Contractor.DiscountAt(arrival),
	}
	if payment.Event != network.NoEvent {
		out.Event = p.net.Events[payment.Event]
	}
	return out
}

func (p project) paymentName(k int, payment network.Payment, last bool) string {
	switch way := p.net.Basis; {
	case last:
		return "Final payment"
	case way.Amount == basis.AsDrafted:
		return cmp.Or(p.instance.Terms.Milestones[payment.Gate].GetName(), fmt.Sprintf("%s %d", way.Payment, payment.Gate+1))
	case way.Valued():
		return fmt.Sprintf("%s %d", way.Payment, k+1)
	}
	return fmt.Sprintf("%s %d: %s", p.net.Basis.Payment, k+1, p.eventName(payment.Event))
}

// eventName is that of the event's activity, where it has only one.
func (p project) eventName(event int32) string {
	net := p.net
	if !net.Rigid || event == network.Start {
		return "event " + net.Events[event]
	}
	i := net.ByHead[sort.Search(len(net.ByHead), func(k int) bool { return net.Activities[net.ByHead[k]].Head >= event })]
	name := cmp.Or(p.instance.Activities[i].GetName(), "activity "+net.Activities[i].ID)
	if event == net.Activities[i].Tail {
		return "start of " + name
	}
	return name
}
