package solver

import (
	pb "github.com/paysched/paysched/gen/paysched/v1"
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
	net, schedule := p.net, plan.Schedule
	dates, judgement := p.dates(), ledger.Judge()
	out := &pb.Plan{
		ClientNpv:      ledger.Client,
		ContractorNpv:  ledger.Contractor,
		ResponseProven: plan.Proven,
		Finish:         schedule.Finish(),
		FinishDate:     dates.FinishDate(schedule.Finish()),
		Damages:        ledger.Damages,
		Bonus:          ledger.Bonus,
		PeakFunding:    ledger.PeakFunding,
		LongestGap:     judgement.LongestGap,
		RuleMisses:     p.ruleMisses(judgement),
		Events:         make([]*pb.EventTime, len(net.Events)),
		Activities:     p.activities(schedule, dates),
	}
	if plan.Bounded {
		out.ContractorBound = new(max(plan.Bound, ledger.Contractor))
	}
	for event, id := range net.Events {
		out.Events[event] = &pb.EventTime{Id: id, Time: schedule.Times[event]}
	}
	out.Stages = p.writeStages(plan.Stages, ledger)
	p.writePayments(out, ledger, dates)
	return out
}

func (p project) ruleMisses(judgement network.Judgement) (misses []*pb.RuleMiss) {
	for _, m := range judgement.Misses {
		miss := &pb.RuleMiss{Rule: m.Rule, Limit: m.Limit, Actual: m.Actual, Payments: m.Payments}
		miss.Description = wording.Miss(p.instance, miss)
		misses = append(misses, miss)
	}
	return misses
}

func (p project) activities(schedule network.Schedule, dates *workdays.Calendar) []*pb.ScheduledActivity {
	out := make([]*pb.ScheduledActivity, len(p.net.Activities))
	for i, a := range p.net.Activities {
		mode := schedule.Modes[i]
		start := schedule.Times[a.Tail]
		finish := start + a.Modes[mode].Duration
		scheduled := &pb.ScheduledActivity{Id: a.ID, Mode: int32(mode) + 1, Start: start, Finish: finish, FinishDate: dates.FinishDate(finish)}
		scheduled.StartDate = scheduled.FinishDate
		if finish > start {
			scheduled.StartDate = dates.StartDate(start)
		}
		out[i] = scheduled
	}
	return out
}
