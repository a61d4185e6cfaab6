package solver_test

import (
	"testing"

	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver"
)

func optimum(t *testing.T, instance *pb.Instance) *pb.Result {
	t.Helper()
	result, err := solver.Solve(t.Context(), instance, &pb.SolveOptions{Threads: 1})
	require.NoError(t, err)
	require.Equal(t, pb.Status_STATUS_OPTIMAL, result.Status)
	return result
}

func vouched(t *testing.T, instance *pb.Instance, result *pb.Result) *pb.Result {
	t.Helper()
	out, err := solver.Vouch(instance, result)
	require.NoError(t, err)
	return out
}

func TestAPlanThatBreaksALinkLosesItsProofThoughItsNPVsStay(t *testing.T) {
	instance := parseInstance(t, shed)
	inspect := &pb.Activity{Id: "inspect", Modes: []*pb.Mode{{Duration: 1}}, Predecessors: []*pb.Link{{Activity: "pour"}}}
	instance.Activities = append(instance.Activities, inspect)
	instance.Terms.PayableEvents = []string{"dig.finish", "pour.finish"}
	result := optimum(t, instance)
	require.Same(t, result, vouched(t, instance, result))

	result.Plan.Activities[3].Start, result.Plan.Activities[3].Finish = 0, 1
	for _, event := range result.Plan.Events {
		switch event.Id {
		case "inspect.start":
			event.Time = 0
		case "inspect.finish":
			event.Time = 1
		}
	}
	evaluation, err := solver.EvaluateResult(instance, result)
	require.NoError(t, err)
	require.Equal(t, result.Plan.ClientNpv, evaluation.ClientNpv)
	require.Equal(t, pb.Tone_TONE_BAD, evaluation.Verdict.Tone)
	require.NotContains(t, evaluation.Verdict.String(), "proven")

	doubted := vouched(t, instance, result)
	require.Equal(t, pb.Status_STATUS_NO_PLAN_FOUND, doubted.Status)
	require.Nil(t, doubted.Plan)
	require.False(t, doubted.ClosestPlan.ResponseProven)
}

func TestAnEditedPaymentLosesTheProof(t *testing.T) {
	instance := parseInstance(t, shed)
	result := optimum(t, instance)
	amount := result.Plan.Payments[0].Amount
	result.Plan.Payments[0].Amount++
	doubted := vouched(t, instance, result)
	require.Equal(t, pb.Status_STATUS_FEASIBLE, doubted.Status)
	require.Equal(t, amount, doubted.Plan.Payments[0].Amount)
}

func TestAnotherCalendarRenewsTheDatesAndKeepsTheProof(t *testing.T) {
	instance := twoBlocks(t)
	result := optimum(t, instance)
	instance.Calendar.StartDate = "2028-05-01"
	requireSameResult(t, optimum(t, instance), vouched(t, instance, result))
	require.Contains(t, result.Plan.FinishDate, "2027", "the caller's result is left alone")
}

func TestWritingOutTheDefaultBasisChangesNothing(t *testing.T) {
	unset := parseInstance(t, shed)
	written := proto.CloneOf(unset)
	written.Terms.Basis = pb.PaymentBasis_PAYMENT_BASIS_EARNED_VALUE
	result := optimum(t, unset)
	require.Same(t, result, vouched(t, written, result))
}

func TestAResultWithNothingToChooseIsNotCalledBest(t *testing.T) {
	for _, instance := range everyField(t)[1:3] {
		require.NotRegexp(t, `(?i)\bbest\b`, optimum(t, instance).Verdict.String())
	}
	lumpSum := parseInstance(t, shed)
	lumpSum.Terms.Payments = 1
	require.NotRegexp(t, `(?i)\bbest\b`, optimum(t, lumpSum).Verdict.String())
}
