package solver

import (
	"fmt"
	"maps"
	"slices"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/solver/internal/network"
)

// readChoice takes the payment events or the stages of a request, which must be a
// choice that the terms allow. The plan that it returns has no schedule.
func (p project) readChoice(events []string, stages []*pb.Stage, faults *network.Violations) network.Plan {
	switch p.net.Basis.Choice {
	case basis.ChoosesEvents:
		if len(stages) > 0 {
			faults.Addf("stages", "stages are named on deliverables only; on this basis give payment events")
			return network.Plan{}
		}
		return network.Plan{Set: p.readPaymentEvents(events, faults)}
	case basis.ChoosesStages:
		if len(events) > 0 {
			faults.Addf("payment_events", "on deliverables payments fall due by stages, so give stages and no events")
			return network.Plan{}
		}
		return network.Plan{Stages: p.readAllowedStages(stages, faults)}
	}
	if len(events) > 0 {
		faults.Addf("payment_events", "on this basis the terms say when payments fall due, so there are no events to choose")
	}
	if len(stages) > 0 {
		faults.Addf("stages", "on this basis the terms say when payments fall due, so there are no stages to choose")
	}
	return network.Plan{}
}

// readAllowedPlan is readChoice for the payment events or stages of a plan. The plan's schedule
// is only a hint, so it may be missing or not feasible.
func (p project) readAllowedPlan(plan *pb.Plan, faults *network.Violations) network.Plan {
	field := "plan.payments"
	if p.net.Basis.Choice == basis.ChoosesStages {
		field = "plan.stages"
	}
	choice, broken := p.readPlanChoice(plan, faults)
	for _, fault := range broken {
		faults.Addf(field, "%s", fault)
	}
	var unusable network.Violations
	schedule := network.Schedule{Times: p.readTimes(plan, &unusable), Modes: p.readModes(plan, &unusable)}
	if !unusable.Any() {
		choice.Schedule = schedule
	}
	return choice
}

func (p project) readAllowedStages(given []*pb.Stage, faults *network.Violations) []network.Stage {
	stages := p.readStages("stages", given, faults)
	if faults.Any() {
		return nil
	}
	for _, fault := range p.net.StageFaults(stages) {
		faults.Addf("stages", "%s", fault)
	}
	return stages
}

// readStages finds only the faults that keep stages from being valued.
func (p project) readStages(field string, given []*pb.Stage, faults *network.Violations) []network.Stage {
	var stages []network.Stage
	for k, stage := range given {
		stages = append(stages, p.net.ReadStage(fmt.Sprintf("%s[%d]", field, k), stage.GetPackages(), stage.GetActivities(), faults))
	}
	p.net.CheckStageSize(field, stages, faults)
	return stages
}

// withTitles returns the project for writing plans on these stages, under their own titles.
func (p project) withTitles(stages []*pb.Stage) project {
	p.givenTitles = make([]string, len(stages))
	for k, stage := range stages {
		p.givenTitles[k] = stage.GetName()
	}
	return p
}

func (p project) readPaymentEvents(ids []string, faults *network.Violations) network.Set {
	chosen := make(map[int32]bool)
	for i, id := range ids {
		field := fmt.Sprintf("payment_events[%d]", i)
		event, known := p.net.Event(id)
		switch {
		case !known:
			faults.Addf(field, "%s", p.net.UnknownEvent(id))
		case chosen[event]:
			faults.Addf(field, "event %s is repeated", network.Quote(id))
		case !p.net.IsPayable(event):
			faults.Addf(field, "event %s is not payable", network.Quote(id))
		default:
			chosen[event] = true
		}
	}
	delete(chosen, p.net.End())
	if count := len(chosen) + 1; count != p.net.Payments && !faults.Any() {
		faults.Addf("payment_events", "the terms call for %d payments, but these events make %d, the end event %s included",
			p.net.Payments, count, network.Quote(p.net.Events[p.net.End()]))
	}
	return slices.Sorted(maps.Keys(chosen))
}
