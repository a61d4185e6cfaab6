package solver_test

import (
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/encoding/protojson"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver"
	"github.com/paysched/paysched/solver/internal/reference"
)

type knownAnswer struct {
	Status                   string
	ClientNpv, ContractorNpv float64
	Pay                      []string
	Proven                   bool
	ContractPrice            float64
	LeastCostByDeadline      map[string]float64
}

// sharedFolder finds other people's data, which is kept beside the repository.
func sharedFolder(t *testing.T, name string) string {
	folder := filepath.Join("..", "..", "shared", "instances", name)
	if _, err := os.Stat(folder); os.IsNotExist(err) && os.Getenv("CI") == "" {
		t.Skip("no reference data in", folder)
	}
	return folder
}

func forKnownAnswers(t *testing.T, folder string, check func(*testing.T, *pb.Instance, knownAnswer)) {
	t.Parallel()
	content, err := os.ReadFile(filepath.Join(folder, "answers.json"))
	require.NoError(t, err)
	var answers map[string]knownAnswer
	require.NoError(t, json.Unmarshal(content, &answers))
	require.NotEmpty(t, answers)
	names := slices.Sorted(maps.Keys(answers))
	if testing.Short() {
		names = names[:min(len(names), 10)]
	}
	for _, name := range names {
		answer := answers[name]
		t.Run(name, func(t *testing.T) { check(t, readInstance(t, filepath.Join(folder, name)), answer) })
	}
}

func requireOptimum(t *testing.T, instance *pb.Instance, want knownAnswer, within float64) {
	result, err := solver.Solve(t.Context(), instance, &pb.SolveOptions{Threads: 2, Budget: iterations(1e6)})
	require.NoError(t, err)
	require.Equal(t, want.Status, result.Status.String())
	require.InDelta(t, want.ClientNpv, result.GetPlan().GetClientNpv(), within)
	if result.Plan != nil {
		require.NoError(t, reference.Check(instance, result.Plan))
	}
}

func TestTable1OptimaAreProven(t *testing.T) {
	forKnownAnswers(t, "testdata/table1", func(t *testing.T, instance *pb.Instance, want knownAnswer) { requireOptimum(t, instance, want, 1e-5) })
}

func TestRealProjectsAreProven(t *testing.T) {
	skipIfShort(t)
	forKnownAnswers(t, sharedFolder(t, "real"), func(t *testing.T, instance *pb.Instance, want knownAnswer) {
		const listedPrecision = 1e-2
		if want.Pay == nil {
			requireOptimum(t, instance, want, listedPrecision)
			return
		}
		result, err := solver.Respond(t.Context(), &pb.RespondRequest{Instance: instance, PaymentEvents: want.Pay, Threads: 1, TimeLimit: noHurry})
		require.NoError(t, err)
		require.NoError(t, reference.CheckResponse(instance, result.Plan))
		require.True(t, result.Plan.ResponseProven)
		require.Greater(t, result.Plan.ContractorNpv, want.ContractorNpv-listedPrecision)
		if want.Proven {
			require.InEpsilon(t, want.ContractorNpv, result.Plan.ContractorNpv, 1e-6)
		}
	})
}

func TestEveryPointOfTheTimeCostFrontsIsFound(t *testing.T) {
	forKnownAnswers(t, "testdata/time-cost", func(t *testing.T, instance *pb.Instance, want knownAnswer) {
		for key, cost := range want.LeastCostByDeadline {
			deadline, err := strconv.ParseInt(key, 10, 32)
			require.NoError(t, err)
			instance.Terms.Deadline = int32(deadline)
			result, err := solver.Solve(t.Context(), instance, nil)
			require.NoError(t, err)
			require.Equal(t, pb.Status_STATUS_OPTIMAL, result.Status)
			require.InDelta(t, want.ContractPrice-cost, result.Plan.ContractorNpv, 1e-6, key)
		}
	})
}

func TestOverheadDamagesAndBonusGiveTheKnownLeastTotalCosts(t *testing.T) {
	for total, edit := range map[float64]func(*pb.Terms){
		271_270: func(terms *pb.Terms) { terms.OverheadPerPeriod = 1500 },
		128_270: func(terms *pb.Terms) {
			terms.OverheadPerPeriod, terms.TargetFinish, terms.DamagesPerPeriod, terms.BonusPerPeriod = 200, new(int32(110)), 20_000, 1000
		},
	} {
		instance := readInstance(t, "testdata/time-cost/time-cost-18.json")
		edit(instance.Terms)
		result, err := solver.Solve(t.Context(), instance, nil)
		require.NoError(t, err)
		require.Equal(t, pb.Status_STATUS_OPTIMAL, result.Status)
		require.NoError(t, reference.Check(instance, result.Plan))
		require.InDelta(t, total, priceOf(instance)-result.Plan.ContractorNpv, 1e-6)
		require.EqualValues(t, 110, result.Plan.Finish)
	}
}

func TestResponsesOfLargeProjectsEqualTheListedMinimumCuts(t *testing.T) {
	skipIfShort(t)
	folder := sharedFolder(t, "large")
	forListedCases(t, filepath.Join(folder, "responses.jsonl"), func(t *testing.T, want listedCase) {
		instance := readInstance(t, filepath.Join(folder, want.File))
		require.NoError(t, protojson.Unmarshal(want.Terms, instance.Terms))
		result, err := solver.Respond(t.Context(), &pb.RespondRequest{Instance: instance, PaymentEvents: want.Pay, Threads: 1, TimeLimit: noHurry})
		require.NoError(t, err)
		require.NoError(t, reference.CheckResponse(instance, result.Plan))
		require.True(t, result.Plan.ResponseProven)
		require.InDelta(t, want.ContractorNpv, result.Plan.ContractorNpv, tolerance(instance))
	})
}
