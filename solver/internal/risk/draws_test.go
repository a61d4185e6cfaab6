package risk

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// drawn returns the durations of activities that each have one of the modes.
func drawn(t *testing.T, u *pb.Uncertainty, sample Sample, modes ...*pb.Mode) [][]int32 {
	instance := &pb.Instance{Uncertainty: u, Terms: &pb.Terms{Deadline: 2000, Payments: 1}}
	for i, mode := range modes {
		instance.Activities = append(instance.Activities, &pb.Activity{Id: fmt.Sprint(i), Modes: []*pb.Mode{mode}})
	}
	return newTestGame(t, instance, rand.New(rand.NewPCG(1, 1))).Durations(sample)
}

// requireDistribution allows four and a half standard errors at each of the given durations.
func requireDistribution(t *testing.T, durations []int32, atMost func(real float64) float64, points ...int32) {
	t.Helper()
	for _, point := range points {
		want := atMost(float64(point) + 0.5)
		got := Share(durations, func(d int32) bool { return d <= point })
		require.InDelta(t, want, got, 4.5*math.Sqrt(want*(1-want)/float64(len(durations))), "at %d", point)
	}
}

func TestDurationsAreLognormalAndRounded(t *testing.T) {
	for _, spread := range []float64{0.35, 1.5} {
		durations := drawn(t, &pb.Uncertainty{Spread: &spread}, Sample{1, 100_000}, &pb.Mode{Duration: 100}, &pb.Mode{Duration: 2}, &pb.Mode{})
		around := func(planned float64) func(float64) float64 {
			return func(d float64) float64 { return math.Erfc(-math.Log(d/planned)/spread/math.Sqrt2) / 2 }
		}
		requireDistribution(t, durations[0], around(100), 40, 70, 100, 130, 200, 300)
		requireDistribution(t, durations[1], around(2), 1, 2, 3, 4)
		require.NotContains(t, durations[1], int32(0))
		require.Zero(t, Mean(durations[2]))
	}
}

func TestARangeIsTriangular(t *testing.T) {
	ranged := func(shortest, planned, longest int32) *pb.Mode {
		return &pb.Mode{Shortest: &shortest, Duration: planned, Longest: &longest}
	}
	durations := drawn(t, &pb.Uncertainty{Spread: new(0.0)}, Sample{2, 100_000}, ranged(10, 20, 50), ranged(0, 0, 4), ranged(0, 3, 3), ranged(5, 5, 5))
	requireDistribution(t, durations[0], func(d float64) float64 {
		if d < 20 {
			return (d - 10) * (d - 10) / (40 * 10)
		}
		return 1 - (50-d)*(50-d)/(40*30)
	}, 11, 15, 19, 20, 30, 45)
	requireDistribution(t, durations[1], func(d float64) float64 { return 1 - (4-d)*(4-d)/16 }, 0, 1, 3)
	requireDistribution(t, durations[2], func(d float64) float64 { return d * d / 9 }, 1, 2)
	require.NotContains(t, durations[2], int32(0))
	require.Equal(t, Distribution{Mean: 5, P10: 5, P50: 5, P80: 5, P90: 5}, Describe(durations[3]))
}

func TestActivitiesAreCorrelatedAsGivenAndDrawsAreNot(t *testing.T) {
	const spread, draws = 0.35, 40_000
	correlation := func(a, b []int32) (sum float64) {
		for d := range a {
			sum += math.Log(float64(a[d])/1000) * math.Log(float64(b[d])/1000)
		}
		return sum / float64(len(a)) / (spread * spread)
	}
	long := &pb.Mode{Duration: 1000}
	for _, want := range []float64{0, 0.2, 1} {
		durations := drawn(t, &pb.Uncertainty{Correlation: &want}, Sample{3, draws}, long, long, long)
		require.InDelta(t, want, correlation(durations[0], durations[1]), 0.03)
		require.InDelta(t, want, correlation(durations[1], durations[2]), 0.03)
		require.InDelta(t, 0, correlation(durations[0][1:], durations[0]), 0.03)
	}
}

// Without a shared deviate, the draws of one hand have most in common.
func TestMeansOfSamplesVaryAsTheStandardErrorSays(t *testing.T) {
	const size, samples = 256, 2000
	durations := drawn(t, &pb.Uncertainty{Correlation: new(0.0)}, Sample{6, size * samples}, &pb.Mode{Duration: 1000})[0]
	var means []float64
	for sample := range slices.Chunk(durations, size) {
		means = append(means, Mean(sample))
	}
	require.InEpsilon(t, StandardError(durations), StandardError(means), 0.07)
}

func TestADrawDependsOnlyOnTheSeedItsNumberAndTheActivity(t *testing.T) {
	mode := &pb.Mode{Duration: 50}
	few := drawn(t, nil, Sample{4, 70}, mode)
	require.Equal(t, few[0], drawn(t, nil, Sample{4, 200}, mode, mode)[0][:70])
	require.NotEqual(t, few, drawn(t, nil, Sample{5, 70}, mode))
}

func TestAPercentileIsTheLeastValueThatItsShareDoesNotExceed(t *testing.T) {
	got := Describe([]int32{10, 9, 8, 7, 6, 5, 4, 3, 2, 1})
	require.InDelta(t, math.Sqrt(82.5/9/10), got.StandardError, 1e-12)
	require.Equal(t, Distribution{5.5, got.StandardError, 1, 5, 8, 9}, got)
}
