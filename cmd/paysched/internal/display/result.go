package display

import (
	"fmt"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

var stopReasons = map[pb.StopReason]string{
	pb.StopReason_STOP_REASON_UNSPECIFIED:     "not ended yet",
	pb.StopReason_STOP_REASON_PROVEN:          "ended with a proof",
	pb.StopReason_STOP_REASON_ITERATION_LIMIT: "stopped at the iteration limit",
	pb.StopReason_STOP_REASON_TIME_LIMIT:      "stopped at the time limit",
	pb.StopReason_STOP_REASON_NO_IMPROVEMENT:  "stopped for lack of improvement",
	pb.StopReason_STOP_REASON_CANCELLED:       "cancelled",
	pb.StopReason_STOP_REASON_FAILED:          "failed",
}

// Result shows a search's plan and what is known of it. The summary comes last,
// where a long schedule cannot push it off the screen.
func Result(instance *pb.Instance, result *pb.Result) string {
	p, plan, facts := newProject(instance), result.GetPlan(), newFacts()
	p.addStatus(facts, result)
	p.addPlan(facts, plan)
	if result.ClientBound != nil && result.GetStatus() != pb.Status_STATUS_OPTIMAL {
		facts.add("Client bound", "no payment set gives the client more than "+p.money(result.GetClientBound()))
	}
	p.addResponse(facts, plan, result.GetTrueResponse())
	facts.add("Search", fmt.Sprintf("%s in %s, %s", count(result.GetIterations(), "iteration"),
		elapsed(result.GetElapsed().AsDuration()), stopReasons[result.GetStopReason()]))
	return sections(p.title(), p.payments(plan.GetPayments()), p.schedule(plan), facts.String())
}

// Response shows the contractor's response to payment events that were given.
func Response(instance *pb.Instance, result *pb.Result) string {
	p, plan, facts := newProject(instance), result.GetPlan(), newFacts()
	if plan == nil {
		p.addStatus(facts, result)
	}
	p.addPlan(facts, plan)
	p.addResponse(facts, plan, nil)
	facts.add("Search", elapsed(result.GetElapsed().AsDuration())+", "+stopReasons[result.GetStopReason()])
	return sections(p.title(), p.payments(plan.GetPayments()), p.schedule(plan), facts.String())
}

// Evaluation shows what a given plan is worth, and the rules that it breaks.
func Evaluation(instance *pb.Instance, evaluation *pb.Evaluation) string {
	p, facts, violations := newProject(instance), newFacts(), ""
	if n := len(evaluation.GetViolations()); n == 0 {
		facts.add("Status", "Valid: the plan breaks no rule")
	} else {
		facts.add("Status", "Not valid: the plan has "+count(n, "violation"))
		violations = "Violations\n"
		for _, violation := range evaluation.GetViolations() {
			violations += "- " + Clean(violation) + "\n"
		}
	}
	p.addNPVs(facts, evaluation.GetClientNpv(), evaluation.GetContractorNpv())
	facts.add("Peak funding", p.money(evaluation.GetPeakFunding())+" (the most that the contractor is out of pocket)")
	return sections(p.title(), p.payments(evaluation.GetPayments()), violations, facts.String())
}

func (p project) addStatus(facts *table, result *pb.Result) {
	terms := p.GetTerms()
	switch result.GetStatus() {
	case pb.Status_STATUS_OPTIMAL:
		facts.add("Status", "Optimal: proven to be the best plan for the client")
	case pb.Status_STATUS_FEASIBLE:
		facts.add("Status", "Feasible: a valid plan, though a better one may exist")
	case pb.Status_STATUS_DEADLINE_INFEASIBLE:
		facts.add("Status", "Infeasible: no schedule meets the deadline of "+count(terms.GetDeadline(), "period"))
	case pb.Status_STATUS_FLOOR_INFEASIBLE:
		facts.add("Status", "Infeasible: no payment set gives the contractor its floor of "+p.money(terms.GetContractorFloor()))
	default:
		facts.add("Status", "No plan found, though one may exist")
	}
	if result.FastestDuration != nil {
		facts.add("Fastest", "the fastest schedule takes "+count(result.GetFastestDuration(), "period"))
	}
	if result.HighestContractorNpv != nil {
		facts.add("Closest", "the highest contractor NPV found is "+p.money(result.GetHighestContractorNpv()))
	}
}

func (p project) addPlan(facts *table, plan *pb.Plan) {
	if plan == nil {
		return
	}
	p.addNPVs(facts, plan.GetClientNpv(), plan.GetContractorNpv())
	end := lastPayment(plan)
	duration := count(end.GetTime(), "period") + " (deadline " + number(p.GetTerms().GetDeadline()) + ")"
	if end.GetDate() != "" {
		duration += ", ending on " + end.GetDate()
	}
	facts.add("Duration", duration)
}

func (p project) addNPVs(facts *table, client, contractor float64) {
	facts.add("Client NPV", p.money(client))
	facts.add("Contractor NPV", p.money(contractor)+p.floorNote(contractor))
}

func (p project) floorNote(contractor float64) string {
	terms := p.GetTerms()
	if terms == nil || terms.ContractorFloor == nil {
		return ""
	}
	floor := Money(terms.GetContractorFloor())
	if contractor < terms.GetContractorFloor() && Money(contractor) != floor {
		return " (below the floor of " + floor + ")"
	}
	return " (floor " + floor + ")"
}

// addResponse says how far the schedule can be trusted to be what the contractor
// will do.
func (p project) addResponse(facts *table, plan, truth *pb.Plan) {
	switch {
	case plan == nil:
		return
	case plan.GetResponseProven():
		facts.add("Response", "proven to be the contractor's best schedule for these payments")
	case truth != nil:
		facts.add("Response", "the schedule shown comes from the paper's heuristic")
	default:
		facts.add("Response", "not proven to be the contractor's best schedule for these payments")
		if plan.ContractorBound != nil {
			facts.add("", "no schedule gives the contractor more than "+p.money(plan.GetContractorBound()))
		}
	}
	if truth == nil {
		return
	}
	if truth.GetResponseProven() {
		facts.add("True response", "what the contractor would really do (proven) gives")
	} else {
		facts.add("True response", "the contractor's best schedule found (not proven its best) gives")
	}
	facts.add("", "client NPV "+p.money(truth.GetClientNpv()))
	facts.add("", "contractor NPV "+p.money(truth.GetContractorNpv())+p.floorNote(truth.GetContractorNpv()))
}
