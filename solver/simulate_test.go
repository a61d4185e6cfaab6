package solver_test

import (
	"context"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/generate"
	"github.com/paysched/paysched/solver"
	"github.com/paysched/paysched/solver/internal/reference"
)

func simulated(t *testing.T, request *pb.SimulateRequest) *pb.Simulation {
	t.Helper()
	request.TimeLimit = noHurry
	simulation, err := solver.Simulate(t.Context(), request, nil)
	require.NoError(t, err)
	return simulation
}

func monthlyProject(t *testing.T, activities int) *pb.Instance {
	instance := generated(t, generate.Project{Activities: activities, Modes: 1, Payments: 4, Periods: 150, Seed: 1})
	reference.AddContract(instance, pb.PaymentBasis_PAYMENT_BASIS_MEASURED_WORK, 1)
	return instance
}

// oneRangedJob takes from 0 to 100 periods, and at most d with a chance of (d/100)².
// Nothing is discounted, so the contractor's NPV is 400 less damages and overhead.
func oneRangedJob(t *testing.T) *pb.Instance {
	return parseInstance(t, `{
		"activities": [{"id": "A", "earnedValue": 1000, "latestFinish": 100,
			"modes": [{"duration": 100, "shortest": 0, "longest": 100, "cost": 600}]}],
		"terms": {"payments": 1, "deadline": 100, "paymentRatio": 1, "advanceRatio": 0.1, "clientReturn": 1500,
			"targetFinish": 80, "damagesPerPeriod": 2, "overheadPerPeriod": 1, "contractorFloor": 290, "fundingLimit": 550,
			"contractorDiscountRate": 1e-12}}`)
}

func TestFiguresAndChancesOfAJobWorkedOnPaper(t *testing.T) {
	s := simulated(t, &pb.SimulateRequest{Instance: oneRangedJob(t), Draws: 200_000})
	longerThan := func(periods float64) float64 { return 1 - (periods+0.5)*(periods+0.5)/(100*100) }
	damages := 0.0
	for periods := 80.0; periods < 100; periods++ {
		damages += 2 * longerThan(periods)
	}
	const mean = 200.0 / 3

	assert.InDelta(t, mean, s.Finish.Mean, 4*s.Finish.StandardError)
	assert.InEpsilon(t, 100/math.Sqrt(18*200_000), s.Finish.StandardError, 0.02)
	assert.InDeltaSlice(t, []float64{32, 71, 89, 95}, []float64{s.Finish.P10, s.Finish.P50, s.Finish.P80, s.Finish.P90}, 1)
	assert.InDelta(t, damages, s.MeanDamages, 0.1)
	assert.InDelta(t, 500+damages, s.ClientNpv.Mean, 4*s.ClientNpv.StandardError)
	assert.InDelta(t, 400-damages-mean, s.ContractorNpv.Mean, 4*s.ContractorNpv.StandardError)
	assert.InDelta(t, longerThan(80), s.GetChanceAfterTarget(), 0.005)
	assert.InDelta(t, longerThan(90), s.GetChanceBelowFloor(), 0.005, "90 periods cost 90 in overhead and 20 in damages")
	assert.Zero(t, s.ChanceAfterDeadline+s.GetChanceAfterLatestDate()+s.GetChanceAboveFundingLimit())
	assert.InDelta(t, s.Finish.P50, s.Payments[0].Time.P50, 1)
	assert.EqualValues(t, 1, s.RangedActivities)
	assert.Contains(t, s.Assumptions[0], "own range")

	first, last := s.PaidByMonth[0], s.PaidByMonth[len(s.PaidByMonth)-1]
	assert.InDelta(t, 100, first.Paid.P90, 1e-9, "only the advance is paid in the first month")
	assert.InDelta(t, 1000-damages, last.Paid.Mean, 0.5)
}

func TestALateReplayMissesEveryLimit(t *testing.T) {
	late := &pb.GivenDurations{Periods: map[string]int32{"A": 400}}
	s := simulated(t, &pb.SimulateRequest{Instance: oneRangedJob(t), Durations: late})
	assert.True(t, s.Replayed)
	assert.EqualValues(t, 1, s.Draws)
	assert.InDelta(t, 640, s.MeanDamages, 0)
	assert.Equal(t, []float64{1, 1, 1, 1, 1},
		[]float64{s.GetChanceAfterTarget(), s.ChanceAfterDeadline, s.GetChanceAfterLatestDate(), s.GetChanceBelowFloor(), s.GetChanceAboveFundingLimit()})
}

func TestAReplayHasTheTargetsOfTheSimulation(t *testing.T) {
	instance := monthlyProject(t, 20)
	drawn := simulated(t, &pb.SimulateRequest{Instance: instance, Draws: 10})
	periods := map[string]int32{instance.Activities[0].Id: 90}
	replayed := simulated(t, &pb.SimulateRequest{Instance: instance, Durations: &pb.GivenDurations{Periods: periods}})
	require.NotEmpty(t, drawn.Targets)
	require.True(t, proto.Equal(&pb.Simulation{Targets: drawn.Targets}, &pb.Simulation{Targets: replayed.Targets}))
}

func TestASeedGivesTheSameSimulationOnAnyNumberOfThreads(t *testing.T) {
	instance := monthlyProject(t, 30)
	run := func(seed int64, threads int32) *pb.Simulation {
		return simulated(t, &pb.SimulateRequest{Instance: instance, Draws: 1001, Seed: seed, Threads: threads, IncludeOutcomes: true})
	}
	one := run(5, 1)
	require.Len(t, one.Outcomes.ClientNpv, 1001)
	require.True(t, proto.Equal(one, run(5, 2)))
	require.True(t, proto.Equal(one, run(5, 7)))
	require.NotEqual(t, one.Outcomes.Finish, run(6, 1).Outcomes.Finish)
}

func TestASimulationSaysWhenItsUncertaintyIsTheDefault(t *testing.T) {
	request := &pb.SimulateRequest{Instance: monthlyProject(t, 5)}
	usual := simulated(t, request)
	assert.EqualValues(t, 10_000, usual.Draws)
	assert.Contains(t, strings.Join(usual.Assumptions, " "), "default spread and correlation, which comes from other projects")

	request.Instance.Uncertainty = &pb.Uncertainty{Spread: new(0.6), Correlation: new(0.5)}
	given := strings.Join(simulated(t, request).Assumptions, " ")
	assert.Contains(t, given, "a spread of 0.6")
	assert.NotContains(t, given, "default")
}

func TestSimulatedStagesKeepTheirTitles(t *testing.T) {
	instance := generated(t, generate.Project{Activities: 8, Modes: 1, Payments: 2, Periods: 50, Seed: 1})
	instance.Terms.Basis = pb.PaymentBasis_PAYMENT_BASIS_DELIVERABLES
	stage := &pb.Stage{Name: "Out of the ground", Activities: []string{instance.Activities[0].Id}}
	s := simulated(t, &pb.SimulateRequest{Instance: instance, Stages: []*pb.Stage{stage}, Draws: 100})
	require.Len(t, s.Payments, 2)
	assert.Equal(t, stage.Name, s.Payments[0].Name)
}

func TestProgressRisesFromNoDrawsToAll(t *testing.T) {
	var seen []int32
	request := &pb.SimulateRequest{Instance: monthlyProject(t, 10), Draws: 1000, Threads: 2, TimeLimit: noHurry}
	_, err := solver.Simulate(t.Context(), request, func(done, draws int32) {
		assert.EqualValues(t, 1000, draws)
		seen = append(seen, done)
	})
	require.NoError(t, err)
	require.Greater(t, len(seen), 3)
	assert.True(t, slices.IsSorted(seen))
	assert.Equal(t, []int32{0, 1000}, []int32{seen[0], seen[len(seen)-1]})
}

func TestAStoppedSimulationHasTheDrawsSoFarAndSaysWhy(t *testing.T) {
	const draws = 1_000_000
	for reason, limit := range map[pb.StopReason]time.Duration{
		pb.StopReason_STOP_REASON_CANCELLED:  time.Hour,
		pb.StopReason_STOP_REASON_TIME_LIMIT: 300 * time.Millisecond,
	} {
		ctx, cancel := context.WithCancel(t.Context())
		request := &pb.SimulateRequest{Instance: monthlyProject(t, 10), Draws: draws, TimeLimit: durationpb.New(limit)}
		s, err := solver.Simulate(ctx, request, func(done, _ int32) {
			time.Sleep(time.Millisecond) // so that no machine gets through all the draws in time
			if done > 0 && reason == pb.StopReason_STOP_REASON_CANCELLED {
				cancel()
			}
		})
		cancel()
		require.NoError(t, err)
		assert.Equal(t, reason, s.StopReason)
		assert.Positive(t, s.Draws)
		assert.Less(t, s.Draws, int32(draws/10))
		assert.Contains(t, s.Assumptions[len(s.Assumptions)-1], "stopped early")
	}
}

func TestMemoryDoesNotGrowWithDrawsTimesActivities(t *testing.T) {
	const activities, few, many = 300, 10_000, 30_000
	instance := monthlyProject(t, activities)
	allocated := func(draws int32) float64 {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		simulated(t, &pb.SimulateRequest{Instance: instance, Draws: draws, Threads: 1})
		runtime.ReadMemStats(&after)
		return float64(after.TotalAlloc - before.TotalAlloc)
	}
	bytesADraw := (allocated(many) - allocated(few)) / (many - few)
	assert.Less(t, bytesADraw, float64(activities)/2)
}

func TestABadSimulationIsRefusedByField(t *testing.T) {
	mode := func(r *pb.SimulateRequest) *pb.Mode { return r.Instance.Activities[0].Modes[0] }
	given := func(id string, periods int32) *pb.GivenDurations {
		return &pb.GivenDurations{Periods: map[string]int32{id: periods}}
	}
	const first = "instance.activities[0].modes[0]"
	for _, c := range []struct {
		field, says string
		spoil       func(r *pb.SimulateRequest)
	}{
		{"instance", "", func(r *pb.SimulateRequest) { r.Instance = nil }},
		{"draws", "from 1 to 1000000", func(r *pb.SimulateRequest) { r.Draws = 1_000_001 }},
		{"draws", "not -1", func(r *pb.SimulateRequest) { r.Draws = -1 }},
		{"threads", "not -1", func(r *pb.SimulateRequest) { r.Threads = -1 }},
		{"time_limit", "time limit", func(r *pb.SimulateRequest) { r.TimeLimit = durationpb.New(-time.Second) }},
		{"instance.uncertainty.spread", "from 0 to 2", func(r *pb.SimulateRequest) { r.Instance.Uncertainty = &pb.Uncertainty{Spread: new(35.0)} }},
		{"instance.uncertainty.correlation", "not NaN", func(r *pb.SimulateRequest) { r.Instance.Uncertainty = &pb.Uncertainty{Correlation: new(math.NaN())} }},
		{first + ".shortest", "both ends", func(r *pb.SimulateRequest) { mode(r).Shortest = nil }},
		{first + ".shortest", "not 101", func(r *pb.SimulateRequest) { mode(r).Shortest = new(int32(101)) }},
		{first + ".longest", "not 99", func(r *pb.SimulateRequest) { mode(r).Longest = new(int32(99)) }},
		{first + ".longest", "a simulation's limit", func(r *pb.SimulateRequest) { mode(r).Longest = new(int32(50_000_000)) }},
		{`durations.periods["B"]`, "no activity", func(r *pb.SimulateRequest) { r.Durations = given("B", 3) }},
		{`durations.periods["A"]`, "not -3", func(r *pb.SimulateRequest) { r.Durations = given("A", -3) }},
		{"plan", "needs a plan", func(r *pb.SimulateRequest) { r.Instance = paperExample(t) }},
		{"plan", "not both", func(r *pb.SimulateRequest) { r.Plan, r.PaymentEvents = &pb.Plan{}, []string{"end"} }},
		{"instance.terms.deadline", "no plan to simulate", func(r *pb.SimulateRequest) {
			r.Instance.Terms.Deadline, r.Instance.Activities[0].LatestFinish = 99, nil
		}},
	} {
		request := &pb.SimulateRequest{Instance: oneRangedJob(t)}
		c.spoil(request)
		_, err := solver.Simulate(t.Context(), request, nil)
		found := violations(t, err)
		if assert.Contains(t, found, c.field) {
			assert.Contains(t, found[c.field], c.says)
		}
	}
}
