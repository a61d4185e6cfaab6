package solver_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver"
	"github.com/paysched/paysched/solver/internal/reference"
)

var stageRules = []string{"min_payment", "max_payment", "max_final_payment", "min_payment_gap", "max_payment_gap", "payable_deliverables"}

// fittedAndSolved returns the terms that the rules gave way to, under which a search finds a plan.
func fittedAndSolved(t *testing.T, instance *pb.Instance, loose ...string) *pb.Terms {
	t.Helper()
	fitted, err := solver.FitRules(t.Context(), instance, loose...)
	require.NoError(t, err)
	instance = proto.CloneOf(instance)
	instance.Terms = fitted.Terms
	search, err := solver.NewSearch(instance, &pb.SolveOptions{Budget: &pb.Budget{TimeLimit: noHurry}})
	require.NoError(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	result, err := search.Run(ctx, func(*pb.Progress) { cancel() })
	require.NoError(t, err)
	require.NoError(t, reference.Check(instance, result.Plan))
	return fitted.Terms
}

func TestRulesThatStagesCanKeepStayAndSmallActivitiesAreNotNamed(t *testing.T) {
	t.Parallel()
	instance := tendered(t)
	terms := fittedAndSolved(t, instance, stageRules...)
	require.Len(t, terms.PayableDeliverables.Packages, len(instance.Packages))
	require.NotContains(t, terms.PayableDeliverables.Activities, "survey")
	terms.PayableDeliverables = nil
	require.True(t, proto.Equal(instance.Terms, terms))
}

func TestOnlyTheRuleThatStagesCannotKeepGivesWay(t *testing.T) {
	t.Parallel()
	instance := tendered(t)
	instance.Terms.MaxPaymentGap = new(int32(10))
	terms := fittedAndSolved(t, instance, "max_payment_gap")
	require.Greater(t, terms.GetMaxPaymentGap(), int32(10))
	require.Less(t, terms.GetMaxPaymentGap(), tendered(t).Terms.GetMaxPaymentGap())
	terms.MaxPaymentGap = instance.Terms.MaxPaymentGap
	require.True(t, proto.Equal(instance.Terms, terms))
}
