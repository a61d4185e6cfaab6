package paper

import (
	"encoding/json"
	"math"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/generate"
	"github.com/paysched/paysched/solver/internal/control"
	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/reference"
)

// problem is an instance with a schedule that meets its deadline.
type problem struct {
	net      *network.Network
	feasible network.Schedule
}

func newProblem(t testing.TB, instance *pb.Instance) (p problem, meetsDeadline bool) {
	var faults network.Violations
	net := network.Build(instance, &faults)
	require.Empty(t, faults.List)
	fastest := net.FindFastest(func() bool { return false })
	return problem{net, fastest.Schedule}, fastest.Feasible
}

func generated(t testing.TB, recipe interface{ Instance() (*pb.Instance, error) }) problem {
	instance, err := recipe.Instance()
	require.NoError(t, err)
	p, _ := newProblem(t, instance)
	return p
}

// run is what a search leaves behind, with its position as a checkpoint holds it.
type run struct {
	state    control.State
	position json.RawMessage
	reason   pb.StopReason
}

func iterations(count int64) control.Limits {
	limits := control.Unlimited
	limits.Iterations = count
	return limits
}

func (p problem) solve(t testing.TB, algorithm pb.Algorithm, seed int64, limits control.Limits, from run) run {
	ctl := control.New(limits, from.state)
	ctl.Start(nil)
	require.NoError(t, Solve(p.net, ctl, algorithm, seed, p.feasible, from.position))
	to := run{position: from.position}
	to.state, to.reason = ctl.Finish()
	to.state.Elapsed = 0
	if _, _, position := ctl.Snapshot(); position != nil {
		var err error
		to.position, err = json.Marshal(position)
		require.NoError(t, err)
	}
	return to
}

func forEachAlgorithm(t *testing.T, test func(*testing.T, pb.Algorithm)) {
	for algorithm := range methods {
		t.Run(algorithm.String(), func(t *testing.T) { test(t, algorithm) })
	}
}

func TestPlansAreFeasibleAndNearlyAlwaysTheTrueResponseOnTinyInstances(t *testing.T) {
	forEachAlgorithm(t, func(t *testing.T, algorithm pb.Algorithm) {
		plans, exact := 0, 0
		for seed := range int64(fewerIfShort(80)) {
			instance := reference.Tiny(seed)
			p, meetsDeadline := newProblem(t, instance)
			if !meetsDeadline {
				continue
			}
			game, best := reference.Play(instance), p.solve(t, algorithm, seed, iterations(4), run{}).state.Best
			if best == nil {
				require.NotNil(t, instance.Terms.ContractorFloor, "seed %d", seed)
				continue
			}
			require.True(t, p.net.Fits(best.Schedule) && p.net.MeetsFloor(best.Contractor), "seed %d", seed)
			require.Len(t, best.Set, p.net.Payments-1)
			var events []string
			for _, event := range best.Set {
				require.True(t, p.net.IsPayable(event))
				events = append(events, p.net.Events[event])
			}
			response := game.Respond(events)
			require.LessOrEqual(t, best.Contractor, response.Contractor+1e-7, "seed %d", seed)
			if plans++; best.Contractor > response.Contractor-1e-7 {
				exact++
			}
		}
		assert.Greater(t, plans, fewerIfShort(50))
		assert.GreaterOrEqual(t, exact, plans*9/10)
	})
}

func TestTheOuterLoopFindsTheBestSetOfASmallGame(t *testing.T) {
	instance, err := generate.Table1{Activities: 5, Seed: 2, DeadlineFactor: 0.8}.Instance()
	require.NoError(t, err)
	instance.Terms.Payments = 2
	// The floor rules out the client's favourite, which is to pay nothing early.
	frontier := reference.Play(instance).Frontier()
	require.Greater(t, len(frontier), 1)
	instance.Terms.ContractorFloor = &frontier[1].Contractor
	p, _ := newProblem(t, instance)
	forEachAlgorithm(t, func(t *testing.T, algorithm pb.Algorithm) {
		assert.InDelta(t, frontier[1].Client, p.solve(t, algorithm, 1, iterations(15), run{}).state.Best.Client, 1e-9)
	})
}

func TestEachRuleOnSizeAndSpacingTurnsTheOuterLoopFromItsFavourite(t *testing.T) {
	instance, err := generate.Table1{Activities: 5, Seed: 2, DeadlineFactor: 0.8}.Instance()
	require.NoError(t, err)
	instance.Terms.Payments = 2
	instance.Terms.ContractorFloor = nil
	search := func(terms *pb.Terms) (*network.Plan, []network.Payment) {
		ruled := proto.CloneOf(instance)
		proto.Merge(ruled.Terms, terms)
		p, _ := newProblem(t, ruled)
		best := p.solve(t, pb.Algorithm_ALGORITHM_MSII, 1, iterations(12), run{}).state.Best
		if best == nil {
			return nil, nil
		}
		return best, p.net.NewLedger(best.Set, best.Schedule).Payments
	}
	favourite, paid := search(&pb.Terms{})
	mostLast := paid[1].Amount - 1
	best, paid := search(&pb.Terms{MaxFinalPayment: &mostLast})
	require.LessOrEqual(t, paid[1].Amount, mostLast)
	require.Less(t, best.Client, favourite.Client)

	best, _ = search(&pb.Terms{MaxFinalPayment: &mostLast, MaxPayment: new(0.5)})
	require.Nil(t, best)
	best, _ = search(&pb.Terms{MaxFinalPayment: &mostLast, MinPaymentGap: new(instance.Terms.Deadline)})
	require.Nil(t, best)
}

func TestAFloorOutOfReachSpendsTheBudgetAndNoMore(t *testing.T) {
	p := generated(t, generate.Table1{Activities: 7, FloorFactor: 10})
	forEachAlgorithm(t, func(t *testing.T, algorithm pb.Algorithm) {
		got := p.solve(t, algorithm, 1, iterations(3), run{})
		assert.Equal(t, pb.StopReason_STOP_REASON_ITERATION_LIMIT, got.reason)
		assert.Nil(t, got.state.Best)
		assert.NotNil(t, got.state.HighestContractor)
	})
}

func TestASinglePaymentSetEndsTheSearch(t *testing.T) {
	forEachAlgorithm(t, func(t *testing.T, algorithm pb.Algorithm) {
		for _, payments := range []int{1, 4} {
			got := generated(t, generate.Project{Activities: 3, Modes: 1, Payments: payments}).solve(t, algorithm, 1, control.Unlimited, run{})
			assert.Equal(t, pb.StopReason_STOP_REASON_UNSPECIFIED, got.reason)
			assert.EqualValues(t, 1, got.state.Iterations)
			assert.NotNil(t, got.state.Best)
		}
	})
}

func TestARestoredRunGoesOnAsIfNeverStopped(t *testing.T) {
	p := generated(t, generate.Project{Activities: 5, Payments: 3, Periods: 40})
	forEachAlgorithm(t, func(t *testing.T, algorithm pb.Algorithm) {
		const total = 12
		var pieced run
		for done := range int64(total) {
			if done%2 == 1 { // stop in the middle of this iteration first
				pieced.state.Iterations++
				stopAtOnce := iterations(total)
				stopAtOnce.Time = 0
				pieced = p.solve(t, algorithm, 7, stopAtOnce, pieced)
			}
			pieced = p.solve(t, algorithm, 7, iterations(done+1), pieced)
		}
		whole := p.solve(t, algorithm, 7, iterations(total), run{})
		assert.Equal(t, whole, pieced)
		assert.NotEqual(t, p.solve(t, algorithm, 7, iterations(1), run{}), p.solve(t, algorithm, 8, iterations(1), run{}))
	})
}

func TestAStopInsideTheFirstInnerSearchStillGivesAPlan(t *testing.T) {
	p := generated(t, generate.Project{Activities: 20_000})
	limits := control.Unlimited
	limits.Time = 30 * time.Millisecond
	forEachAlgorithm(t, func(t *testing.T, algorithm pb.Algorithm) {
		got := p.solve(t, algorithm, 1, limits, run{state: control.State{Iterations: 1}})
		assert.Equal(t, pb.StopReason_STOP_REASON_TIME_LIMIT, got.reason)
		assert.Empty(t, got.position)
		require.NotNil(t, got.state.Best)
		assert.True(t, p.net.Fits(got.state.Best.Schedule))
	})
}

func TestAPositionThatDoesNotFitIsRefused(t *testing.T) {
	p := generated(t, generate.Project{Activities: 5, Payments: 3})
	for _, position := range []string{
		`[`, `{"done": 1, "current": {"set": [2]}}`, `{"done": 1, "current": {"set": [2, 3]}}`, `{"done": 1, "tried": 6}`,
	} {
		ctl := control.New(iterations(2), control.State{})
		assert.Error(t, Solve(p.net, ctl, pb.Algorithm_ALGORITHM_MSII, 1, p.feasible, json.RawMessage(position)), position)
	}
}

func TestATabuSwapPassesOnlyIfItBeatsTheBest(t *testing.T) {
	start := &candidate{Client: 5}
	c := &client{net: generated(t, generate.Project{Activities: 5, Payments: 3}).net, position: position{Best: start, Current: start}}
	c.move = swap{From: 2, To: 4}
	c.judgeByTabu(&candidate{Client: math.Inf(-1)})
	require.Equal(t, []swap{{From: 4, To: 2}}, c.Tabu, "a worse set is accepted")

	c.move = c.Tabu[0]
	c.judgeByTabu(start)
	assert.NotSame(t, start, c.Current)
	c.judgeByTabu(&candidate{Client: 6})
	assert.Equal(t, 6.0, c.Current.Client)
	assert.Equal(t, []swap{{From: 2, To: 4}}, c.Tabu)

	for range 2 * c.neighbours() {
		c.judgeByTabu(nil)
	}
	assert.Nil(t, c.Current, "a set without a feasible neighbour is given up")
}

// fewerIfShort is the number of seeded cases to try.
func fewerIfShort(cases int) int {
	if testing.Short() {
		return cases / 4
	}
	return cases
}
