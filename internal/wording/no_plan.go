package wording

import (
	"cmp"
	"fmt"
	"slices"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
)

func (p Project) withoutPlan(result *pb.Result) *pb.Verdict {
	chosen := basis.Of(p.instance.GetTerms()).Chosen()
	proof := "This is proven for every choice of " + p.choices() + "."
	if !chosen {
		proof = "The terms fix the payments, and the contractor's best response to them is proven."
	}
	var v *pb.Verdict
	switch status := result.GetStatus(); {
	case status == pb.Status_STATUS_DEADLINE_INFEASIBLE:
		return p.tooLate(result)
	case status == pb.Status_STATUS_FLOOR_INFEASIBLE && chosen:
		v = verdict(pb.Tone_TONE_BAD, "No plan can give the contractor its floor", proof)
	case status == pb.Status_STATUS_FLOOR_INFEASIBLE:
		v = verdict(pb.Tone_TONE_BAD, "These payments do not give the contractor its floor", proof)
	case status == pb.Status_STATUS_RULES_INFEASIBLE && chosen:
		v = verdict(pb.Tone_TONE_BAD, "No plan can pass the rules", proof)
	case status == pb.Status_STATUS_RULES_INFEASIBLE:
		v = verdict(pb.Tone_TONE_BAD, "These payments do not pass the rules", proof)
	case p.foundNoStages(result):
		stages := Count(p.instance.GetTerms().GetPayments()-1, "stage")
		return verdict(pb.Tone_TONE_BAD, "No plan found", "No list of "+stages+" was found in which each adds work of value.",
			"Ask for fewer payments, or allow more packages and activities to be named.")
	default:
		v = verdict(pb.Tone_TONE_BAD, "No plan found", stopReasons[result.GetStopReason()], "A plan may still exist.")
	}
	v.Sentences = append(v.Sentences, p.closest(result)...)
	if ahead := p.PaidAhead(result.GetClosestPlan()); ahead != "" {
		v.Advice = []string{ahead}
	}
	return v
}

// foundNoStages reports whether a search on deliverables ended by itself with nothing to judge.
func (p Project) foundNoStages(result *pb.Result) bool {
	reason := result.GetStopReason()
	byItself := reason == pb.StopReason_STOP_REASON_PROVEN || reason == pb.StopReason_STOP_REASON_NO_IMPROVEMENT
	return byItself && result.GetClosestPlan() == nil && basis.Of(p.instance.GetTerms()).Choice == basis.ChoosesStages
}

// closest says how near the search came.
func (p Project) closest(result *pb.Result) (sentences []string) {
	terms, opening := p.instance.GetTerms(), "In the closest plan found, "
	if !basis.Of(terms).Chosen() {
		opening = ""
	}
	for _, miss := range result.GetClosestPlan().GetRuleMisses() {
		sentences = append(sentences, sentence(opening+p.Miss(miss)))
		opening = "Also, "
	}
	if sentences == nil && result != nil && result.HighestContractorNpv != nil && terms != nil && terms.ContractorFloor != nil {
		return []string{fmt.Sprintf("The highest contractor NPV found is %s, against a floor of %s.",
			p.Money(result.GetHighestContractorNpv()), p.Money(terms.GetContractorFloor()))}
	}
	return sentences
}

func (p Project) tooLate(result *pb.Result) *pb.Verdict {
	if id := result.GetActivityAtFault(); id != "" {
		activities, activity := p.instance.GetActivities(), &pb.Activity{Id: id}
		if at := slices.IndexFunc(activities, func(a *pb.Activity) bool { return a.GetId() == id }); at >= 0 {
			activity = activities[at]
		}
		fault := "The dates of " + Activity(activity) + " cannot be kept"
		if dates := p.DatesOf(activity); dates != "" {
			fault += ": it must " + dates
		}
		return verdict(pb.Tone_TONE_BAD, "No schedule can keep the activities' dates", fault+".")
	}
	v := verdict(pb.Tone_TONE_BAD, "No schedule can meet the deadline", "The deadline is "+p.Time(p.instance.GetTerms().GetDeadline())+".")
	if result.FastestDuration == nil {
		return v
	}
	fastest := result.GetFastestDuration()
	date, ending := p.dates.FinishDate(fastest), ""
	if date != "" {
		ending = ", and ends on " + Day(date)
	}
	v.Sentences = append(v.Sentences, "The fastest schedule takes "+p.Periods(fastest)+ending+".")
	v.Advice = []string{"The earliest deadline that can be met is --deadline " + cmp.Or(date, fmt.Sprint(fastest)) + "."}
	return v
}

// DatesOf words an activity's own dates, as in "finish by 5 Mar 2027". It is empty
// for one that has none.
func (p Project) DatesOf(activity *pb.Activity) string {
	var bounds []string
	for _, bound := range []struct {
		time  *int32
		words string
		date  func(int32) string
	}{
		{activity.EarliestStart, "start no sooner than ", p.dates.StartDate},
		{activity.LatestStart, "start by ", p.dates.StartDate},
		{activity.EarliestFinish, "finish no sooner than ", p.dates.FinishDate},
		{activity.LatestFinish, "finish by ", p.dates.FinishDate},
	} {
		if bound.time != nil {
			bounds = append(bounds, bound.words+cmp.Or(Day(bound.date(*bound.time)), p.Moment(*bound.time)))
		}
	}
	return List(bounds, len(bounds))
}
