package solver_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver"
)

func shedPlan(t *testing.T, instance *pb.Instance) *pb.Plan {
	result, err := solver.Respond(t.Context(), &pb.RespondRequest{Instance: instance, PaymentEvents: []string{"pour.finish"}})
	require.NoError(t, err)
	return result.Plan
}

func TestEvaluateGivesTheCashFlowWithDates(t *testing.T) {
	instance := parseInstance(t, shed)
	instance.Calendar = &pb.Calendar{StartDate: "2027-01-02", Holidays: []string{"2027-01-06"}} // a Saturday
	plan := shedPlan(t, instance)
	require.Equal(t, []string{"2027-01-04", "2027-01-05"}, []string{plan.Activities[0].StartDate, plan.Activities[0].FinishDate})
	require.Equal(t, []string{"2027-01-07", "2027-01-11"}, []string{plan.Activities[1].StartDate, plan.Activities[1].FinishDate})
	require.Equal(t, "2027-01-11", plan.Payments[0].Date)

	evaluation, err := solver.Evaluate(instance, plan)
	require.NoError(t, err)
	require.Empty(t, evaluation.Violations)
	require.Equal(t, plan.ClientNpv, evaluation.ClientNpv)
	require.InDelta(t, 0.9*37, evaluation.Payments[0].Amount, 1e-12)
	require.InDelta(t, 20, evaluation.PeakFunding, 1e-12) // all of dig and half of pour, before any payment
	last := evaluation.CashFlow[len(evaluation.CashFlow)-1]
	require.InDelta(t, 77-60, last.ContractorBalance, 1e-12)
	require.InDelta(t, 120-77, last.ClientBalance, 1e-12)
}

func TestEvaluateListsEachBrokenRule(t *testing.T) {
	for cause, edit := range map[string]func(*pb.Instance, *pb.Plan){
		"after the deadline":       func(i *pb.Instance, _ *pb.Plan) { i.Terms.Deadline = 9 },
		"below its floor":          func(i *pb.Instance, _ *pb.Plan) { i.Terms.ContractorFloor = new(50.0) },
		"is not payable":           func(i *pb.Instance, _ *pb.Plan) { i.Terms.PayableEvents = []string{"dig.finish"} },
		"must be at least 1":       func(i *pb.Instance, _ *pb.Plan) { i.Activities[1].Predecessors[0].Lag = 1 },
		"takes 4 periods":          func(_ *pb.Instance, p *pb.Plan) { p.Activities[2].Mode = 2 },
		"at time 1, not 0":         func(_ *pb.Instance, p *pb.Plan) { p.Events[0].Time = 1 },
		"carries no payment":       func(_ *pb.Instance, p *pb.Plan) { p.Payments[1].Event = "dig.finish" },
		"more than one payment":    func(_ *pb.Instance, p *pb.Plan) { p.Payments[0].Event = "end" },
		"but the terms call for 2": func(_ *pb.Instance, p *pb.Plan) { p.Payments = p.Payments[1:] },
	} {
		instance := parseInstance(t, shed)
		plan := shedPlan(t, instance)
		edit(instance, plan)
		evaluation, err := solver.Evaluate(instance, plan)
		require.NoError(t, err)
		require.Contains(t, strings.Join(evaluation.Violations, "\n"), cause)
	}
}

func TestAPlanThatCannotBeValuedIsBadInput(t *testing.T) {
	instance := parseInstance(t, shed)
	plan := shedPlan(t, instance)
	plan.Events, plan.Activities[0].Mode = plan.Events[1:], 2
	_, err := solver.Evaluate(instance, plan)
	faults := violations(t, err)
	require.Contains(t, faults["plan.events"], `"start" has no time`)
	require.Contains(t, faults["plan.activities[0].mode"], "no mode 2")
}
