package solver_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

func TestTheCurveRisesToTheTotalsAndItsWidestGapIsThePeakFunding(t *testing.T) {
	t.Parallel()
	for seed := range int64(60) {
		instance, rng, paid := withOddSums(seed, pb.PaymentBasis_PAYMENT_BASIS_STAGES)
		instance.Terms.DamagesPerPeriod = 0
		instance.Terms.SpreadCosts = seed%4 == 1
		e := evaluated(t, instance, anyPlan(instance, rng, paid...))
		before, gap, ahead := &pb.CurvePoint{}, 0.0, 0.0
		for _, point := range e.Curve {
			require.GreaterOrEqual(t, point.Time, before.Time)
			require.GreaterOrEqual(t, point.Cost, before.Cost)
			require.GreaterOrEqual(t, point.WorkValue, before.WorkValue-1e-6)
			gap = max(gap, point.Cost-point.Paid)
			ahead = max(ahead, point.Paid-point.WorkValue)
			before = point
		}
		require.InDeltaSlice(t,
			[]float64{e.ContractPrice, e.ContractPrice, e.TotalCost, e.PeakFunding, e.Exposure},
			[]float64{before.WorkValue, before.Paid, before.Cost, gap, ahead}, 1e-6, instance.Name)
	}
}

func TestMonthsBeginOnTheirFirstWorkingDay(t *testing.T) {
	e := responded(t, parseInstance(t, house), &pb.Stage{Packages: []string{"G"}}, &pb.Stage{Packages: []string{"A"}})
	require.Len(t, e.Months, 2)
	assert.Equal(t, []any{int32(23), "2027-04-01", int32(45), "2027-05-03"}, []any{e.Months[0].Time, e.Months[0].Date, e.Months[1].Time, e.Months[1].Date})
}
