package display

import (
	"cmp"
	"fmt"
	"strconv"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

var sweptTerms = map[pb.SweepParameter]string{
	pb.SweepParameter_SWEEP_PARAMETER_DEADLINE: "Deadline",
	pb.SweepParameter_SWEEP_PARAMETER_FLOOR:    "Floor",
	pb.SweepParameter_SWEEP_PARAMETER_PAYMENTS: "Payments",
}

// Sweep shows one row for each value of the swept term.
func Sweep(instance *pb.Instance, parameter pb.SweepParameter, points []*pb.SweepPoint) string {
	p := newProject(instance)
	t := newTable(right(sweptTerms[parameter]), left("Status"), p.moneyColumn("Client NPV"), right("Contractor NPV"),
		right("True client NPV"), right("Duration"), left("Payment events"))
	for _, point := range points {
		result := point.GetResult()
		plan := result.GetPlan()
		if plan == nil {
			t.add(sweptValue(parameter, point), briefStatus(result), "", "", "", "", whyNoPlan(result))
			continue
		}
		trueClient := ""
		if truth := result.GetTrueResponse(); truth != nil {
			trueClient = Money(truth.GetClientNpv()) + unprovenMark(truth)
		}
		t.add(sweptValue(parameter, point), briefStatus(result)+unprovenMark(plan), Money(plan.GetClientNpv()), Money(plan.GetContractorNpv()),
			trueClient, number(lastPayment(plan).GetTime()), paymentEvents(plan))
	}
	var plans []*pb.Plan
	for _, point := range points {
		plans = append(plans, point.GetResult().GetPlan(), point.GetResult().GetTrueResponse())
	}
	return sections(p.title(), t.String(), unprovenNote(plans))
}

// SweepPoint is a line of progress for the done-th of a sweep's points.
func SweepPoint(request *pb.SweepRequest, done int, point *pb.SweepPoint) string {
	line := fmt.Sprintf("%d/%d  %s %s: %s", done, len(request.GetValues()), enumWord(request.GetParameter()),
		sweptValue(request.GetParameter(), point), briefStatus(point.GetResult()))
	if plan := point.GetResult().GetPlan(); plan != nil {
		line += ", client " + Money(plan.GetClientNpv()) + ", contractor " + Money(plan.GetContractorNpv())
	}
	return line + "\n"
}

// Frontier shows the plans that the two parties negotiate over.
func Frontier(instance *pb.Instance, frontier *pb.Frontier) string {
	p, plans, facts := newProject(instance), frontier.GetPlans(), newFacts()
	t := newTable(right("#"), p.moneyColumn("Client NPV"), right("Contractor NPV"), right("Client gives up"), right("Contractor gains"),
		right("Duration"), left("Payment events"))
	for i, plan := range plans {
		givesUp, gains := "", ""
		if i > 0 {
			givesUp, gains = Money(plans[0].GetClientNpv()-plan.GetClientNpv()), Money(plan.GetContractorNpv()-plans[0].GetContractorNpv())
		}
		t.add(unprovenMark(plan)+number(i+1), Money(plan.GetClientNpv()), Money(plan.GetContractorNpv()), givesUp, gains,
			number(lastPayment(plan).GetTime()), paymentEvents(plan))
	}
	switch {
	case len(plans) == 0:
		p.addStatus(facts, &pb.Result{Status: frontier.GetStatus()})
	case frontier.GetComplete():
		facts.add("Status", "Complete: proven that no plan is missing and none is beaten for both parties")
	default:
		facts.add("Status", "Not proven complete: other plans may join or beat these")
	}
	facts.add("Search", count(frontier.GetIterations(), "iteration")+", "+stopReasons[frontier.GetStopReason()])
	return sections(p.title(), t.String(), unprovenNote(plans), facts.String())
}

func sweptValue(parameter pb.SweepParameter, point *pb.SweepPoint) string {
	exact := strconv.FormatFloat(point.GetValue(), 'f', -1, 64)
	inCents, _ := strconv.ParseFloat(strconv.FormatFloat(point.GetValue(), 'f', 2, 64), 64)
	if parameter == pb.SweepParameter_SWEEP_PARAMETER_FLOOR && inCents == point.GetValue() {
		return Money(point.GetValue())
	}
	return exact
}

func briefStatus(result *pb.Result) string {
	return cmp.Or(map[pb.Status]string{
		pb.Status_STATUS_OPTIMAL:             "optimal",
		pb.Status_STATUS_FEASIBLE:            "feasible",
		pb.Status_STATUS_DEADLINE_INFEASIBLE: "infeasible",
		pb.Status_STATUS_FLOOR_INFEASIBLE:    "infeasible",
	}[result.GetStatus()], "no plan found")
}

func whyNoPlan(result *pb.Result) string {
	switch {
	case result.FastestDuration != nil:
		return "(the fastest schedule takes " + number(result.GetFastestDuration()) + ")"
	case result.GetStatus() == pb.Status_STATUS_DEADLINE_INFEASIBLE:
		return "(no schedule meets the deadline)"
	case result.HighestContractorNpv != nil:
		return "(highest contractor NPV found: " + Money(result.GetHighestContractorNpv()) + ")"
	case result.GetStatus() == pb.Status_STATUS_FLOOR_INFEASIBLE:
		return "(no payment set reaches the floor)"
	}
	return "(" + stopReasons[result.GetStopReason()] + ")"
}

func unprovenMark(plan *pb.Plan) string {
	if plan == nil || plan.GetResponseProven() {
		return ""
	}
	return "*"
}

func unprovenNote(plans []*pb.Plan) string {
	for _, plan := range plans {
		if unprovenMark(plan) != "" {
			return "* The schedule is not proven to be the contractor's best response.\n"
		}
	}
	return ""
}
