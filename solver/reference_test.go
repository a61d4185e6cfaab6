package solver_test

import (
	"fmt"
	"math"
	"os"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver"
	"github.com/paysched/paysched/solver/internal/reference"
)

// forSmallGames runs a check on seeded instances that enumeration can solve.
// PAYSCHED_TEST_SEEDS multiplies their number, for a longer hunt.
func forSmallGames(t *testing.T, check func(t *testing.T, instance *pb.Instance, game *reference.Game)) {
	t.Parallel()
	factor, err := strconv.ParseInt(os.Getenv("PAYSCHED_TEST_SEEDS"), 10, 64)
	if err != nil {
		factor = 1
	}
	for seed := range 400 * factor {
		instance := reference.Tiny(seed)
		if seed%100 < 2 {
			instance = reference.Small(seed)
		}
		t.Run(fmt.Sprint(seed), func(t *testing.T) { check(t, instance, reference.Play(instance)) })
	}
}

func tolerance(instance *pb.Instance) float64 {
	price := 1.0
	for _, a := range instance.Activities {
		price += a.EarnedValue
	}
	return 1e-8 * price
}

func TestResponsesEqualEnumeration(t *testing.T) {
	forSmallGames(t, func(t *testing.T, instance *pb.Instance, game *reference.Game) {
		for _, want := range game.Outcomes {
			result, err := solver.Respond(t.Context(), &pb.RespondRequest{Instance: instance, PaymentEvents: want.Events, Threads: 1})
			require.NoError(t, err)
			require.NoError(t, reference.CheckResponse(instance, result.Plan))
			require.True(t, result.Plan.ResponseProven)
			require.InDelta(t, want.Contractor, result.Plan.ContractorNpv, tolerance(instance), want.Events)
			require.InDelta(t, want.Client, result.Plan.ClientNpv, tolerance(instance), want.Events)
		}
	})
}

func TestAResponseWithNoTimeIsFeasibleAndItsBoundHolds(t *testing.T) {
	forSmallGames(t, func(t *testing.T, instance *pb.Instance, game *reference.Game) {
		for _, want := range game.Outcomes {
			result, err := solver.Respond(t.Context(), &pb.RespondRequest{Instance: instance, PaymentEvents: want.Events, TimeLimit: durationpb.New(0)})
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

func requireSolves(t *testing.T, instance *pb.Instance, game *reference.Game, result *pb.Result) {
	t.Helper()
	require.Equal(t, game.Status(), result.Status)
	require.Equal(t, pb.StopReason_STOP_REASON_PROVEN, result.StopReason)
	switch result.Status {
	case pb.Status_STATUS_DEADLINE_INFEASIBLE:
		require.Equal(t, reference.Fastest(instance), result.GetFastestDuration())
	case pb.Status_STATUS_FLOOR_INFEASIBLE:
		require.NotNil(t, result.HighestContractorNpv)
		require.LessOrEqual(t, result.GetHighestContractorNpv(), game.HighestContractor()+tolerance(instance))
	default:
		best, _ := game.Best()
		require.NoError(t, reference.Check(instance, result.Plan))
		require.True(t, result.Plan.ResponseProven)
		require.InDelta(t, best.Client, result.Plan.ClientNpv, tolerance(instance))
		require.InDelta(t, game.Respond(reference.PaymentEvents(result.Plan)).Contractor, result.Plan.ContractorNpv, tolerance(instance))
	}
}

// A search is stopped and restored after every iteration, which also makes it
// report its bound at every stage.
func TestEveryBoundAndPlanOnTheWayIsValid(t *testing.T) {
	forSmallGames(t, func(t *testing.T, instance *pb.Instance, game *reference.Game) {
		optimum := math.Inf(-1)
		if best, found := game.Best(); found {
			optimum = best.Client
		}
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
				require.InDelta(t, game.Respond(reference.PaymentEvents(progress.Plan)).Client, progress.GetClientNpv(), tolerance(instance))
			})
			require.NoError(t, err)
			require.LessOrEqual(t, result.Iterations, budget)
			requireBound(result.ClientBound)
			if result.StopReason == pb.StopReason_STOP_REASON_PROVEN {
				requireSolves(t, instance, game, result)
				return
			}
			require.Equal(t, pb.StopReason_STOP_REASON_ITERATION_LIMIT, result.StopReason)
			require.NotNil(t, result.ClientBound)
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
		require.Equal(t, game.Status(), frontier.Status)
		want := game.Frontier()
		require.Len(t, frontier.Plans, len(want))
		for i, plan := range frontier.Plans {
			require.NoError(t, reference.Check(instance, plan))
			require.InDelta(t, want[i].Client, plan.ClientNpv, tolerance(instance))
			require.InDelta(t, want[i].Contractor, plan.ContractorNpv, tolerance(instance))
		}
	})
}

func TestPaperAlgorithmsReportTheTrueResponse(t *testing.T) {
	forSmallGames(t, func(t *testing.T, instance *pb.Instance, game *reference.Game) {
		algorithm := pb.Algorithm_ALGORITHM_TABU + pb.Algorithm(len(instance.Activities)%3)
		result, err := solver.Solve(t.Context(), instance, &pb.SolveOptions{Algorithm: algorithm, Budget: &pb.Budget{Iterations: new(int32(1))}})
		require.NoError(t, err)
		require.NotContains(t, []pb.Status{pb.Status_STATUS_OPTIMAL, pb.Status_STATUS_FLOOR_INFEASIBLE}, result.Status)
		if result.Plan == nil {
			require.Nil(t, result.TrueResponse)
			return
		}
		require.NoError(t, reference.Check(instance, result.Plan))
		require.NoError(t, reference.CheckResponse(instance, result.TrueResponse))
		require.InDelta(t, game.Respond(reference.PaymentEvents(result.Plan)).Client, result.TrueResponse.ClientNpv, tolerance(instance))
	})
}
