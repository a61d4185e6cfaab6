package display

import (
	"cmp"
	"fmt"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/wording"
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

// Result shows a search's plan, or the closest, and what is known of it.
func (s Screen) Result(result *pb.Result) string {
	facts, title := newFacts(), "Payments"
	facts.add("Status", wording.Capital(briefStatus(result.GetStatus())))
	plan, hint := result.GetPlan(), ""
	if closest := result.GetClosestPlan(); plan == nil && closest != nil {
		if plan = closest; s.clientChooses() {
			title = "Payments of the closest plan, which is not acceptable"
		} else {
			hint = s.bullets([]string{"'paysched respond', with the same terms, exports this plan all the same."})
		}
	}
	s.addPlan(facts, plan)
	facts.add("Search", fmt.Sprintf("%s in %s, %s", wording.Count(result.GetIterations(), "iteration"),
		elapsed(result.GetElapsed().AsDuration()), stopReasons[result.GetStopReason()]))
	return sections(s.plan(plan, title), facts.within(s.width), s.verdictOn(result)+hint, s.scheduleHint(plan))
}

// Response shows the contractor's response to payments that were given.
func (s Screen) Response(result *pb.Result) string {
	facts := newFacts()
	if result.GetPlan() == nil {
		facts.add("Status", wording.Capital(briefStatus(result.GetStatus())))
	}
	s.addPlan(facts, result.GetPlan())
	facts.add("Search", elapsed(result.GetElapsed().AsDuration())+", "+stopReasons[result.GetStopReason()])
	return sections(s.plan(result.GetPlan(), "Payments"), facts.within(s.width), s.verdictOn(result), s.scheduleHint(result.GetPlan()))
}

// verdictOn words a result that has no verdict, as a live run's or an older server's.
func (s Screen) verdictOn(result *pb.Result) string {
	if result.GetVerdict() == nil {
		return s.verdict(wording.Verdict(s.instance, result))
	}
	return s.verdict(result.GetVerdict())
}

// Evaluation shows what a given plan is worth, and the rules that it breaks.
func (s Screen) Evaluation(evaluation *pb.Evaluation) string {
	// An older server sends no plan.
	plan := cmp.Or(evaluation.GetPlan(), &pb.Plan{
		ClientNpv: evaluation.GetClientNpv(), ContractorNpv: evaluation.GetContractorNpv(),
		Payments: evaluation.GetPayments(), PeakFunding: evaluation.GetPeakFunding(),
	})
	facts := newFacts()
	if n := len(evaluation.GetViolations()); n == 0 {
		facts.add("Status", "Valid: the plan breaks no rule")
	} else {
		facts.add("Status", "Not valid: the plan has "+wording.Count(n, "violation"))
	}
	s.addPlan(facts, plan)
	return sections(s.title(), s.terms(), s.stages(plan), titled("Payments", s.payments(plan)), titled("Violations", s.bullets(evaluation.GetViolations())),
		facts.within(s.width), s.bullets(evaluation.GetVerdict().GetAdvice()))
}

func (s Screen) addPlan(facts *table, plan *pb.Plan) {
	if plan == nil {
		return
	}
	money := s.words.ExactMoney
	facts.add("Client NPV", money(plan.GetClientNpv()))
	facts.add("Contractor NPV", money(plan.GetContractorNpv())+s.floorNote(plan.GetContractorNpv()))
	facts.add("Finish", s.words.Time(duration(plan)))
	if plan.GetDamages() > 0 {
		facts.add("Damages", money(plan.GetDamages())+", taken off the last payment")
	}
	if plan.GetBonus() > 0 {
		facts.add("Bonus", money(plan.GetBonus())+", added to the last payment")
	}
	if plan.GetPeakFunding() > 0 {
		facts.add("Peak funding", s.words.Sum(plan.GetPeakFunding()))
	}
	if plan.GetLongestGap() > 0 {
		facts.add("Longest gap", s.words.Length(plan.GetLongestGap()))
	}
}

func (s Screen) floorNote(contractor float64) string {
	terms := s.instance.GetTerms()
	if terms == nil || terms.ContractorFloor == nil {
		return ""
	}
	floor := wording.Amount(terms.GetContractorFloor())
	if contractor < terms.GetContractorFloor() && wording.Amount(contractor) != floor {
		return " (below the floor of " + floor + ")"
	}
	return " (floor " + floor + ")"
}

func briefStatus(status pb.Status) string {
	return cmp.Or(map[pb.Status]string{
		pb.Status_STATUS_OPTIMAL:             "optimal",
		pb.Status_STATUS_FEASIBLE:            "feasible",
		pb.Status_STATUS_DEADLINE_INFEASIBLE: "infeasible",
		pb.Status_STATUS_FLOOR_INFEASIBLE:    "infeasible",
		pb.Status_STATUS_RULES_INFEASIBLE:    "infeasible",
	}[status], "no plan found")
}
