package contractor

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/generate"
	"github.com/paysched/paysched/solver/internal/network"
	"github.com/paysched/paysched/solver/internal/reference"
	"github.com/paysched/paysched/solver/internal/tuning"
)

func never() bool { return false }

func build(t testing.TB, instance *pb.Instance) (*network.Network, network.Schedule) {
	var faults network.Violations
	net := network.Build(instance, &faults)
	require.Empty(t, faults.List)
	return net, net.FindFastest(never).Schedule
}

func project(t testing.TB, p generate.Project) (*network.Network, network.Schedule) {
	instance, err := p.Instance()
	require.NoError(t, err)
	return build(t, instance)
}

func randomSet(net *network.Network, seed int64) (set network.Set) {
	for _, i := range rand.New(rand.NewPCG(uint64(seed), 0)).Perm(len(net.Payable))[:net.Payments-1] {
		set = set.With(net.Payable[i])
	}
	return set
}

// ranks counts those in the model of a solver's last set.
func ranks(s *Solver) int {
	model := s.game.Modeller.Within(s.game.Costs.Lo, s.game.Costs.Hi)
	s.game.Modeller.AddRanks()
	return len(model.Ranks)
}

// looseChain draws a chain with slack and two activities that float beside it,
// which is where ranks come in, yet small enough to enumerate.
func looseChain(seed int64) *pb.Instance {
	random := rand.New(rand.NewPCG(uint64(seed), 1))
	instance := &pb.Instance{Terms: &pb.Terms{Payments: 3, PaymentRatio: 0.9, DiscountRate: 0.05, ClientReturn: 200, Deadline: 9}}
	for i := range 7 {
		cost := float64(1 + random.IntN(9))
		a := &pb.Activity{Id: fmt.Sprint(i), EarnedValue: cost + float64(random.IntN(3)), Modes: []*pb.Mode{{Duration: 1, Cost: cost}}}
		if i > 0 && i < 5 {
			a.Predecessors = []*pb.Link{{Activity: fmt.Sprint(i - 1)}}
		} else if i >= 5 && random.IntN(2) == 0 {
			a.Predecessors = []*pb.Link{{Activity: fmt.Sprint(random.IntN(2))}}
		}
		if i == int(seed%7) {
			a.Modes = append(a.Modes, &pb.Mode{Duration: 2, Cost: cost * 0.9})
		}
		instance.Activities = append(instance.Activities, a)
	}
	return instance
}

func TestResponsesWithRanksEqualEnumeration(t *testing.T) {
	t.Parallel()
	ranked := 0
	for seed := range int64(fewerIfShort(8)) {
		instance := looseChain(seed)
		net, start := build(t, instance)
		solver := NewProblem(net).NewSolver(never)
		for _, want := range reference.Play(instance).Outcomes {
			var set network.Set
			for _, id := range want.Events[:len(want.Events)-1] {
				event, _ := net.Event(id)
				set = set.With(event)
			}
			plan := solver.Respond(set, start, 1e9, 0)
			ranked += min(1, ranks(solver))
			require.True(t, plan.Proven)
			require.InDelta(t, want.Contractor, plan.Contractor, 1e-7, "seed %d, %v", seed, want.Events)
			require.InDelta(t, want.Client, plan.Client, 1e-6, "seed %d, %v", seed, want.Events)
		}
	}
	require.Greater(t, ranked, fewerIfShort(40))
}

func TestRanksChangeNoProvenResponse(t *testing.T) {
	t.Parallel()
	ranked := 0
	for seed := range int64(fewerIfShort(30)) {
		net, start := project(t, generate.Project{Activities: 14, Modes: 1 + int(seed%3), Payments: 4, Periods: 60, Seed: seed})
		noChains := tuning.Default()
		noChains.Branching.MaxChains = 0
		with, without, set := NewProblem(net).NewSolver(never), NewTunedProblem(net, noChains), randomSet(net, seed)
		got, want := with.Respond(set, start, 1e9, 0), without.NewSolver(never).Respond(set, start, 1e9, 0)
		ranked += min(1, ranks(with))
		require.True(t, got.Proven && want.Proven)
		require.InDelta(t, want.Contractor, got.Contractor, 2*net.Tolerance, seed)
		require.InDelta(t, want.Client, got.Client, 4*net.Tolerance, seed)
	}
	require.Greater(t, ranked, fewerIfShort(10))
}

func TestNeighbourhoodsAloneComeCloseToTheProvenResponse(t *testing.T) {
	t.Parallel()
	for seed := range int64(fewerIfShort(6)) {
		net, start := project(t, generate.Project{Activities: 24, Modes: 2, Payments: 5, Periods: 120, Seed: seed})
		s, set := NewProblem(net).NewSolver(never), randomSet(net, seed)
		proven := s.Respond(set, start, 1e9, 0)
		require.True(t, proven.Proven)

		s.begin(set, start)
		s.game.Answers.Offer(s.start)
		s.neighbourhoods.Improve(s.Work()+2e7, s.fullSize(), 10, 0)
		found := s.game.Answers.Best()
		require.Empty(t, net.Faults(found.Schedule))
		require.LessOrEqual(t, found.Contractor, proven.Contractor+net.Tolerance)
		require.InDelta(t, proven.Contractor, found.Contractor, 1e-4*net.Price, seed)
	}
}

func TestTimetablesAloneComeCloseToTheProvenResponse(t *testing.T) {
	t.Parallel()
	for seed := range int64(fewerIfShort(6)) {
		net, start := project(t, generate.Project{Activities: 30, Modes: 1, Payments: 5, Periods: 120, Seed: seed})
		s, set := NewProblem(net).NewSolver(never), randomSet(net, seed)
		proven, found := s.Respond(set, start, 1e9, 0), s.Improve(set, start, 1e7, 0)
		require.True(t, proven.Proven)
		require.Empty(t, net.Faults(found.Schedule))
		require.LessOrEqual(t, found.Contractor, proven.Contractor+net.Tolerance)
		require.InDelta(t, proven.Contractor, found.Contractor, 1e-4*net.Price, seed)
	}
}

func TestAResponseCutShortIsFeasibleAndItsBoundHolds(t *testing.T) {
	t.Parallel()
	unproven := 0
	for seed := range int64(fewerIfShort(6)) {
		net, start := project(t, generate.Project{Activities: 24, Modes: 2, Payments: 6, Periods: 120, Seed: seed})
		s, set := NewProblem(net).NewSolver(never), randomSet(net, seed)
		proven := s.Respond(set, start, 1e9, 0)
		for effort := int64(1); effort < 2e6; effort *= 8 {
			plan := s.Respond(set, start, effort, 0)
			require.Empty(t, net.Faults(plan.Schedule))
			require.GreaterOrEqual(t, plan.Bound, proven.Contractor-net.Tolerance)
			require.True(t, !plan.Proven || plan.Contractor >= proven.Contractor-net.Tolerance)
			if !plan.Proven {
				unproven++
			}
		}
	}
	require.Positive(t, unproven)
}

func TestAResponseDoesNotDependOnWhatTheSolverDidBefore(t *testing.T) {
	t.Parallel()
	net, start := project(t, generate.Project{Activities: 100, Seed: 1})
	used, fresh := NewProblem(net).NewSolver(never), NewProblem(net).NewSolver(never)
	used.Respond(randomSet(net, 1), start, 3e6, 5)
	set := randomSet(net, 2)
	require.Equal(t, fresh.Respond(set, start, 8e6, 7), used.Respond(set, start, 8e6, 7))
}

func BenchmarkRespond(b *testing.B) {
	table1, err := generate.Table1{Activities: 40, Seed: 1, DeadlineFactor: 0.6, FloorFactor: 1}.Instance()
	require.NoError(b, err)
	long, err := generate.Project{Activities: 30, Periods: 300, Seed: 1}.Instance()
	require.NoError(b, err)
	for i, instance := range []*pb.Instance{table1, long} {
		b.Run([]string{"table1-40", "project-30"}[i], func(b *testing.B) {
			net, start := build(b, instance)
			s := NewProblem(net).NewSolver(never)
			for seed := int64(0); b.Loop(); seed++ {
				s.Respond(randomSet(net, seed%64), start, 1e10, 0)
			}
		})
	}
}

// fewerIfShort is the number of seeded cases to try.
func fewerIfShort(cases int) int {
	if testing.Short() {
		return cases / 4
	}
	return cases
}
