package solver_test

import (
	"cmp"
	"testing"

	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/generate"
	"github.com/paysched/paysched/solver"
	"github.com/paysched/paysched/solver/internal/reference"
)

// shortMonths gives a game's few periods more than one month end: one day a week is worked.
func shortMonths(instance *pb.Instance) (monthEnds []int32) {
	instance.Calendar = &pb.Calendar{StartDate: "2027-01-25", WorkingWeekdays: []int32{1}}
	return []int32{1, 5, 10, 14, 19, 23, 27, 32, 36, 40} // Mondays, from the last of January on
}

func under(instance *pb.Instance, terms *pb.Terms) *pb.Instance {
	other := proto.CloneOf(instance)
	other.Terms = proto.CloneOf(terms)
	return other
}

// parOf is the contractor's NPV under monthly payment.
func parOf(instance *pb.Instance, monthEnds []int32) float64 {
	monthly := proto.CloneOf(instance)
	terms := monthly.Terms
	if terms.Basis, terms.Milestones = pb.PaymentBasis_PAYMENT_BASIS_MEASURED_WORK, nil; instance.Activities[0].StartEvent != "" {
		terms.Basis = pb.PaymentBasis_PAYMENT_BASIS_COMPLETED_WORK
	}
	if len(terms.ValuationTimes) == 0 {
		terms.ValuationTimes = monthEnds
	}
	return reference.Play(monthly).Outcomes[0].Contractor
}

// atPrice scales all that the client pays, and the rules on its size.
func atPrice(instance *pb.Instance, price float64) *pb.Instance {
	factor := price / priceOf(instance)
	instance = proto.CloneOf(instance)
	for _, a := range instance.Activities {
		a.EarnedValue *= factor
	}
	terms := instance.Terms
	for _, m := range terms.Milestones {
		m.Amount *= factor
	}
	for _, sum := range []*float64{&terms.DamagesPerPeriod, &terms.BonusPerPeriod, terms.DamagesCap, terms.MinPayment, terms.MaxPayment, terms.MaxFinalPayment} {
		if sum != nil {
			*sum *= factor
		}
	}
	return instance
}

// requireBreakEven lets the contractor respond afresh, by enumeration, at the break-even price.
func requireBreakEven(t *testing.T, instance *pb.Instance, plan *pb.Plan, par float64) {
	t.Helper()
	even := plan.BreakEven
	if even == nil {
		// Only damages, or a par that no price above 0 comes down to, leave a plan without one.
		evaluation, err := solver.Evaluate(instance, plan)
		require.NoError(t, err)
		hopeless := min(par, plan.ContractorNpv)+evaluation.PresentCost <= 1e-6
		require.True(t, hopeless || priceOf(instance) == 0 || instance.Terms.DamagesPerPeriod > 0)
		return
	}
	repriced := atPrice(instance, even.Price)
	want, within := reference.Play(repriced).RespondTo(plan), tolerance(instance)+tolerance(repriced)
	require.True(t, even.ResponseProven)
	require.InDelta(t, par, want.Contractor, within)
	require.InDelta(t, want.Client, even.ClientNpv, within)
	if want.Passes == want.MayPass {
		require.Equal(t, want.Passes, len(even.RuleMisses) == 0, even.RuleMisses)
	}
}

func compared(t *testing.T, request *pb.CompareRequest) (*pb.Comparison, map[pb.ComparisonKind]*pb.ComparisonRow) {
	t.Helper()
	if request.Options == nil {
		request.Options = &pb.SolveOptions{Threads: 2, Budget: &pb.Budget{Iterations: new(int32(1e6)), TimeLimit: noHurry}}
	}
	comparison, err := solver.Compare(t.Context(), request)
	require.NoError(t, err)
	rows := map[pb.ComparisonKind]*pb.ComparisonRow{}
	for _, row := range comparison.Rows {
		rows[row.Kind] = row
	}
	return comparison, rows
}

const (
	draftRow    = pb.ComparisonKind_COMPARISON_KIND_DRAFT
	bestRow     = pb.ComparisonKind_COMPARISON_KIND_BEST_AT_FIXED_PRICE
	repricedRow = pb.ComparisonKind_COMPARISON_KIND_BEST_REPRICED
)

func requireComparison(t *testing.T, instance *pb.Instance, game *reference.Game) {
	monthEnds := shortMonths(instance)
	comparison, rows := compared(t, &pb.CompareRequest{Instance: instance})
	require.InDelta(t, priceOf(instance), comparison.ContractPrice, 1e-12)
	require.Equal(t, len(instance.Terms.Milestones) > 0, rows[draftRow] != nil)
	if len(game.Outcomes) == 0 {
		require.Zero(t, comparison.Winner)
		return
	}
	par := parOf(instance, monthEnds)
	for _, row := range comparison.Rows {
		way, result := under(instance, row.Terms), row.Result
		require.Equal(t, fingerprint(t, way), result.InstanceFingerprint)
		requireSameContract(t, instance.Terms, row.Terms)
		game := reference.Play(way)
		if row.Kind == bestRow && len(row.Terms.Milestones) == 0 {
			requireSolves(t, way, game, result)
		}
		plan := result.Plan
		if plan == nil {
			require.GreaterOrEqual(t, row.Kind, bestRow)
			require.Equal(t, game.Status(), result.Status)
			plan = result.ClosestPlan
		}
		requireResponse(t, way, game, plan)
		requireBreakEven(t, way, plan, par)
	}
	requireWinner(t, instance, comparison, rows[comparison.Winner])
	if len(instance.Terms.ValuationTimes) == 0 { // a frontier would take its par at month ends
		requireBestOfTheFrontier(t, under(instance, rows[bestRow].Terms), rows[repricedRow].Result.Plan)
	}
	if draft, best := rows[draftRow].GetResult().GetPlan(), rows[bestRow].Result.Plan; draft != nil && best != nil && len(draft.RuleMisses) == 0 {
		require.GreaterOrEqual(t, max(best.ClientNpv-draft.ClientNpv, best.ContractorNpv-draft.ContractorNpv), -tolerance(instance))
	}
}

func TestEveryRowOfAComparisonEqualsEnumeration(t *testing.T) {
	forSomeSmallGames(t, 70, requireComparison)
}

// On this game the schedule of the contract price is far from the response at the other.
func TestTheContractorRespondsAfreshAtItsBreakEvenPrice(t *testing.T) {
	instance := reference.TinyContract(128)
	requireComparison(t, instance, reference.Play(instance))
}

// requireSameContract allows the terms to differ only in how payments fall due. Valuations are
// free of the rules on size and spacing.
func requireSameContract(t *testing.T, want, got *pb.Terms) {
	t.Helper()
	want = proto.CloneOf(want)
	want.Basis, want.Payments, want.Milestones, want.ValuationTimes = got.Basis, got.Payments, got.Milestones, got.ValuationTimes
	if len(got.ValuationTimes) > 0 {
		want.MinPayment, want.MaxPayment, want.MaxFinalPayment, want.MinPaymentGap, want.MaxPaymentGap = nil, nil, nil, nil, nil
	}
	require.True(t, proto.Equal(want, got), "want %v\ngot  %v", want, got)
}

func passesAtBreakEven(plan *pb.Plan) bool {
	return plan.GetBreakEven() != nil && len(plan.BreakEven.RuleMisses) == 0
}

func requireWinner(t *testing.T, instance *pb.Instance, comparison *pb.Comparison, winner *pb.ComparisonRow) {
	t.Helper()
	for _, row := range comparison.Rows {
		if plan := row.Result.Plan; passesAtBreakEven(plan) {
			require.NotNil(t, winner)
			require.GreaterOrEqual(t, winner.Result.Plan.BreakEven.ClientNpv, plan.BreakEven.ClientNpv-1e-6, row.Kind)
		}
	}
	if winner == nil {
		require.Nil(t, comparison.Contract)
		return
	}
	even := winner.Result.Plan.BreakEven
	require.Contains(t, comparison.Conclusion, "certain durations")
	require.NoError(t, reference.Check(comparison.Contract, comparison.Result.Plan))
	require.InDelta(t, even.Price, priceOf(comparison.Contract), tolerance(instance))
	require.InDelta(t, even.ClientNpv, comparison.Result.Plan.ClientNpv, tolerance(instance))
	vouched, err := solver.Vouch(comparison.Contract, comparison.Result)
	require.NoError(t, err)
	require.Same(t, comparison.Result, vouched)
}

// requireBestOfTheFrontier leaves out a floor, which would thin the frontier at the wrong price.
func requireBestOfTheFrontier(t *testing.T, instance *pb.Instance, best *pb.Plan) {
	t.Helper()
	if instance.Terms.ContractorFloor != nil || len(instance.Terms.Milestones) > 0 || reference.Play(instance).Open() {
		return
	}
	frontier, err := solver.Frontier(t.Context(), instance, &pb.SolveOptions{Threads: 1})
	require.NoError(t, err)
	for _, plan := range frontier.Plans {
		if passesAtBreakEven(plan) {
			require.True(t, passesAtBreakEven(best))
			require.GreaterOrEqual(t, best.BreakEven.ClientNpv, plan.BreakEven.ClientNpv-1e-6)
		}
	}
}

func TestNoRowWinsWhereBreakEvenPricesLeaveTheContractorBelowItsFloor(t *testing.T) {
	comparison, _ := compared(t, &pb.CompareRequest{Instance: paperExample(t), Options: &pb.SolveOptions{Budget: iterations(50)}})
	require.Zero(t, comparison.Winner)
	require.Contains(t, comparison.Conclusion, "51.55 of “Monthly, completed work”, which is below its floor of 65.00")
	for _, row := range comparison.Rows {
		misses := cmp.Or(row.Result.Plan, row.Result.ClosestPlan).BreakEven.RuleMisses
		require.Len(t, misses, 1)
		require.InDelta(t, 51.55, misses[0].Actual, 0.005)
	}
}

// With no iterations of its own, a comparison has only what it starts from.
func TestAComparisonStartsFromTheRunAndTheDraft(t *testing.T) {
	t.Parallel()
	for _, basis := range []pb.PaymentBasis{pb.PaymentBasis_PAYMENT_BASIS_STAGES, pb.PaymentBasis_PAYMENT_BASIS_DELIVERABLES} {
		instance := generated(t, generate.Project{Activities: 30, Modes: 1, Payments: 4, Periods: 120, Seed: 3})
		instance.Terms.Basis = basis
		instance.Terms.MaxFinalPayment = new(0.4 * priceOf(instance))
		run, err := solver.Solve(t.Context(), instance, &pb.SolveOptions{Threads: 1, Budget: iterations(2)})
		require.NoError(t, err)
		requireAsGood := func(request *pb.CompareRequest) {
			request.Options = &pb.SolveOptions{Threads: 1, Budget: iterations(0)}
			_, rows := compared(t, request)
			require.Equal(t, basis, rows[bestRow].Terms.Basis)
			require.GreaterOrEqual(t, rows[bestRow].Result.Plan.GetClientNpv(), run.Plan.ClientNpv-tolerance(instance), basis)
		}
		requireAsGood(&pb.CompareRequest{Instance: instance, Start: run.Plan})

		draft := proto.CloneOf(instance)
		draft.Terms.Basis = pb.PaymentBasis_PAYMENT_BASIS_MILESTONES
		for k, payment := range run.Plan.Payments[:3] {
			m := &pb.Milestone{Events: []string{payment.Event}}
			if len(run.Plan.Stages) > 0 {
				m = &pb.Milestone{FollowsWork: true}
				for _, id := range run.Plan.Stages[k].Activities {
					m.Events = append(m.Events, id+".finish")
				}
			}
			draft.Terms.Milestones = append(draft.Terms.Milestones, m)
		}
		requireAsGood(&pb.CompareRequest{Instance: draft})
	}
}

func TestAWrongStartIsRefusedByItsField(t *testing.T) {
	start := &pb.Plan{Payments: []*pb.Payment{{Event: "nowhere"}}}
	_, err := solver.Compare(t.Context(), &pb.CompareRequest{Instance: paperExample(t), Start: start})
	require.Contains(t, violations(t, err)["start.payments[0].event"], "nowhere")
}

func TestAFrontiersBreakEvenPricesBringTheContractorToPar(t *testing.T) {
	forSomeSmallGames(t, 80, func(t *testing.T, instance *pb.Instance, _ *reference.Game) {
		monthEnds := shortMonths(instance)
		frontier, err := solver.Frontier(t.Context(), instance, &pb.SolveOptions{Threads: 1})
		require.NoError(t, err)
		for _, plan := range frontier.Plans {
			requireBreakEven(t, instance, plan, parOf(instance, monthEnds))
		}
	})
}
