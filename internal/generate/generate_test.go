package generate_test

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/generate"
	"github.com/paysched/paysched/solver"
)

type recipe interface{ Instance() (*pb.Instance, error) }

func draw(t *testing.T, r recipe) *pb.Instance {
	t.Helper()
	instance, err := r.Instance()
	require.NoError(t, err)
	require.NoError(t, solver.Validate(instance))
	return instance
}

// requireDeadlineFeasible needs no iteration: the deadline is settled before the search.
func requireDeadlineFeasible(t *testing.T, instance *pb.Instance) {
	t.Helper()
	options := &pb.SolveOptions{Algorithm: pb.Algorithm_ALGORITHM_TABU, Budget: &pb.Budget{Iterations: new(int32(0))}}
	result, err := solver.Solve(context.Background(), instance, options)
	require.NoError(t, err)
	require.Equal(t, pb.Status_STATUS_NO_PLAN_FOUND, result.GetStatus(), instance.GetName())
}

func TestTable1SetFollowsTheTable(t *testing.T) {
	names := map[string]bool{}
	for _, r := range generate.Table1Set(1) {
		names[r.Name()] = true
		instance := draw(t, r)
		requireDeadlineFeasible(t, instance)
		require.Len(t, instance.Activities, r.Activities)

		leaving, entering, margin := map[string]int{}, map[string]int{}, 0.0
		for _, a := range instance.Activities {
			leaving[a.StartEvent]++
			entering[a.EndEvent]++
			require.LessOrEqual(t, max(leaving[a.StartEvent], entering[a.EndEvent]), 4)
			normal, crash := a.Modes[0], a.Modes[1]
			require.InDelta(t, 5.5, normal.Duration, 4.5)
			require.InDelta(t, 15, normal.Cost, 5)
			require.LessOrEqual(t, crash.Duration, normal.Duration)
			require.GreaterOrEqual(t, crash.Cost, normal.Cost)
			require.InDelta(t, 1.4*crash.Cost, a.EarnedValue, 0.1*crash.Cost+0.501)
			margin += a.EarnedValue - crash.Cost
		}
		require.Len(t, entering, r.Activities*7/10-1)
		require.GreaterOrEqual(t, leaving["1"], 2)
		require.InDelta(t, r.FloorFactor*margin*math.Exp(-0.01*float64(instance.Terms.Deadline)), instance.Terms.GetContractorFloor(), 0.01)
	}
	assert.Len(t, names, 360)
	assert.Contains(t, names, "n20-s3-d6-f12")
}

func TestTable1TakesOtherSizes(t *testing.T) {
	for _, activities := range []int{5, 6, 7, 8, 9, 11, 75, 1000} {
		instance := draw(t, generate.Table1{Activities: activities, Seed: 4})
		assert.Len(t, instance.Activities, activities)
		requireDeadlineFeasible(t, instance)
	}
}

func TestTheSeedDecidesTheInstance(t *testing.T) {
	for _, seeded := range []func(int64) recipe{
		func(seed int64) recipe { return generate.Table1{Activities: 20, Seed: seed} },
		func(seed int64) recipe { return generate.Project{Activities: 20, Seed: seed} },
	} {
		assert.True(t, proto.Equal(draw(t, seeded(1)), draw(t, seeded(1))))
		assert.False(t, proto.Equal(draw(t, seeded(1)).Terms, draw(t, seeded(2)).Terms))
	}
}

func TestDefaultProjectHasTwoModesTwelvePaymentsAndAThousandPeriods(t *testing.T) {
	instance := draw(t, generate.Project{Activities: 200, Seed: 1})
	assert.EqualValues(t, 12, instance.Terms.Payments)
	assert.InDelta(t, 1000, instance.Terms.Deadline, 20)

	links, types, leads := 0, map[pb.LinkType]int{}, 0
	for _, a := range instance.Activities {
		require.Len(t, a.Modes, 2)
		for _, link := range a.Predecessors {
			links++
			types[link.Type]++
			if link.Lag < 0 {
				leads++
			}
		}
	}
	assert.Len(t, types, 4)
	assert.Positive(t, leads)
	assert.Greater(t, types[pb.LinkType_LINK_TYPE_UNSPECIFIED], links*3/4)
}

func TestProjectsOfAnyShapeMeetTheirDeadline(t *testing.T) {
	projects := []generate.Project{{Activities: 20_000}, {Activities: 1, Periods: 50_000, Modes: 32}, {Activities: 600, Periods: 1, Payments: 500}}
	for seed := range 60 {
		projects = append(projects, generate.Project{Activities: 1 + 3*seed, Modes: 1 + seed%4, Seed: int64(seed)})
	}
	for _, project := range projects {
		requireDeadlineFeasible(t, draw(t, project))
	}
}

func TestAParameterOutOfRangeIsNamed(t *testing.T) {
	for parameter, r := range map[string]recipe{
		"activities":      generate.Project{},
		"modes":           generate.Project{Activities: 5, Modes: 33},
		"payments":        generate.Project{Activities: 5, Payments: 7},
		"periods":         generate.Project{Activities: 5, Periods: -1},
		"deadline-factor": generate.Table1{Activities: 10, DeadlineFactor: math.NaN()},
		"floor-factor":    generate.Table1{Activities: 10, FloorFactor: -1},
	} {
		_, err := r.Instance()
		var fault *generate.ParameterError
		require.ErrorAs(t, err, &fault)
		assert.Equal(t, parameter, fault.Parameter)
	}
}
