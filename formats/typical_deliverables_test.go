package formats_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/paysched/paysched/formats"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver"
)

// phased is a chain of packages P1, P2, …, each with two activities of a duration and a value of 500.
func phased(durations ...int) string {
	var packages, activities []string
	link := ""
	for i, duration := range durations {
		packages = append(packages, fmt.Sprintf(`{"id": "P%d"}`, i+1))
		for _, half := range []string{"a", "b"} {
			id := fmt.Sprint(i+1, half)
			activities = append(activities, fmt.Sprintf(`{"id": %q, "package": "P%d", "earnedValue": 500, "modes": [{"duration": %d, "cost": 400}], "predecessors": [%s]}`,
				id, i+1, duration, link))
			link = fmt.Sprintf(`{"activity": %q}`, id)
		}
	}
	return fmt.Sprintf(`{"packages": [%s], "activities": [%s]}`, strings.Join(packages, ","), strings.Join(activities, ","))
}

var tenPhases = phased(15, 15, 15, 15, 15, 15, 15, 15, 15, 15)

func typicalStages(payments int32) *pb.ContractTerms {
	terms := typical(payments)
	terms.Basis = pb.PaymentBasis_PAYMENT_BASIS_DELIVERABLES
	return terms
}

// firstPlan is what a search has after one attempt, by which the preset has judged its rules.
func firstPlan(t *testing.T, instance *pb.Instance) *pb.Plan {
	t.Helper()
	result, err := solver.Solve(t.Context(), instance, &pb.SolveOptions{Threads: 1, Budget: &pb.Budget{Iterations: new(int32(1))}})
	require.NoError(t, err)
	return result.GetPlan()
}

func TestTypicalStagesHaveTheUsualShapeAndNamePackages(t *testing.T) {
	response := imported(t, tenPhases, typicalStages(4))
	terms := response.GetInstance().GetTerms()
	assert.Empty(t, warnings(response))
	assert.Equal(t, []float64{625, 3500, 2000}, []float64{terms.GetMinPayment(), terms.GetMaxPayment(), terms.GetMaxFinalPayment()})
	assert.Equal(t, []int32{20, 150}, []int32{terms.GetMinPaymentGap(), terms.GetMaxPaymentGap()})
	assert.Len(t, terms.GetPayableDeliverables().GetPackages(), 10)
	assert.Empty(t, terms.GetPayableDeliverables().GetActivities())
	result, err := solver.Solve(t.Context(), response.GetInstance(), &pb.SolveOptions{Threads: 1})
	require.NoError(t, err)
	assert.Equal(t, pb.Status_STATUS_OPTIMAL, result.GetStatus())
}

func TestTypicalStagesGiveWayOnlyWhereTheyMust(t *testing.T) {
	// Nothing is complete for 200 periods, of 670.
	slowStart := phased(200, 15, 15, 15, 15, 15, 15, 15, 15, 15)
	response := imported(t, slowStart, typicalStages(8))
	assert.Equal(t, map[string]int{"loosened_max_gap": 1}, warnings(response))
	assert.InDelta(t, 205, response.GetInstance().GetTerms().GetMaxPaymentGap(), 5)
	assert.NotNil(t, firstPlan(t, response.GetInstance()))

	own := typicalStages(8)
	own.MaxGap = "100"
	response = imported(t, slowStart, own)
	assert.EqualValues(t, 100, response.GetInstance().GetTerms().GetMaxPaymentGap())
	assert.Nil(t, firstPlan(t, response.GetInstance()))

	response = imported(t, phased(30, 30), typicalStages(9))
	assert.Contains(t, warnings(response), "fewer_payments")
	assert.NotNil(t, firstPlan(t, response.GetInstance()))
}

func TestPayAtLimitsWhatStagesName(t *testing.T) {
	payAt := func(names ...string) *pb.ContractTerms {
		return &pb.ContractTerms{Basis: pb.PaymentBasis_PAYMENT_BASIS_DELIVERABLES, Payments: new(int32(2)), PayAt: names}
	}
	assert.EqualExportedValues(t, &pb.Deliverables{Packages: []string{"P1", "P2"}, Activities: []string{"1a"}},
		termsOf(t, phased(5, 5), payAt("P1", "1a", "packages")).GetPayableDeliverables())
	assert.Nil(t, termsOf(t, phased(5, 5), payAt("all")).GetPayableDeliverables())
	assert.Contains(t, refusal(t, phased(5, 5), payAt("P9")), `"P9" is not`)
	assert.Contains(t, refusal(t, phased(5, 5), payAt("milestones")), "no milestones")
	assert.Contains(t, refusal(t, chain, payAt("packages")), "no work breakdown")
	assert.Contains(t, refusal(t, chain, &pb.ContractTerms{PayAt: []string{"packages"}}), "--basis deliverables")
}

func TestAProposalTakesATypicalTermOnlyWhereNoneIsGiven(t *testing.T) {
	own := edited(t, tenPhases, `{"packages"`, `{"terms": {"payments": 5, "paymentRatio": 0.9, "discountRate": 0.0001, "deadline": 330,
		"clientReturn": 20000, "maxPayment": 4000, "basis": "PAYMENT_BASIS_STAGES"}, "packages"`)
	response := imported(t, own, &pb.ContractTerms{ForProposal: true, PaymentDelay: "7d"})
	terms := response.GetInstance().GetTerms()
	assert.Equal(t, []float64{0.9, 0.0001, 4000}, []float64{terms.GetPaymentRatio(), terms.GetDiscountRate(), terms.GetMaxPayment()}, "the file's")
	assert.Equal(t, []int32{5, 5}, []int32{terms.GetPayments(), terms.GetPaymentDelay()})
	assert.Equal(t, []float64{0.5, 2000, 5}, []float64{terms.GetDefectsShare(), terms.GetMaxFinalPayment(), terms.GetDamagesPerPeriod()}, "typical")
	assert.NotContains(t, notes(response), "default.client_return")

	guessed := notes(imported(t, "ID,Duration,Cost\nA,50,600\nB,90,400", &pb.ContractTerms{ForProposal: true}))
	assert.Contains(t, guessed, "default.markup")
	assert.Contains(t, guessed, "default.client_return")
}

func TestAProposalKeepsADraftAndStillHasRulesForStages(t *testing.T) {
	terms := termsOf(t, tenPhases, &pb.ContractTerms{ForProposal: true, Milestones: []*pb.DraftPayment{{Packages: []string{"P5"}, Amount: "40%"}}})
	assert.Len(t, terms.GetMilestones(), 1)
	assert.EqualValues(t, 8, terms.GetPayments())
	assert.InDelta(t, 3500, terms.GetMaxPayment(), 0)
}

func TestAFileWithoutCostsGetsItsAdviceOnDeliverablesToo(t *testing.T) {
	for _, terms := range []*pb.ContractTerms{{ForProposal: true}, typicalStages(3)} {
		assert.Contains(t, warnings(imported(t, "ID,Duration,Predecessors\nA,30,\nB,10,A", terms)), "no_costs")
	}
}

func TestFittingRulesStopsWithItsCall(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := solver.FitRules(ctx, imported(t, tenPhases, typicalStages(4)).GetInstance(), "max_payment_gap")
	require.ErrorIs(t, err, context.Canceled)
	_, err = formats.ImportContext(ctx, request(tenPhases, typicalStages(4)))
	require.ErrorIs(t, err, context.Canceled)
}
