package solver_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver"
	"github.com/paysched/paysched/solver/internal/reference"
)

func TestResponsesEqualEnumeration(t *testing.T) {
	forSmallGames(t, func(t *testing.T, instance *pb.Instance, game *reference.Game) {
		for _, want := range someOutcomes(game) {
			result, err := solver.Respond(t.Context(), &pb.RespondRequest{Instance: instance, PaymentEvents: want.Events, Stages: want.Stages, Threads: 1})
			require.NoError(t, err)
			requireResponse(t, instance, game, result.Plan)
			require.Subset(t, reference.PaymentEvents(result.Plan), want.Events)
			// Only rounding may separate a bound from the truth, not the tolerance for ties.
			require.GreaterOrEqual(t, result.Plan.GetContractorBound(), want.Highest-1e-3*tolerance(instance), want.Events)

			evaluation, err := solver.Evaluate(instance, result.Plan)
			require.NoError(t, err)
			require.NoError(t, reference.CheckEvaluation(instance, evaluation))
			require.Len(t, evaluation.Violations, len(result.Plan.RuleMisses))
		}
	})
}

func TestAResponseWithNoTimeIsFeasibleAndItsBoundHolds(t *testing.T) {
	forSmallGames(t, func(t *testing.T, instance *pb.Instance, game *reference.Game) {
		for _, want := range someOutcomes(game) {
			result, err := solver.Respond(t.Context(), &pb.RespondRequest{Instance: instance, PaymentEvents: want.Events, Stages: want.Stages, TimeLimit: durationpb.New(0)})
			require.NoError(t, err)
			if result.Plan == nil { // even the fastest schedule can take a search
				require.Equal(t, pb.Status_STATUS_NO_PLAN_FOUND, result.Status)
				continue
			}
			require.NoError(t, reference.CheckResponse(instance, result.Plan))
			require.GreaterOrEqual(t, result.Plan.GetContractorBound(), want.Contractor-tolerance(instance))
		}
	})
}

func TestAutoProvesWhatEnumerationFinds(t *testing.T) {
	forSmallGames(t, func(t *testing.T, instance *pb.Instance, game *reference.Game) {
		result, err := solver.Solve(t.Context(), instance, &pb.SolveOptions{Threads: 2})
		require.NoError(t, err)
		requireSolves(t, instance, game, result)
	})
}

// A search is stopped and restored after every iteration, which also makes it
// report its bound at every stage.
func TestEveryBoundAndPlanOnTheWayIsValid(t *testing.T) {
	forSmallGames(t, func(t *testing.T, instance *pb.Instance, game *reference.Game) {
		optimum := optimumOf(game)
		requireBound := func(bound *float64) {
			if bound != nil {
				require.GreaterOrEqual(t, *bound, optimum-tolerance(instance))
			}
		}
		var checkpoint []byte
		for budget := int32(1); ; budget++ {
			require.Less(t, int(budget), 4*len(game.Outcomes)+20, "the proof makes no headway")
			search, err := solver.RestoreSearch(instance, &pb.SolveOptions{Threads: 1, Budget: &pb.Budget{Iterations: &budget}}, checkpoint)
			require.NoError(t, err)
			result, err := search.Run(t.Context(), func(progress *pb.Progress) {
				requireBound(progress.ClientBound)
				require.NoError(t, reference.Check(instance, progress.Plan))
				require.InDelta(t, game.RespondTo(progress.Plan).Client, progress.GetClientNpv(), tolerance(instance))
			})
			require.NoError(t, err)
			require.LessOrEqual(t, result.Iterations, budget)
			requireBound(result.ClientBound)
			if result.StopReason == pb.StopReason_STOP_REASON_PROVEN {
				requireSolves(t, instance, game, result)
				return
			}
			require.Equal(t, pb.StopReason_STOP_REASON_ITERATION_LIMIT, result.StopReason)
			if instance.Terms.Basis != pb.PaymentBasis_PAYMENT_BASIS_DELIVERABLES {
				require.NotNil(t, result.ClientBound)
			}
			checkpoint, err = search.Checkpoint()
			require.NoError(t, err)
		}
	})
}

func TestFrontierEqualsEnumeration(t *testing.T) {
	forSmallGames(t, func(t *testing.T, instance *pb.Instance, game *reference.Game) {
		frontier, err := solver.Frontier(t.Context(), instance, &pb.SolveOptions{Threads: 2})
		require.NoError(t, err)
		require.True(t, frontier.Complete)
		for _, plan := range frontier.Plans {
			require.NoError(t, reference.Check(instance, plan))
			requireResponse(t, instance, game, plan)
		}
		want := game.Frontier()
		for _, outcome := range want {
			require.True(t, slices.ContainsFunc(frontier.Plans, func(plan *pb.Plan) bool {
				return min(plan.ClientNpv-outcome.Client, plan.ContractorNpv-outcome.Contractor) >= -tolerance(instance)
			}), "no plan is as good as %v", outcome)
		}
		if game.Open() {
			return
		}
		require.Equal(t, game.Status(), frontier.Status)
		require.Len(t, frontier.Plans, len(want))
		for i, plan := range frontier.Plans {
			require.InDelta(t, want[i].Client, plan.ClientNpv, tolerance(instance))
		}
	})
}

func TestPaperAlgorithmsReportTheTrueResponse(t *testing.T) {
	forSmallGames(t, func(t *testing.T, instance *pb.Instance, game *reference.Game) {
		algorithm := pb.Algorithm_ALGORITHM_TABU + pb.Algorithm(len(instance.Activities)%3)
		result, err := solver.Solve(t.Context(), instance, &pb.SolveOptions{Algorithm: algorithm, Budget: &pb.Budget{Iterations: new(int32(1))}})
		if instance.Terms.Basis > pb.PaymentBasis_PAYMENT_BASIS_EARNED_VALUE {
			require.Contains(t, violations(t, err)["options.algorithm"], "earned value")
			return
		}
		require.NoError(t, err)
		require.NotContains(t, []pb.Status{pb.Status_STATUS_OPTIMAL, pb.Status_STATUS_FLOOR_INFEASIBLE, pb.Status_STATUS_RULES_INFEASIBLE}, result.Status)
		if result.Plan == nil {
			require.Nil(t, result.TrueResponse)
			return
		}
		require.NoError(t, reference.Check(instance, result.Plan))
		require.ElementsMatch(t, reference.PaymentEvents(result.Plan), reference.PaymentEvents(result.TrueResponse))
		requireResponse(t, instance, game, result.TrueResponse)
	})
}

// With this many payment sets the proof no longer runs straight through, but takes turns
// with the tabu search.
func TestLongGamesAreProvenWithValidBounds(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	for seed := range seeds(2) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			instance := reference.Long(seed)
			game := reference.Play(instance)
			require.Greater(t, len(game.Outcomes), 200_000)
			least := optimumOf(game) - tolerance(instance)
			var checkpoint []byte
			for _, budget := range []int32{20, 2000, 1e7} {
				search, err := solver.RestoreSearch(instance, &pb.SolveOptions{Threads: 2, Budget: iterations(budget)}, checkpoint)
				require.NoError(t, err)
				result, err := search.Run(t.Context(), func(progress *pb.Progress) {
					require.NoError(t, reference.Check(instance, progress.Plan))
					require.True(t, progress.ClientBound == nil || progress.GetClientBound() >= least, "%v is below %v", progress.GetClientBound(), least)
				})
				require.NoError(t, err)
				if result.StopReason == pb.StopReason_STOP_REASON_PROVEN {
					requireSolves(t, instance, game, result)
					return
				}
				require.GreaterOrEqual(t, result.GetClientBound(), least)
				checkpoint, err = search.Checkpoint()
				require.NoError(t, err)
			}
			t.Fatal("the proof did not end")
		})
	}
}
