package solver_test

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver/internal/reference"
)

// seeds is a test's number of seeds. PAYSCHED_TEST_SEEDS multiplies it, for a longer hunt.
func seeds(usual int64) int64 {
	if testing.Short() {
		return (usual + 9) / 10
	}
	factor, err := strconv.ParseInt(os.Getenv("PAYSCHED_TEST_SEEDS"), 10, 64)
	if err != nil {
		return usual
	}
	return usual * factor
}

type gameCheck func(t *testing.T, instance *pb.Instance, game *reference.Game)

// forSmallGames runs a check on seeded instances that enumeration can solve.
func forSmallGames(t *testing.T, check gameCheck) { forSomeSmallGames(t, 250, check) }

// forSomeSmallGames takes so many of the paper's games, as many with a work breakdown, and twice
// as many under real contracts.
func forSomeSmallGames(t *testing.T, count int64, check gameCheck) {
	t.Parallel()
	run := func(kind string, count int64, tiny, small func(int64) *pb.Instance) {
		for seed := range seeds(count) {
			t.Run(fmt.Sprint(kind, seed), func(t *testing.T) {
				draw := tiny
				if seed%100 >= 98 {
					draw = small
				}
				instance := draw(seed)
				defer func() {
					if t.Failed() {
						t.Log(instance)
					}
				}()
				check(t, instance, reference.Play(instance))
			})
		}
	}
	run("paper", count, reference.Tiny, reference.Small)
	run("contract", 2*count, reference.TinyContract, reference.SmallContract)
	run("named", count, reference.TinyNamed, reference.SmallNamed)
}

func priceOf(instance *pb.Instance) (price float64) {
	for _, a := range instance.Activities {
		price += a.EarnedValue
	}
	return price
}

func tolerance(instance *pb.Instance) float64 { return 1e-8 * (1 + priceOf(instance)) }

// someOutcomes thins out lists of stages, of which even a tiny game has hundreds.
func someOutcomes(game *reference.Game) (some []reference.Outcome) {
	const fewLists = 12
	for i, outcome := range game.Outcomes {
		if len(outcome.Stages) == 0 || i%(1+len(game.Outcomes)/fewLists) == 0 {
			some = append(some, outcome)
		}
	}
	return some
}

// optimumOf is -Inf where no payment set is sure to pass.
func optimumOf(game *reference.Game) float64 {
	if best, found := game.Best(); found {
		return best.Client
	}
	return math.Inf(-1)
}

// requireResponse holds a plan against the contractor's true response to its payment events or stages.
func requireResponse(t *testing.T, instance *pb.Instance, game *reference.Game, plan *pb.Plan) {
	t.Helper()
	require.NoError(t, reference.CheckResponse(instance, plan))
	want := game.RespondTo(plan)
	require.True(t, plan.ResponseProven)
	require.InDelta(t, want.Contractor, plan.ContractorNpv, tolerance(instance), want.Events)
	require.InDelta(t, want.Client, plan.ClientNpv, tolerance(instance), want.Events)
}

func requireSolves(t *testing.T, instance *pb.Instance, game *reference.Game, result *pb.Result) {
	t.Helper()
	require.Equal(t, pb.StopReason_STOP_REASON_PROVEN, result.StopReason)
	if !game.Open() || result.Plan == nil {
		require.Equal(t, game.Status(), result.Status)
	}
	switch result.Status {
	case pb.Status_STATUS_DEADLINE_INFEASIBLE:
		requireExplainsDeadline(t, instance, result)
	case pb.Status_STATUS_OPTIMAL:
		require.NoError(t, reference.Check(instance, result.Plan))
		requireResponse(t, instance, game, result.Plan)
		require.GreaterOrEqual(t, result.Plan.ClientNpv, optimumOf(game)-tolerance(instance))
		require.Nil(t, result.ClosestPlan)
	default:
		require.NotNil(t, result.ClosestPlan)
		require.NotEmpty(t, result.ClosestPlan.RuleMisses)
		requireResponse(t, instance, game, result.ClosestPlan)
		if result.Status == pb.Status_STATUS_FLOOR_INFEASIBLE {
			require.NotNil(t, result.HighestContractorNpv)
			require.LessOrEqual(t, result.GetHighestContractorNpv(), game.HighestContractor()+tolerance(instance))
		}
	}
}

func requireExplainsDeadline(t *testing.T, instance *pb.Instance, result *pb.Result) {
	t.Helper()
	fastest, datesHold := reference.Fastest(instance)
	if require.Equal(t, datesHold, result.FastestDuration != nil); datesHold {
		require.Equal(t, fastest, result.GetFastestDuration())
	}
	undated, dated := proto.CloneOf(instance), []string{}
	for i, a := range undated.Activities {
		if a.EarliestStart, a.LatestStart, a.EarliestFinish, a.LatestFinish = nil, nil, nil, nil; !proto.Equal(a, instance.Activities[i]) {
			dated = append(dated, a.Id)
		}
	}
	if free, _ := reference.Fastest(undated); !datesHold || free <= instance.Terms.Deadline || result.ActivityAtFault != "" {
		require.True(t, slices.Contains(dated, result.ActivityAtFault), "%q is named, but the dates are those of %v", result.ActivityAtFault, dated)
	}
}
