package display

import (
	"slices"
	"strconv"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/wording"
)

// sweptTerms gives each one's title, and its field of Terms.
var sweptTerms = map[pb.SweepParameter]struct{ title, field string }{
	pb.SweepParameter_SWEEP_PARAMETER_DEADLINE: {"Deadline", "deadline"},
	pb.SweepParameter_SWEEP_PARAMETER_FLOOR:    {"Floor", "contractor_floor"},
	pb.SweepParameter_SWEEP_PARAMETER_PAYMENTS: {"Payments", "payments"},
}

// Sweep shows one row for each value of the swept term. With ownRules, each point
// had the preset's rules for its value.
func (s Screen) Sweep(parameter pb.SweepParameter, points []*pb.SweepPoint, ownRules bool) string {
	swept := sweptTerms[parameter]
	t := newTable(right(swept.title), left(""), left("Status"), s.moneyColumn("Client\nNPV"), right("Contractor\nNPV"),
		right("True client\nNPV"), right("Duration").optional(2), left("Finish").optional(3), left(s.choiceTitle()).optional(1))
	events, reasons := newFacts(), newFacts()
	var plans []*pb.Plan
	for _, point := range points {
		result, value, date := point.GetResult(), sweptValue(parameter, point), ""
		if parameter == pb.SweepParameter_SWEEP_PARAMETER_DEADLINE {
			date = s.words.Dates().FinishDate(int32(point.GetValue()))
		}
		plan, truth, trueClient := result.GetPlan(), result.GetTrueResponse(), ""
		if plan == nil {
			t.add(value, date, briefStatus(result.GetStatus()))
			reasons.add(value, s.whyNoPlan(result))
			continue
		}
		if plans = append(plans, plan, truth); truth != nil {
			trueClient = wording.Amount(truth.GetClientNpv()) + unprovenMark(truth)
		}
		t.add(value, date, briefStatus(result.GetStatus())+unprovenMark(plan), wording.Amount(plan.GetClientNpv()), wording.Amount(plan.GetContractorNpv()),
			trueClient, wording.Whole(duration(plan)), plan.GetFinishDate(), s.choice(plan))
		events.add(value, s.choice(plan))
	}
	terms := s.terms(swept.field)
	if ownRules {
		terms = s.terms(swept.field, "min_payment", "max_payment_gap") + s.text("The typical least payment and longest gap follow the number of payments.")
	}
	if ownRules && s.namesWork() {
		terms = s.terms(swept.field, "min_payment", "max_payment", "max_final_payment", "min_payment_gap", "max_payment_gap", "payable_deliverables") +
			s.text("The typical rules, and what stages may name, follow the number of payments.")
	}
	return sections(s.title(), terms, s.eventsBeside(t, events), t.within(s.width), s.unprovenNote(plans), titled("Without a plan", reasons.within(s.width)))
}

// eventsBeside lists the payment events that a table has no room for.
func (s Screen) eventsBeside(t, events *table) string {
	if !s.clientChooses() || t.shows(s.choiceTitle(), s.width) {
		return ""
	}
	return titled(s.choiceTitle(), events.within(s.width))
}

// SweepPoint is a line of progress.
func SweepPoint(parameter pb.SweepParameter, point *pb.SweepPoint) string {
	line := enumWord(parameter) + " " + sweptValue(parameter, point) + ": " + briefStatus(point.GetResult().GetStatus())
	if plan := point.GetResult().GetPlan(); plan != nil {
		line += ", client " + wording.Amount(plan.GetClientNpv()) + ", contractor " + wording.Amount(plan.GetContractorNpv())
	}
	return line
}

// Frontier shows the plans that the two parties negotiate over.
func (s Screen) Frontier(frontier *pb.Frontier) string {
	plans, facts, events := frontier.GetPlans(), newFacts(), newFacts()
	t := newTable(right("#"), s.moneyColumn("Client\nNPV"), right("Contractor\nNPV"), right("Client\ngives up").optional(2), right("Contractor\ngains").optional(2),
		right("Finish").optional(3), right("Break-even\nprice"), right("Client NPV at\nthat price"), left(s.choiceTitle()).optional(1))
	for i, plan := range plans {
		givesUp, gains := "", ""
		if i > 0 {
			givesUp, gains = wording.Amount(plans[0].GetClientNpv()-plan.GetClientNpv()), wording.Amount(plan.GetContractorNpv()-plans[0].GetContractorNpv())
		}
		price, repriced := breakEven(plan)
		t.add(unprovenMark(plan)+wording.Whole(i+1), wording.Amount(plan.GetClientNpv()), wording.Amount(plan.GetContractorNpv()), givesUp, gains,
			finish(plan), price, repriced, s.choice(plan))
		events.add(wording.Whole(i+1), s.choice(plan))
	}
	verdict := ""
	switch {
	case len(plans) == 0:
		facts.add("Status", wording.Capital(briefStatus(frontier.GetStatus())))
		verdict = s.verdictOn(&pb.Result{Status: frontier.GetStatus(), StopReason: frontier.GetStopReason(), ClosestPlan: frontier.GetClosestPlan()})
	case frontier.GetComplete():
		facts.add("Status", "Complete: proven that no plan is missing and none is beaten for both parties")
	case frontier.GetThinned():
		facts.add("Status", "Thinned: more plans were found, and the list keeps both ends and an even spread between them")
	default:
		facts.add("Status", "Not proven complete: other plans may join or beat these")
	}
	facts.add("Search", wording.Count(frontier.GetIterations(), "iteration")+", "+stopReasons[frontier.GetStopReason()])
	notes := s.unprovenNote(plans)
	if len(plans) > 0 && plans[0].GetBreakEven() != nil {
		notes += s.text(breakEvenNote)
	}
	return sections(s.title(), s.terms(), s.eventsBeside(t, events), t.within(s.width), notes, facts.within(s.width), verdict)
}

func sweptValue(parameter pb.SweepParameter, point *pb.SweepPoint) string {
	exact := strconv.FormatFloat(point.GetValue(), 'f', -1, 64)
	inCents, _ := strconv.ParseFloat(strconv.FormatFloat(point.GetValue(), 'f', 2, 64), 64)
	if parameter == pb.SweepParameter_SWEEP_PARAMETER_FLOOR && inCents == point.GetValue() {
		return wording.Amount(point.GetValue())
	}
	return exact
}

// whyNoPlan is the gist of a verdict, for a row of a table.
func (s Screen) whyNoPlan(result *pb.Result) string {
	switch misses := result.GetClosestPlan().GetRuleMisses(); {
	case result.GetActivityAtFault() != "":
		return "the dates of activity " + wording.Isolate(result.GetActivityAtFault()) + " cannot be kept"
	case result.FastestDuration != nil && s.words.Dates() != nil:
		return "the fastest schedule ends on " + s.words.Time(result.GetFastestDuration())
	case result.FastestDuration != nil:
		return "the fastest schedule takes " + s.words.Periods(result.GetFastestDuration())
	case result.GetStatus() == pb.Status_STATUS_DEADLINE_INFEASIBLE:
		return "no schedule meets the deadline"
	case len(misses) > 0:
		return "in the closest plan, " + s.misses(misses)
	case result.HighestContractorNpv != nil:
		return "the highest contractor NPV found is " + wording.Amount(result.GetHighestContractorNpv())
	case result.GetStatus() == pb.Status_STATUS_FLOOR_INFEASIBLE:
		return "no payment set reaches the floor"
	case result.GetStatus() == pb.Status_STATUS_RULES_INFEASIBLE:
		return "no payment set passes the rules"
	}
	return stopReasons[result.GetStopReason()]
}

func (s Screen) misses(misses []*pb.RuleMiss) string {
	var clauses []string
	for _, miss := range misses {
		clauses = append(clauses, s.words.Miss(miss))
	}
	return wording.List(clauses, len(clauses))
}

func unprovenMark(plan *pb.Plan) string {
	if plan == nil || plan.GetResponseProven() {
		return ""
	}
	return "*"
}

func (s Screen) unprovenNote(plans []*pb.Plan) string {
	if !slices.ContainsFunc(plans, func(plan *pb.Plan) bool { return unprovenMark(plan) != "" }) {
		return ""
	}
	return s.text("* The schedule is not proven to be the contractor's best response.")
}
