package solver

import (
	"math"
	"slices"

	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/wording"
	"github.com/paysched/paysched/solver/internal/network"
)

// Vouch returns the result itself if it was solved for this instance, its plan is
// feasible, and its figures, dates and verdict are that plan's. If only the dates or the
// verdict are not, as after a change of calendar, it returns a copy that has them renewed.
//
// Otherwise it returns a new result whose verdict says why not. That has no proof or
// bound and its plan is recomputed, unless the only doubt is a missing fingerprint. The
// errors are those of EvaluateResult.
func Vouch(instance *pb.Instance, result *pb.Result) (*pb.Result, error) {
	var faults network.Violations
	p := newProject(instance, &faults)
	evaluation, tie := p.evaluateResult(result, &faults)
	if faults.Any() {
		return nil, errorOf(&faults)
	}
	valid := len(evaluation.Violations) == 0
	if tie == wording.Tied || (tie == wording.NoFingerprint && valid) {
		renewed := p.redated(result)
		if result.Verdict != nil || tie == wording.NoFingerprint {
			renewed.Verdict = evaluation.Verdict
		}
		if proto.Equal(renewed, result) {
			return result, nil
		}
		return renewed, nil
	}
	bare := &pb.Result{Status: pb.Status_STATUS_NO_PLAN_FOUND, ClosestPlan: evaluation.Plan, Verdict: evaluation.Verdict}
	if evaluation.Plan != nil && valid {
		bare.Status = pb.Status_STATUS_FEASIBLE
		bare.Plan = evaluation.Plan
		bare.ClosestPlan = nil
	}
	return bare, nil
}

// tie holds a result against this project. The evaluation is of its plan.
func (p project) tie(result *pb.Result, evaluation *pb.Evaluation) wording.Tie {
	claimed := result.GetPlan()
	own := evaluation.Plan
	fingerprint := result.GetInstanceFingerprint()
	switch {
	case fingerprint != "" && !p.hasFingerprint(fingerprint):
		return wording.OtherInstance
	case !p.sameSum(claimed.GetClientNpv(), own.GetClientNpv()) || !p.sameSum(claimed.GetContractorNpv(), own.GetContractorNpv()):
		return wording.OtherFigures
	case fingerprint == "":
		return wording.NoFingerprint
	case !p.samePayments(claimed, own) || !sameSchedule(claimed, own) || !p.canBeClaimed(result, evaluation):
		return wording.OtherFigures
	}
	return wording.Tied
}

// sameSum allows for figures that were saved to the cent.
func (p project) sameSum(a, b float64) bool { return math.Abs(a-b) <= 0.005+p.net.Tolerance }

func (p project) samePayments(claimed, own *pb.Plan) bool {
	samePayment := func(a, b *pb.Payment) bool {
		return a.GetTime() == b.GetTime() && p.sameSum(a.GetAmount(), b.GetAmount())
	}
	sameStage := func(a, b *pb.Stage) bool { return p.sameSum(a.GetAmount(), b.GetAmount()) }
	return slices.EqualFunc(claimed.GetPayments(), own.GetPayments(), samePayment) &&
		slices.EqualFunc(claimed.GetStages(), own.GetStages(), sameStage) &&
		p.sameSum(claimed.GetPeakFunding(), own.GetPeakFunding()) &&
		claimed.GetLongestGap() == own.GetLongestGap()
}

// sameSchedule reports whether the activities' times are those that follow from the events'.
func sameSchedule(claimed, own *pb.Plan) bool {
	byID := make(map[string]*pb.ScheduledActivity)
	for _, a := range own.GetActivities() {
		byID[a.Id] = a
	}
	for _, a := range claimed.GetActivities() {
		if b := byID[a.GetId()]; a.GetStart() != b.GetStart() || a.GetFinish() != b.GetFinish() {
			return false
		}
	}
	return claimed.GetFinish() == own.GetFinish()
}

// canBeClaimed reports whether a search could have given this plan its status. Any plan
// of a result is feasible. A response may miss rules, but an optimal plan misses none, and
// reaches its bound.
func (p project) canBeClaimed(result *pb.Result, evaluation *pb.Evaluation) bool {
	plan := evaluation.Plan
	if len(evaluation.Violations) > len(plan.GetRuleMisses()) {
		return false
	}
	if result.GetStatus() != pb.Status_STATUS_OPTIMAL {
		return true
	}
	reachesBound := result.ClientBound == nil || p.sameSum(result.GetClientBound(), plan.GetClientNpv())
	return plan != nil && len(plan.RuleMisses) == 0 && reachesBound
}

// redated returns a copy of a result with the dates of this project's calendar.
func (p project) redated(result *pb.Result) *pb.Result {
	result = proto.CloneOf(result)
	result.Plan = p.redatedPlan(result.Plan)
	result.ClosestPlan = p.redatedPlan(result.ClosestPlan)
	result.TrueResponse = p.redatedPlan(result.TrueResponse)
	if result.FastestDuration != nil {
		result.FastestDate = p.dates().FinishDate(result.GetFastestDuration())
	}
	return result
}

// redatedPlan writes a plan anew if its dates are another calendar's. That drops its
// break-even price, which rests on that calendar's months. It returns nil for a plan that
// is not of this project.
func (p project) redatedPlan(written *pb.Plan) *pb.Plan {
	if written == nil {
		return nil
	}
	own := p.withTitles(written.Stages).plan(p.ownPlan(written))
	if own != nil && sameDates(written, own) {
		return written
	}
	return own
}

func sameDates(written, own *pb.Plan) bool {
	// The first release wrote neither arrivals nor the finish.
	sameIfGiven := func(a, b string) bool { return a == "" || a == b }
	sameActivity := func(a, b *pb.ScheduledActivity) bool {
		return a.GetStartDate() == b.GetStartDate() && a.GetFinishDate() == b.GetFinishDate()
	}
	samePayment := func(a, b *pb.Payment) bool {
		return a.GetDate() == b.GetDate() && sameIfGiven(a.GetArrivalDate(), b.GetArrivalDate())
	}
	return sameIfGiven(written.FinishDate, own.FinishDate) &&
		slices.EqualFunc(written.Activities, own.Activities, sameActivity) &&
		slices.EqualFunc(written.Payments, own.Payments, samePayment) &&
		samePayment(written.Advance, own.Advance) &&
		samePayment(written.LateRetention, own.LateRetention)
}
