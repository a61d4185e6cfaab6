package solver

import (
	"fmt"
	"maps"
	"slices"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/solver/internal/network"
)

// readPlan takes a caller's payment events or stages, event times and modes, and words
// what makes them infeasible. The plan is unusable if faults then holds anything.
func (p project) readPlan(plan *pb.Plan, faults *network.Violations) (read network.Plan, broken []string) {
	schedule := network.Schedule{Times: p.readTimes(plan, faults), Modes: p.readModes(plan, faults)}
	read, choiceFaults := p.readPlanChoice(plan, faults)
	if faults.Any() {
		return network.Plan{}, nil
	}
	read.Schedule = schedule
	return read, append(p.net.Faults(schedule), choiceFaults...)
}

// readPlanChoice takes a plan's payment events or stages, and words why the terms do not
// allow them.
func (p project) readPlanChoice(plan *pb.Plan, faults *network.Violations) (choice network.Plan, broken []string) {
	switch p.net.Basis.Choice {
	case basis.ChoosesEvents:
		choice.Set, broken = p.readPayments(plan, faults)
	case basis.ChoosesStages:
		choice.Stages = p.readStages("plan.stages", plan.GetStages(), faults)
		if !faults.Any() {
			broken = p.net.StageFaults(choice.Stages)
		}
	}
	return choice, broken
}

// ownPlan reads back a plan that this package has written, with its claims. It returns
// nil for one that is not a feasible plan of this project.
func (p project) ownPlan(written *pb.Plan) *network.Plan {
	var faults network.Violations
	read, broken := p.readPlan(written, &faults)
	if faults.Any() || len(broken) > 0 {
		return nil
	}
	read.Proven = written.ResponseProven
	read.Bound = written.GetContractorBound()
	read.Bounded = written.ContractorBound != nil
	return p.net.Booked(&read)
}

func (p project) readTimes(plan *pb.Plan, faults *network.Violations) []int32 {
	// Further out, a discount factor could overflow.
	earliest := -p.net.Deadline
	times, given := make([]int32, len(p.net.Events)), make([]bool, len(p.net.Events))
	for i, e := range plan.GetEvents() {
		field := fmt.Sprintf("plan.events[%d]", i)
		switch event, known := p.net.Event(e.GetId()); {
		case !known:
			faults.Addf(field+".id", "%s", p.net.UnknownEvent(e.GetId()))
		case given[event]:
			faults.Addf(field+".id", "event %s is repeated", network.Quote(e.GetId()))
		case e.GetTime() < earliest:
			given[event] = true
			faults.Addf(field+".time", "event %s is at time %d, long before the project starts", network.Quote(e.GetId()), e.GetTime())
		case e.GetTime() > network.MaxRunningTime && p.net.HasRunningCosts():
			given[event] = true
			faults.Addf(field+".time", "event %s is at time %d, long after the deadline", network.Quote(e.GetId()), e.GetTime())
		default:
			times[event], given[event] = e.GetTime(), true
		}
	}
	for event, ok := range given {
		if !ok {
			faults.Addf("plan.events", "event %s has no time", network.Quote(p.net.Events[event]))
		}
	}
	return times
}

func (p project) readModes(plan *pb.Plan, faults *network.Violations) []uint8 {
	byID := make(map[string]int, len(p.net.Activities))
	for i, a := range p.net.Activities {
		byID[a.ID] = i
	}
	modes, given := make([]uint8, len(byID)), make([]bool, len(byID))
	for k, a := range plan.GetActivities() {
		field, id := fmt.Sprintf("plan.activities[%d]", k), network.Quote(a.GetId())
		switch i, known := byID[a.GetId()]; {
		case !known:
			faults.Addf(field+".id", "there is no activity %s", id)
		case given[i]:
			faults.Addf(field+".id", "activity %s is repeated", id)
		case a.GetMode() < 1 || int(a.GetMode()) > len(p.net.Activities[i].Modes):
			given[i] = true
			faults.Addf(field+".mode", "activity %s has modes 1 to %d, but no mode %d", id, len(p.net.Activities[i].Modes), a.GetMode())
		default:
			modes[i], given[i] = uint8(a.GetMode()-1), true
		}
	}
	for i, ok := range given {
		if !ok {
			faults.Addf("plan.activities", "activity %s has no mode", network.Quote(p.net.Activities[i].ID))
		}
	}
	return modes
}

// readPayments returns the payment set and what is wrong with it.
func (p project) readPayments(plan *pb.Plan, faults *network.Violations) (set network.Set, broken []string) {
	paid := make(map[int32]bool)
	for i, payment := range plan.GetPayments() {
		id := network.Quote(payment.GetEvent())
		switch event, known := p.net.Event(payment.GetEvent()); {
		case !known:
			faults.Addf(fmt.Sprintf("plan.payments[%d].event", i), "%s", p.net.UnknownEvent(payment.GetEvent()))
		case paid[event]:
			broken = append(broken, fmt.Sprintf("event %s carries more than one payment", id))
		default:
			paid[event] = true
			if !p.net.IsPayable(event) {
				broken = append(broken, fmt.Sprintf("event %s is not payable", id))
			}
		}
	}
	if len(paid) != p.net.Payments {
		broken = append(broken, fmt.Sprintf("the plan pays at %d events, but the terms call for %d", len(paid), p.net.Payments))
	}
	if !paid[p.net.End()] {
		broken = append(broken, fmt.Sprintf("the end event %s carries no payment", network.Quote(p.net.Events[p.net.End()])))
	}
	delete(paid, p.net.End())
	return slices.Sorted(maps.Keys(paid)), broken
}
