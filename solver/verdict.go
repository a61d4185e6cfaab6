package solver

import (
	"math"
	"slices"

	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/wording"
)

// Vouch returns the result itself if it was solved for this instance and its figures
// are its plan's. Otherwise it returns a new result whose verdict says why not. That
// has no proof or bound and its plan is recomputed, unless the only doubt is a
// missing fingerprint. The errors are those of EvaluateResult.
func Vouch(instance *pb.Instance, result *pb.Result) (*pb.Result, error) {
	evaluation, tie, err := evaluateResult(instance, result)
	if err != nil {
		return nil, err
	}
	if tie == wording.Tied {
		return result, nil
	}
	if tie == wording.NoFingerprint && len(evaluation.Violations) == 0 {
		doubted := proto.CloneOf(result)
		doubted.Verdict = evaluation.Verdict
		return doubted, nil
	}
	bare := &pb.Result{Status: pb.Status_STATUS_NO_PLAN_FOUND, ClosestPlan: evaluation.Plan, Verdict: evaluation.Verdict}
	if evaluation.Plan != nil && len(evaluation.Violations) == 0 {
		bare.Status, bare.Plan, bare.ClosestPlan = pb.Status_STATUS_FEASIBLE, evaluation.Plan, nil
	}
	return bare, nil
}

// tie holds a result against this project. own is its plan, recomputed.
func (p project) tie(result *pb.Result, own *pb.Plan) wording.Tie {
	// Figures may have been saved to the cent.
	same := func(a, b float64) bool { return math.Abs(a-b) <= 0.005+p.net.Tolerance }
	claimed, fingerprint := result.GetPlan(), result.GetInstanceFingerprint()
	switch {
	case fingerprint != "" && !p.hasFingerprint(fingerprint):
		return wording.OtherInstance
	case !same(claimed.GetClientNpv(), own.GetClientNpv()) || !same(claimed.GetContractorNpv(), own.GetContractorNpv()):
		return wording.OtherFigures
	case fingerprint == "":
		return wording.NoFingerprint
	case !same(claimed.GetPeakFunding(), own.GetPeakFunding()) || claimed.GetFinish() != own.GetFinish() || claimed.GetLongestGap() != own.GetLongestGap(),
		!slices.EqualFunc(claimed.GetPayments(), own.GetPayments(), func(a, b *pb.Payment) bool {
			return a.GetTime() == b.GetTime() && same(a.GetAmount(), b.GetAmount())
		}):
		return wording.OtherFigures
	}
	return wording.Tied
}
